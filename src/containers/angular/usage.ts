// How the project's code uses Angular, apart from what its injectors hold.
import ts from 'typescript';
import { Choice, ClassValue, Closure, couldSupply, evaluateAt, Unknown } from '../../evaluator';
import type { Injectable, Lookup, MethodInjection } from '../../graph/wiring';
import {
  enclosingFunction,
  excerpt,
  type FunctionNode,
  functionsAround,
  hasModifier,
  isFunctionNode,
  K,
} from '../../project/syntax';
import { isFailureExpected } from '../shared/guards';
import { isAbstract } from '../shared/tokens';
import { isUnconditional, LIFECYCLE_HOOK } from './contexts';
import { kindOf } from './definitions';
import type { AngularRoot } from './root';
import type { Run } from './run';

function nameOf(fn: FunctionNode): string {
  return (fn.name ?? (fn.parent as { name?: ts.Node }).name)?.getText() ?? '';
}

export function describeLookups(run: Run, roots: readonly AngularRoot[]): Lookup[] {
  const { rt, project, calls, startingCalls } = run;
  const recipes = roots.flatMap(({ registry }) =>
    [...registry.everywhere.values()].flat().map(({ provider }) => provider.recipe),
  );
  const made = recipes.map((recipe) =>
    recipe.kind === 'factory' ? recipe.factory : recipe.kind === 'value' && recipe.value,
  );
  const wiring = new Set<ts.Node>([
    ...made.flatMap((each) => (each instanceof Closure ? [each.node] : [])),
    ...[...startingCalls, ...run.starts.flatMap(({ trail }) => trail)].map(
      (node) => enclosingFunction(node) ?? node.getSourceFile(),
    ),
  ]);
  return calls.lookups.map((place) => {
    const functions = functionsAround(place);
    const file = place.getSourceFile();
    const isInClass = ts.findAncestor(place, ts.isClassLike) !== undefined;
    const isAtEntry =
      !isInClass && (wiring.has(file) || (functions.length === 0 && project.imports.entries.includes(file)));
    const [token] = place.arguments;
    const value = token && evaluateAt(rt, token);
    return {
      place,
      call: 'Injector.get()',
      token,
      isComputed: value instanceof Choice || value instanceof Unknown,
      isWiringCode:
        isAtEntry ||
        isOnOwnInjector(run, place) ||
        functions.some((fn) => wiring.has(fn) || /^(useF|f)actory$/.test(nameOf(fn))),
      isInLifecycleHook: functions.some((fn) => LIFECYCLE_HOOK.test(nameOf(fn))),
      viaConstructor: { decorator: { name: 'Inject', from: '@angular/core' }, byType: value instanceof ClassValue },
    };
  });
}

/** Code that makes an injector is the composition root of that injector. */
function isOnOwnInjector({ project }: Run, { expression: callee }: ts.CallExpression): boolean {
  const receiver = ts.isPropertyAccessExpression(callee) ? callee.expression : callee;
  const declaration = ts.isIdentifier(receiver) ? project.types.symbolOf(receiver)?.valueDeclaration : undefined;
  const source = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : receiver;
  const isLocal = source !== undefined && enclosingFunction(source) === enclosingFunction(callee);
  return isLocal && /^(Injector\.create|createEnvironmentInjector)\(/.test(source.getText());
}

export function describeMethodInjections(run: Run): MethodInjection[] {
  const { calls, contexts, marks, project } = run;
  const outside = calls.injections.flatMap((call) =>
    [call, ...helperCalls(run, call)]
      .filter((place) => contexts.isOutside(place) && !isFailureExpected(place))
      .map((place): MethodInjection => ({ place, token: excerpt(call.arguments[0]), effect: 'outsideContext' })),
  );
  const ignored = marks.onMethods
    .filter(({ name, decorator }) => name === 'Inject' && project.owns(decorator))
    .map(({ decorator, written }): MethodInjection => ({
      place: decorator.parent,
      token: excerpt(written),
      effect: 'ignored',
    }));
  return [...outside, ...ignored];
}

/** The calls of a top-level function, or of a constructor, whose first steps always reach an `inject()`. */
function helperCalls({ project }: Run, injection: ts.CallExpression): ts.Node[] {
  const callsOf = (name: string, declarations: readonly (ts.Node | undefined)[]): ts.Node[] =>
    project
      .callsNamed([name])
      .filter(({ expression }) => declarations.includes(project.types.symbolOf(expression)?.valueDeclaration));
  const { parent: field } = injection;
  if (ts.isPropertyDeclaration(field) && field.parent.name && !hasModifier(field, K.StaticKeyword))
    return callsOf(field.parent.name.text, [field.parent]);
  const fn = enclosingFunction(injection);
  if (!fn || enclosingFunction(fn) || ts.findAncestor(fn, ts.isClassLike) || !isUnconditional(injection)) return [];
  const returns = (node: ts.Node): boolean =>
    node.end <= injection.pos
      ? ts.isReturnStatement(node) || (!isFunctionNode(node) && (ts.forEachChild(node, returns) ?? false))
      : false;
  return fn.body && ts.forEachChild(fn.body, returns) ? [] : callsOf(nameOf(fn), [fn, fn.parent]);
}

/** Services that nothing makes by hand or extends, and that no unread list may hold. */
export function findInjectables(run: Run, roots: readonly AngularRoot[]): Injectable[] {
  const { rt, project, references } = run;
  const applications = roots.filter(({ plan }) => plan.kind !== 'test');
  if (applications.some(({ plan }) => plan.kind === 'open')) return [];
  run.loadAll();
  const unknowns = applications.flatMap(({ registry }) => registry.injectors.flatMap((injector) => injector.unknowns));
  const isUsedOtherwise = (type: ClassValue): boolean =>
    rt.classes.some(({ parent }) => parent === type) ||
    unknowns.some((unknown) => couldSupply(rt, unknown, type)) ||
    applications.some(({ sites }) => sites.some(({ token }) => token.key === type)) ||
    references.all.some(({ node, declaration }) => declaration === type.node && ts.isNewExpression(node.parent));
  return rt.classes
    .filter((type) => kindOf(type) === 'Injectable' && !isAbstract(type) && !project.isTest(type.node.getSourceFile()))
    .filter((type) => !isUsedOtherwise(type))
    .map(({ node, name }) => ({ definition: node, name }));
}
