// Which imports and exports of the project's modules are needed.
import { NEVER } from '../../conditions/condition';
import type { Single } from '../../evaluator';
import type { Link, Registration, Scope, Site } from '../../graph/graph';
import { addTo } from '../../project/collections';
import type { Project } from '../../project/project';
import { nameOf } from '../shared/tokens';
import { type Injector, throughReExports } from './injector';
import type { Import, NestModule } from './modules';

export function linksOf(project: Project, injector: Injector, sites: readonly Site[]): Link[] {
  const { modules } = injector;
  const isBlind =
    sites.some(({ resolution, optional }) => resolution.matches.length === 0 && !optional) ||
    modules.some((each) => each.unknownImports.length > 0);
  const taken = new Map<Scope, Registration[]>();
  for (const { scope, resolution } of sites)
    for (const { registration } of resolution.matches)
      if (registration.scope !== scope) addTo(taken, scope, registration);
  const takenAbroad = new Set([...taken.values()].flat());
  const importers = new Map<NestModule, NestModule[]>();
  for (const module of modules) for (const each of module.imports) addTo(importers, each.module, module);

  const offered = ({ module, entry }: Import): Set<Scope> =>
    new Set([...throughReExports([{ module, when: entry.when }])].map((sight) => sight.module.scope));
  const isImportUsed = (module: NestModule, each: Import): boolean => {
    const scopes = offered(each);
    // The first importer is what brings a module into the application.
    const bringsItIn = importers.get(each.module)?.[0] === module;
    return (
      bringsItIn ||
      module.definition.exports.has(each.module.definition.type) ||
      (taken.get(module.scope) ?? []).some(({ scope }) => scopes.has(scope))
    );
  };
  const isExportUsed = (module: NestModule, token: Single): boolean => {
    const own = module.providers.get(token);
    if (own) return own.some(({ registration }) => takenAbroad.has(registration));
    const scopes = new Set(
      module.imports.filter((each) => each.module.definition.type === token).flatMap((each) => [...offered(each)]),
    );
    const onlookers =
      module.definition.global === NEVER
        ? modules.filter((other) => [...injector.sightsOf(other)].some((sight) => sight.module === module))
        : modules;
    return onlookers.some(
      (other) => other !== module && (taken.get(other.scope) ?? []).some(({ scope }) => scopes.has(scope)),
    );
  };
  return modules.flatMap((module): Link[] => {
    const link = (kind: Link['kind'], name: string, place: Import['entry']['node'], isUsed: () => boolean): Link[] =>
      project.owns(place) && project.owns(module.definition.place) ? [{ kind, name, place, isUsed: isUsed() }] : [];
    return [
      ...module.imports.flatMap((each) =>
        link('import', each.module.scope.name, each.entry.node, () => isImportUsed(module, each)),
      ),
      ...[...module.definition.exports].flatMap(([token, entries]) =>
        entries.flatMap(({ node }) =>
          link('export', nameOf(token), node, () => isBlind || isExportUsed(module, token)),
        ),
      ),
    ];
  });
}
