// What is stored in an unknown can be had from it again.
import type ts from 'typescript';
import { atomsIn } from '../conditions/condition';
import { noteSharedState, noteWrite } from './accesses';
import { ADDERS } from './unrun/captures';
import { forgetReaches } from './possibilities';
import type { Runtime } from './runtime';
import { spoilWriteBehind } from './unrun/spoil';
import { libraryPathOf, memberOf, unknownsIn } from './unknown';
import { isPrimitive, type Item, Unknown, type Value, valuesOf } from './values';

/** For a write to an unknown: to its member `key`, or without one, to any. */
export function absorb(rt: Runtime, holder: Value, values: readonly Value[], key?: Value): void {
  if (holder instanceof Unknown) spoilWriteBehind(rt, holder, key);
  takeIn(rt, holder, values);
}

/** A variable of the environment that the project sets is no longer a flag. One that it only gives a default still is. */
export function absorbVariable(rt: Runtime, holder: Unknown, key: Value, value: Value, node?: ts.Node): void {
  if (holder.facts.label !== 'process.env' || typeof key !== 'string' || !rt.frame.inProject) return;
  const variable = memberOf(holder, key, node);
  const tested = [...atomsIn(rt.flow.path)].map(({ subject }) => subject);
  if ([...tested, ...unknownsIn(value)].includes(variable)) return;
  noteSharedState();
  blur(variable);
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

/** It and its members are no longer plain data, and a test on them stands for our ignorance rather than for a flag. */
function blur(value: Unknown): void {
  const { type, source } = value.facts;
  if (type !== 'data' && source === 'unread') return;
  value.facts = { ...value.facts, type: type === 'data' ? undefined : type, source: 'unread' };
  for (const member of value.derived?.values() ?? []) if (member.facts.origin?.kind === 'member') blur(member);
}
