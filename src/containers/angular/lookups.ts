// The calls of `Injector.get`, and whether each is in code that wires the application.
import ts from 'typescript';
import { Choice, ClassValue, Closure, evaluateAt, Unknown } from '../../evaluator';
import type { Lookup } from '../../graph/wiring';
import { classAround, enclosingFunction, functionsAround, unwrap } from '../../project/syntax';
import { sourceOf } from './providers';
import type { AngularRoot } from './roots/root';
import type { Run } from './run';
import { functionName, makesInjector } from './syntax/calls';
import { LIFECYCLE_HOOK } from './syntax/contexts';

export function describeLookups(run: Run, roots: readonly AngularRoot[]): Lookup[] {
  const { rt, project, calls, startingCalls } = run;
  const recipes = roots.flatMap(({ registry }) =>
    [...registry.everywhere.values()].flat().map(({ provider }) => provider.recipe),
  );
  const made = recipes.map(sourceOf);
  const wiring = new Set<ts.Node>([
    ...made.flatMap((each) => (each instanceof Closure ? [each.node] : [])),
    ...[...startingCalls, ...run.starts.flatMap(({ trail }) => trail)].map(
      (node) => enclosingFunction(node) ?? node.getSourceFile(),
    ),
  ]);
  return calls.lookups.map((place) => {
    const functions = functionsAround(place);
    const file = place.getSourceFile();
    const isInClass = classAround(place) !== undefined;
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
        functions.some((fn) => wiring.has(fn) || /^(useF|f)actory$/.test(functionName(fn))),
      isInLifecycleHook: functions.some((fn) => LIFECYCLE_HOOK.test(functionName(fn))),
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
  return isLocal && makesInjector(project, unwrap(source));
}
