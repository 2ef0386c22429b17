// The package's exports.
import {
  argument,
  Arr,
  call,
  type Call,
  Fn,
  getProperty,
  item,
  itemsOf,
  type ModelledExport,
  type NativeBody,
  Obj,
  Unknown,
  type Value,
} from '../../evaluator';
import { END } from '../shared/calls/store';
import { natives } from '../shared/natives';
import { optionOf } from '../shared/options';
import { containerMethods } from './container-methods';
import { containerOptions, optionsObject } from './container-options';
import { decorators } from './decorators';
import type { InversifyStore } from './records';
import type { InversifySession } from './session';
import { LAZY } from './sites';
import { isLegacy } from './version';

function setParent(session: InversifySession, store: InversifyStore, given: Value, { rt, node }: Call): void {
  rt.flow.split(given, (single) => {
    const parent = session.storeOf(single);
    if (parent && (store.parent ?? parent) === parent) store.parent = parent;
    else if (single !== undefined && single !== null) {
      const reason = 'the parent of the container could not be worked out';
      store.escaped ??= single instanceof Unknown ? single.cause : { reason, place: rt.trail(node)[0] };
    }
  });
}

export function containerPrototype(session: InversifySession): Obj {
  const { rt } = session;
  const prototype = rt.withMethods(rt.object(), containerMethods(session));
  if (!isLegacy(session.version)) return prototype;
  const accessor = (body: (store: InversifyStore, details: Call) => Value): Value =>
    rt.native('accessor', (details) => session.withStore(details, (store) => body(store, details)));
  const slot = { value: undefined, when: rt.flow.writeCondition(prototype) };
  prototype.props.set('parent', {
    ...slot,
    get: accessor(({ parent }) => (parent ? session.objectOf(parent) : null)),
    set: accessor((store, details) => {
      setParent(session, store, argument(details, 0), details);
    }),
  });
  prototype.props.set('options', { ...slot, get: accessor((store) => optionsObject(session, store)) });
  return rt.withMethods(prototype, {
    createChild: (details) =>
      session.withStore(details, (parent) => {
        const given = argument(details, 0);
        const child = session.newStore(
          details.node,
          given === undefined ? parent.options : containerOptions(session, given),
        );
        child.parent = parent;
        return session.objectOf(child);
      }),
  });
}

function containerClass(session: InversifySession): Value {
  const { rt } = session;
  const type = rt.native('Container', (details) => {
    const options = argument(details, 0);
    const store = session.newStore(details.node, containerOptions(session, options));
    if (!isLegacy(session.version)) setParent(session, store, optionOf(rt, options, 'parent'), details);
    if (details.self instanceof Obj) session.adopt(details.self, store);
  });
  return rt.withMethods(type.hide('prototype', session.prototype), { merge: (details) => merge(session, details) });
}

function merge(session: InversifySession, { rt, args, node }: Call): Value {
  const merged = session.newStore(node, undefined);
  for (const { value } of args) {
    const source = session.storeOf(value);
    merged.escaped ??= source
      ? source.escaped
      : { reason: 'a container that could not be read is merged into it', place: rt.trail(node)[0] };
    for (const token of source?.bindings.keys() ?? [])
      for (const { binding, when } of source?.live(token, END) ?? []) session.copy(binding, merged, when);
  }
  return session.objectOf(merged);
}

/** `decorate(decorators, target, indexOrProperty?)`, for classes that cannot be edited. */
function decorate(details: Call): Value {
  const { rt, node } = details;
  const [given, target, site] = [argument(details, 0), argument(details, 1), argument(details, 2)];
  let args: Value[] = [target];
  if (typeof site === 'number') args = [target, undefined, site];
  else if (site !== undefined) args = [target instanceof Fn ? getProperty(rt, target, 'prototype') : target, site];
  const items = args.map((each) => item(each));
  for (const { value } of given instanceof Arr ? itemsOf(rt, given) : [item(given)])
    call(rt, value, undefined, items, node);
  return undefined;
}

function lazyIdentifier(details: Call): Value {
  if (details.self instanceof Obj) details.self.hide(LAZY, argument(details, 0));
  return undefined;
}

function newable(name: string, body: NativeBody): ModelledExport {
  return (rt) => rt.native(name, body).hide('prototype', rt.object());
}

export function inversifyExports(session: InversifySession): Record<string, ModelledExport> {
  const module: NativeBody = (details) => {
    session.modules.construct(details);
  };
  const scopes: ModelledExport = (rt) =>
    rt.object({ Request: 'Request', Singleton: 'Singleton', Transient: 'Transient' });
  return {
    ...natives({ ...decorators(session), decorate }),
    ContainerModule: newable('ContainerModule', module),
    AsyncContainerModule: newable('AsyncContainerModule', module),
    LazyServiceIdentifier: newable('LazyServiceIdentifier', lazyIdentifier),
    // The name that it had before 6.0.2.
    LazyServiceIdentifer: newable('LazyServiceIdentifer', lazyIdentifier),
    Container: () => containerClass(session),
    BindingScopeEnum: scopes,
    bindingScopeValues: scopes,
  };
}
