// What the project's own writes to `process.env` mean for later tests of a variable.
import type ts from 'typescript';
import { and, implies, not, or } from '../conditions/condition';
import { noteSharedState } from './accesses';
import { holds, isUndefined, truthy } from './logic';
import type { Runtime } from './runtime';
import { blur, memberOf } from './unknown';
import type { Unknown, Value } from './values';

/** A variable that gets a default stays a flag, but one that is set. Any other write makes its value unknown to us. */
export function setVariable(rt: Runtime, environment: Unknown, name: string, value: Value, node?: ts.Node): void {
  const variable = memberOf(environment, name, node);
  noteSharedState();
  // A test shares its run with the application, whose own tests of the variable still hold.
  if (rt.trail(node).some((each) => rt.project.isTest(each.getSourceFile()))) {
    blur(variable);
  } else if (isDefault(rt, variable, value)) {
    variable.facts = { ...variable.facts, defined: true, truthy: true, isRewritten: true };
  } else {
    blur(variable);
    variable.facts = { ...variable.facts, defined: false, truthy: false, isRewritten: true };
    variable.tests = variable.derived = undefined;
  }
}

/** Whether a write surely fills a variable that is unset, and leaves one that has a value as it is. */
function isDefault(rt: Runtime, variable: Unknown, value: Value): boolean {
  const { path } = rt.flow;
  const isSame = holds(value, (each) => each === variable);
  return (
    !rt.isSpeculative &&
    implies(truthy(rt, variable), or(not(path), isSame)) &&
    implies(isUndefined(rt, variable), and(path, truthy(rt, value)))
  );
}
