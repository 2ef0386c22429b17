// The methods of a container, which container modules and factories get some of.
import ts from 'typescript';
import { andNot, guess, NEVER } from '../../conditions/condition';
import {
  argument,
  type Call,
  Closure,
  couldBe,
  type Item,
  type NativeBody,
  Promised,
  type Value,
} from '../../evaluator';
import { noteRead } from '../../project/reads';
import { K } from '../../project/syntax';
import { takeHook } from '../shared/calls/factories';
import { isVague } from '../shared/tokens';
import { isBound, lookUp } from './asking-methods';
import { bindingSyntax } from './binding-syntax';
import { formsOf, GUARDS, LOOKUP_METHODS, PAIRED_METHODS } from './method-names';
import { noteLegacyUnbind } from './objections';
import type { InversifyStore, Origin, Snapshot } from './records';
import type { InversifySession } from './session';
import { isLegacy } from './version';

/** What a method works on. */
interface Receiver {
  readonly session: InversifySession;
  readonly store: InversifyStore;
  /** Set while a container module's function is running. */
  readonly origin?: Origin;
  /** The asynchronous form of the method was called. */
  readonly isAsync?: boolean;
}

export type Method = (receiver: Receiver, details: Call) => Value;

const bind: Method = ({ session, store, origin }, details) =>
  session.withToken(argument(details, 0), (token) => bindingSyntax(session, store, token, details.node, origin));

const unbind: Method = ({ session, store }, details) =>
  session.withToken(argument(details, 0), (token) => {
    const identified = session.identifiers.get(token);
    if (identified) session.unbind([identified]);
    else if (isVague(token)) {
      const possible = store.allBindings.filter((each) => couldBe(session.rt, token, each.token));
      session.unbind(possible, guess(token.cause));
    } else {
      if (isLegacy(session.version)) noteLegacyUnbind(session, store, token, details);
      session.unbind(store.bindings.get(token) ?? []);
    }
  });

const rebind: Method = (receiver, details) => {
  unbind(receiver, details);
  // From version 7, a module is given the container's own `rebind`.
  const outlivesModule = !isLegacy(receiver.session.version);
  return bind({ ...receiver, origin: { ...receiver.origin, outlivesModule } }, details);
};

const unbindAll: Method = ({ session, store }) => {
  session.unbind(store.allBindings);
};

const unload: Method = ({ session, store }, { args }) => {
  for (const { value, when } of args)
    session.unbind(
      store.allBindings.filter(({ module, outlivesModule }) => module && module === value && !outlivesModule),
      when,
    );
};

const load: Method = ({ session, store, isAsync }, { rt, args, node }) => {
  const mustBeSync = !isAsync && !isLegacy(session.version);
  for (const { value, when } of args) {
    rt.flow.under(when, () =>
      session.withToken(value, (module) => {
        const result = session.modules.load(store, module, node);
        if (mustBeSync && result instanceof Promised)
          session.reject(node, 'A module given here is asynchronous, so this call throws. Load it asynchronously.');
      }),
    );
  }
};

const snapshot: Method = ({ session, store }) => void store.snapshots.push(inForce(session, store));

const restore: Method = ({ session, store }) => {
  const taken = store.snapshots.pop();
  if (!taken) return undefined;
  const current = inForce(session, store);
  session.unbind([...current.keys()].filter((binding) => !taken.has(binding)));
  for (const [binding, when] of taken) {
    const lost = andNot(when, current.get(binding) ?? NEVER);
    if (lost !== NEVER) session.copy(binding, store, lost);
  }
  return undefined;
};

function inForce(session: InversifySession, store: InversifyStore): Snapshot {
  session.teardown.beforeUse();
  const now = session.clock.inOrder();
  const live = [...store.bindings.keys()].flatMap((token) => store.live(token, now));
  return new Map(live.map(({ binding, when }) => [binding, when]));
}

const onActivation: Method = ({ session }, details) => {
  session.withToken(argument(details, 0), (token) => void session.activated.add(token));
  takeHook(session, details);
};

/** A metadata reader or a plugin may answer for tokens that have no binding. */
const extend: Method = ({ store }, { rt, node }) => {
  store.escaped ??= { reason: 'the container is extended by code that is not followed', place: rt.trail(node)[0] };
};

/** Middleware that has no branch, such as a logger, passes every request on and every failure back. */
const applyMiddleware: Method = (receiver, details) => {
  const mayAnswer = ({ value }: Item): boolean =>
    value instanceof Closure && details.rt.project.owns(value.node) && hasBranch(noteRead(value.node));
  return details.args.some(mayAnswer) ? extend(receiver, details) : undefined;
};

const BRANCHES = new Set([
  K.IfStatement,
  K.SwitchStatement,
  K.CatchClause,
  K.ConditionalExpression,
  K.QuestionQuestionToken,
  K.BarBarToken,
]);

function hasBranch(node: ts.Node): boolean {
  return BRANCHES.has(node.kind) || ts.forEachChild(node, hasBranch) === true;
}

const ignore: Method = () => undefined;

const METHODS: Readonly<Record<string, Method>> = {
  bind,
  rebind,
  unbind,
  unbindAll,
  load,
  unload,
  snapshot,
  restore,
  onActivation,
  onDeactivation: ignore,
  applyMiddleware,
  applyCustomMetadataReader: extend,
  register: extend,
  ...Object.fromEntries(LOOKUP_METHODS.map((name) => [name, lookUp(name)])),
  ...Object.fromEntries(GUARDS.map((name) => [name, isBound(name)])),
};

const METHOD_NAMES = [...Object.keys(METHODS), ...PAIRED_METHODS.flatMap(formsOf)];

export function methodNamed({ version, rt, teardown }: InversifySession, name: string): Method | undefined {
  const method = METHODS[name] ?? METHODS[name.replace(/(Async|Sync)$/, '')];
  if (!method) return undefined;
  // Version 7 alone gives the plain names to the asynchronous ones.
  const isAsync = name.endsWith('Async') || (version === '7' && PAIRED_METHODS.includes(name));
  return (receiver, details) => {
    teardown.noteCall(details.node);
    return isAsync ? new Promised(rt.flow, method({ ...receiver, isAsync }, details)) : method(receiver, details);
  };
}

/** The methods by name, for objects that `session.storeOf` knows. */
export function containerMethods(session: InversifySession): Record<string, NativeBody> {
  const bodyOf =
    (name: string): NativeBody =>
    (details) =>
      session.withStore(details, (store) => methodNamed(session, name)?.({ session, store }, details));
  return Object.fromEntries(METHOD_NAMES.map((name) => [name, bodyOf(name)]));
}
