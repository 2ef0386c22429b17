// Which middleware and controllers a request's resolver builds, and in which order.
import {
  alternatives,
  assumedInstance,
  call,
  ClassValue,
  Closure,
  getProperty,
  item,
  type Item,
  type Obj,
  outside,
  type Runtime,
  Unknown,
  type Value,
} from '../../evaluator';
import { noteRead } from '../../project/reads';
import { looksUp } from '../shared/calls/factories';
import { requestBuild } from './builds';
import { containerObject } from './container';
import { firstValues } from './given';
import type { AdonisStore, Given } from './records';
import type { Router } from './router';
import type { AdonisSession } from './session';
import { isCallOnRest, withUnknownRest } from './stand-ins';

// The context, `next`, and on a route also the options. Where those are undefined, the container fills their place.
const SERVER_VALUES = firstValues(2);
const WITH_OPTIONS = firstValues(3);
const WITHOUT_OPTIONS: Given = { filled: [true, true, false], isOpen: false };

/** Plays one request that passes through all middleware and reaches every route. `store` is its resolver. */
export function playRequest(session: AdonisSession, container: AdonisStore, router: Router, store: AdonisStore): void {
  const { rt } = session;
  const { stacks, errorHandler, routes } = router;
  const containerResolver = containerObject(session, store);
  // The context's own parts bind nothing, whatever they are handed, as in `ctx.view.share(bouncer.edgeHelpers)`.
  containerResolver.onEscape = (cause) => {
    if (!isCallOnRest(cause, 'ctx')) store.escaped ??= cause;
  };
  const ctx = withUnknownRest(rt, rt.object({ containerResolver }), 'ctx');
  if (errorHandler) requestBuild(session, container, { source: errorHandler, methods: [] });
  for (const source of [...stacks.server, ...stacks.router]) {
    const methodValues = stacks.server.includes(source) ? SERVER_VALUES : WITHOUT_OPTIONS;
    const loaded = requestBuild(
      session,
      store,
      { source, methods: ['handle'], methodValues },
      { ...session.now(), turn: 0 },
    );
    runMiddleware(session, loaded, source, ctx);
  }
  // Which routes a named middleware guards is not followed: what it binds counts for all.
  for (const source of stacks.named) {
    const methodValues = router.withoutOptions.has(source) ? WITHOUT_OPTIONS : WITH_OPTIONS;
    runMiddleware(session, requestBuild(session, store, { source, methods: ['handle'], methodValues }), source, ctx);
  }
  const functions = routes.functions.filter(({ value }) => looksUp(session, value));
  // Those that bind a value go first, since which of them precede a handler is not followed.
  const binds = ({ value }: Item): number => Number((value as Closure).node.getText().includes('bindValue'));
  for (const { value, when, node } of functions.sort((a, b) => binds(b) - binds(a)))
    rt.attempt(() => call(rt, value, undefined, argumentsFor(rt, ctx), node), when);
  for (const build of routes.remaining()) requestBuild(session, store, build);
}

function runMiddleware({ rt, context, unreadParts }: AdonisSession, loaded: Value, source: Item, ctx: Obj): void {
  for (const { value: type, when } of alternatives(loaded, source.when)) {
    if (type instanceof Unknown) unreadParts.push(type);
    if (!(type instanceof ClassValue)) continue;
    rt.attempt(() => {
      const instance = assumedInstance(rt, type);
      const handle = getProperty(rt, instance, 'handle');
      const mayBind =
        handle instanceof Closure &&
        (context.leads.has(handle.node) || noteRead(handle.node).getText().includes('containerResolver'));
      return mayBind ? call(rt, handle, instance, argumentsFor(rt, ctx), source.node) : undefined;
    }, when);
  }
}

function argumentsFor(rt: Runtime, ctx: Obj): Item[] {
  const next = rt.native('next', () => undefined);
  return [item(ctx), item(next), item(outside('the options of a middleware are given by each route', undefined))];
}
