// The services that `no-unused-injectable` expects to be registered.
import { type ClassValue, couldSupply } from '../../evaluator';
import type { Injectable } from '../../graph/wiring';
import { isAbstract } from '../shared/tokens';
import { isExtended, kindOf } from './definitions';
import type { AngularRoot } from './roots/root';
import type { Run } from './run';

/** Services that nothing makes by hand or extends, and that no unread list may hold. */
export function findInjectables(run: Run, roots: readonly AngularRoot[]): Injectable[] {
  const { rt, project, references } = run;
  const applications = roots.filter(({ plan }) => plan.kind !== 'test');
  if (applications.some(({ plan }) => plan.kind === 'open')) return [];
  run.loadAll();
  const unknowns = applications.flatMap(({ registry }) => registry.injectors.flatMap((injector) => injector.unknowns));
  const isUsedOtherwise = (type: ClassValue): boolean =>
    isExtended(rt, type) ||
    unknowns.some((unknown) => couldSupply(rt, unknown, type)) ||
    applications.some(({ sites }) => sites.some(({ token }) => token.key === type)) ||
    references.isConstructed(type);
  return rt.classes
    .filter((type) => kindOf(type) === 'Injectable' && !isAbstract(type) && !project.isTest(type.node.getSourceFile()))
    .filter((type) => !isUsedOtherwise(type))
    .map(({ node, name }) => ({ definition: node, name }));
}
