// What is stored in an unknown can be had from it again.
import type ts from 'typescript';
import { and } from '../conditions/condition';
import { noteWrite } from './accesses';
import { entriesOf } from './entries';
import { setVariable } from './environment';
import { ADDERS } from './unrun/captures';
import { forgetReaches } from './possibilities';
import type { Runtime } from './runtime';
import { spoilWriteBehind } from './unrun/spoil';
import { blur, libraryPathOf } from './unknown';
import { isPrimitive, type Item, Unknown, type Value, valuesOf } from './values';

/** For a write to the member `key` of an unknown. */
export function absorb(rt: Runtime, holder: Unknown, key: Value, value: Value, node?: ts.Node): void {
  spoilWriteBehind(rt, holder, key);
  if (isEnvironment(rt, holder) && typeof key === 'string') setVariable(rt, holder, key, value, node);
  else takeIn(rt, holder, [key, value]);
}

/** For a write of values to any members of an unknown. */
export function absorbAll(rt: Runtime, holder: Value, values: readonly Value[]): void {
  if (holder instanceof Unknown) spoilWriteBehind(rt, holder, undefined);
  takeIn(rt, holder, values);
}

/** For `Object.assign` to an unknown. Only the environment keeps its members apart. */
export function absorbProperties(rt: Runtime, holder: Unknown, sources: readonly Item[], node?: ts.Node): void {
  if (!isEnvironment(rt, holder)) {
    absorbAll(rt, holder, valuesOf(sources));
    return;
  }
  for (const source of sources) {
    for (const { key, value, when } of entriesOf(rt, source.value, node)) {
      rt.flow.under(and(source.when, when), () => {
        absorb(rt, holder, key, value, node);
        return undefined;
      });
    }
  }
}

function isEnvironment(rt: Runtime, { facts }: Unknown): boolean {
  return facts.label === 'process.env' && rt.frame.inProject;
}

/** For a call of an unknown that no model has answered: a method named like `add` stores its arguments. */
export function absorbArguments(rt: Runtime, { facts: { origin } }: Unknown, args: readonly Item[]): void {
  if (origin?.kind === 'member' && typeof origin.key === 'string' && ADDERS.has(origin.key))
    takeIn(rt, origin.object, valuesOf(args));
}

/** Adds values that the project's code stores in an unknown to its inputs, and to those of what it is a member of. */
function takeIn(rt: Runtime, holder: Value, values: readonly Value[]): void {
  if (!rt.frame.inProject || !(holder instanceof Unknown) || libraryPathOf(holder)) return;
  const stored = values.filter((value) => !isPrimitive(value) || typeof value === 'symbol');
  if (stored.length === 0) return;
  for (let link: Value = holder; link instanceof Unknown;) {
    const { facts }: Unknown = link;
    // The environment holds only text, whatever is assigned to it.
    if (!facts.inputs || facts.label === 'process.env' || facts.type === 'string' || facts.type === 'number') return;
    noteWrite(link);
    forgetReaches();
    link.facts = { ...facts, inputs: [...new Set([...facts.inputs, ...stored])] };
    blur(link);
    link = facts.origin?.kind === 'member' ? facts.origin.object : undefined;
  }
}
