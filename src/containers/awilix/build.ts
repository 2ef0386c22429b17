import { type Call, Fn, getProperty, type Obj, type Value } from '../../evaluator';
import { merged } from './options';
import type { AwilixStore } from './records';
import { register } from './register';
import type { AwilixSession } from './session';

/** Runs a resolver that has no name, by registering it under one that nothing else can ask for. */
export function buildUnnamed(session: AwilixSession, store: AwilixStore, resolver: Obj, details: Call): Value {
  const { rt, node } = details;
  const target = session.recipes.get(getProperty(rt, resolver, 'resolve'))?.target;
  const name = Symbol(target instanceof Fn ? target.name : 'build');
  // The container does not see it, so no lifetime applies.
  const unkept = merged(rt, [resolver, rt.object({ lifetime: 'TRANSIENT', isLeakSafe: true })]);
  register(session, store, { name, resolver: unkept, call: node });
  return session.request(store, name, details, (base) => base);
}
