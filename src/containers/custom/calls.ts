// Answers for the calls that the settings describe, so that the container's own bodies never run.
import ts from 'typescript';
import {
  argument,
  type Call,
  ClassValue,
  Closure,
  Fn,
  libraryPathOf,
  Obj,
  outside,
  type Single,
  Unknown,
  type Value,
} from '../../evaluator';
import { parametersOf, unwrap } from '../../project/syntax';
import { testBound } from '../shared/calls/bound-test';
import { noteValue } from '../shared/calls/config';
import { rawSourceOf } from '../shared/calls/config-source';
import { madeByContainer } from '../shared/calls/instances';
import { isTestedFor } from '../shared/calls/preconditions';
import type { Binding, Need } from '../shared/calls/store';
import { GUARDS, type LookupEntry, type RegisterEntry } from './api';
import type { CustomSession } from './session';

export function answerCall(session: CustomSession, callee: Value, call: Call): { result: Value } | undefined {
  const { api } = session;
  const { node } = call;
  // A call is told by the type at its place, or else by the method that it reaches.
  const entryIn = <E extends RegisterEntry | LookupEntry>(at: Map<ts.Node, E>, all: readonly E[]): E | undefined =>
    (node && at.get(node)) ?? (callee instanceof Closure ? api.entryOf(all, callee.node, callee.name) : undefined);

  const registering = entryIn(api.registerAt, api.description.register);
  if (registering) return { result: register(session, registering, call) };
  const looking = entryIn(api.lookupAt, api.description.lookup);
  if (looking) return { result: lookUp(session, looking, call) };
  const name = node && ts.isCallExpression(node) ? decoratorName(callee, node) : undefined;
  if (name !== undefined && api.description.inject.includes(name))
    return { result: session.marks.decorator(callee, call) };
  if (callee instanceof Closure && api.is(callee.node.parent)) {
    // Its body would answer from tables that were never filled.
    if (GUARDS.includes(callee.name)) return { result: testBound(session, [session.store], argument(call, 0)) };
    if (callee.node.type?.kind === ts.SyntaxKind.BooleanKeyword && !session.context.leads.has(callee.node))
      return {
        result: new Unknown({ reason: 'the container answers at run time', place: node }, { source: 'unread' }),
      };
  }
  session.unreadUses.note(callee, call);
  return undefined;
}

function decoratorName(callee: Value, node: ts.CallExpression): string | undefined {
  const declared = callee instanceof Fn ? callee.name : libraryPathOf(callee)?.path.at(-1);
  if (typeof declared === 'string' && declared !== '' && declared !== 'default') return declared;
  const written = unwrap(node.expression);
  const name = ts.isPropertyAccessExpression(written) ? written.name : written;
  return ts.isIdentifier(name) && ts.isDecorator(node.parent) ? name.text : undefined;
}

function register(session: CustomSession, { lifetime }: RegisterEntry, call: Call): Value {
  const { rt, store } = session;
  const { self, node } = call;
  noteCollection(session, call);
  session.withToken(argument(call, 0), (token) =>
    session.withToken(argument(call, 1), (given) => {
      const binding = session.stamp(store, token, node);
      // A lifetime that is not stated conflicts with none.
      Object.assign(binding, lifetime ? { lifetime } : { isLeakSafe: true }, sourceOf(session, given ?? token, call));
      session.collectionOf.set(session.bind(binding), self);
    }),
  );
  return rt.flow.split(self, (each) => each ?? outside('the container answers at run time', node));
}

function sourceOf(session: CustomSession, source: Single, { args, node }: Call): Partial<Binding> {
  if (source instanceof ClassValue) return { type: source };
  if (source instanceof Closure) {
    noteFactory(session, source, node);
    return { factory: source, supplies: { kind: 'result', place: source.node } };
  }
  if (args[1]?.node) noteValue(session, source, node);
  // It may be the value itself, or options that describe one, so its type says nothing.
  return { constant: { value: source } };
}

/** `() => process.env` is the only way to register a value. */
function noteFactory(
  { rt, unvalidatedConfig }: CustomSession,
  { node: fn }: Closure,
  place: ts.Node | undefined,
): void {
  const { body } = fn;
  if (!rt.project.owns(place) || !body || ts.isBlock(body) || parametersOf(fn).length > 0) return;
  const what = rawSourceOf(rt, [body], rt.trail(place));
  if (what !== undefined) unvalidatedConfig.push({ place, what });
}

function noteCollection({ rt, store, collections }: CustomSession, { self, node }: Call): void {
  if (collections.has(self)) return;
  collections.add(self);
  if (self instanceof Unknown && self.facts.source === 'unread') store.escaped ??= self.cause;
  // A collection that this entry file's code made, or got from a library, makes the file an application.
  else if (self instanceof Obj || self instanceof Unknown)
    Object.assign(store.scope, { place: store.scope.place ?? rt.trail(node)[0] });
}

function lookUp(session: CustomSession, { optional = false }: LookupEntry, call: Call): Value {
  const { node } = call;
  const maybe = madeByContainer(node);
  if (node && session.api.isInternal(node)) return maybe;
  // A provider that is not known cannot answer a guard, so the code goes on to the lookup.
  const isGuarded = ({ place, written }: Need): boolean =>
    call.self instanceof Unknown && isTestedFor(call.rt.project, GUARDS, place, written);
  const result = session.request(session.store, argument(call, 0), call, (base) =>
    optional || isGuarded(base) ? { ...base, optional: true } : base,
  );
  return optional ? session.handedOut.standFor(maybe, argument(call, 0)) : result;
}
