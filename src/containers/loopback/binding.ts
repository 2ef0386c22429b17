// `Binding`, as the running code sees it.
import ts from 'typescript';
import { ALWAYS } from '../../conditions/condition';
import {
  alternatives,
  ancestry,
  argument,
  asToken,
  call,
  type Call,
  ClassValue,
  construct,
  entriesOf,
  Fn,
  getProperty,
  item,
  type NativeBody,
  Obj,
  Promised,
  type Runtime,
  setProperty,
  Unknown,
  type Value,
} from '../../evaluator';
import { noteValue } from '../shared/calls/config';
import { shownCall } from '../shared/calls/places';
import { configKeyOf, keyOf, pathOf } from './keys';
import type { Exported, Source } from './records';
import type { LoopBackSession } from './session';
import { BindingState, refresh } from './sources';

/** The methods that emit `changed`, with the operation that each names. */
const OPERATIONS = new Map([
  ...['to', 'toClass', 'toProvider', 'toDynamicValue', 'toAlias'].map((name) => [name, 'value'] as const),
  ['tag', 'tag'],
  ['inScope', 'scope'],
]);

function tag(rt: Runtime, tags: Obj, given: Value): Value {
  return rt.flow.split(given, (single) => {
    const entries = typeof single === 'string' ? [{ key: single, value: single, when: ALWAYS }] : entriesOf(rt, single);
    for (const { key, value, when } of entries) {
      if (key instanceof Unknown) tags.open = key;
      else rt.flow.under(when, () => (setProperty(rt, tags, key, value), undefined));
    }
  });
}

type Change = (state: BindingState, details: Call) => unknown;

function changesOf(session: LoopBackSession, exported: Exported): Record<string, Change> {
  const { rt } = session;
  const giving =
    (kind: Source['kind']): Change =>
    (state, details) => {
      const given = kind === 'value' ? argument(details, 0) : asToken(rt, argument(details, 0));
      if (kind === 'value') noteValue(session, given, details.node);
      if (kind === 'value' && given instanceof Promised)
        session.reject(details.node, 'A promise cannot be bound with `to()`. Use `toDynamicValue()`.');
      if (kind !== 'value' && given === undefined && rt.project.owns(details.node))
        session.reject(details.node, 'What it binds is still undefined when this code runs. Check for a file cycle.');
      for (const { value, when } of alternatives(given, rt.flow.path))
        state.give({ kind, value, when, node: details.args[0]?.node }, details.node);
      setProperty(rt, state.object, 'valueConstructor', kind === 'class' ? given : undefined);
      setProperty(rt, state.object, 'providerConstructor', kind === 'provider' ? given : undefined);
    };
  const setting =
    (name: string, value: (details: Call) => Value): Change =>
    ({ object }, details) => {
      setProperty(rt, object, name, value(details));
    };
  const applying = ({ object }: BindingState, template: Value, node: ts.Node | undefined): Value =>
    call(rt, template, undefined, [item(object)], node);
  return {
    to: giving('value'),
    toClass: giving('class'),
    toProvider: giving('provider'),
    toDynamicValue: giving('dynamic'),
    toAlias: giving('alias'),
    toInjectable: (state, { args, node }) =>
      applying(state, call(rt, exported('bindingTemplateFor'), undefined, args, node), node),
    apply: (state, { args, node }) =>
      args.map(({ value, when }) => rt.flow.under(when, () => applying(state, value, node))),
    tag: ({ object }, { args }) => {
      const tags = getProperty(rt, object, 'tagMap');
      if (tags instanceof Obj) for (const { value, when } of args) rt.flow.under(when, () => tag(rt, tags, value));
    },
    inScope: setting('_scope', (details) => argument(details, 0)),
    applyDefaultScope: setting('_scope', (details) =>
      rt.flow.split(getProperty(rt, details.self, '_scope'), (scope) => scope ?? argument(details, 0)),
    ),
    lock: setting('isLocked', () => true),
    unlock: setting('isLocked', () => false),
    refresh: () => undefined,
  };
}

function whyInvalid(address: Value): string | undefined {
  if (address === undefined || address === '')
    return 'A binding needs a key. In a file cycle, a key may still be undefined.';
  return pathOf(address).length > 0
    ? 'A key with a property path cannot be bound. Bind the part before `#`.'
    : undefined;
}

export function bindingClass(session: LoopBackSession, exported: Exported): Obj {
  const { rt, listeners } = session;
  const prototype = rt.withMethods(rt.object(), listeners.methods());
  for (const [name, change] of Object.entries(changesOf(session, exported))) {
    const operation = OPERATIONS.get(name);
    const body: NativeBody = (details) => {
      const state = session.states.get(details.self);
      if (state) change(state, details);
      for (const record of state?.records ?? []) refresh(session, record);
      if (operation) listeners.announce(details.self, 'changed', { binding: details.self, operation }, details.node);
      return details.self;
    };
    prototype.hide(name, rt.native(name, body));
  }
  const getters: Record<string, NativeBody> = {
    scope: ({ self }) => rt.flow.split(getProperty(rt, self, '_scope'), (scope) => scope ?? 'Transient'),
    tagNames: ({ self }) =>
      rt.list(entriesOf(rt, getProperty(rt, self, 'tagMap')).map((each) => ({ ...each, value: each.key }))),
  };
  for (const [name, body] of Object.entries(getters))
    prototype.props.set(name, { value: undefined, when: ALWAYS, hidden: true, get: rt.native(name, body) });

  const type: Obj = rt.native('Binding', (details) => {
    const { self, node } = details;
    if (!(self instanceof Obj)) return undefined;
    const address = argument(details, 0);
    const fault = whyInvalid(address);
    if (fault) session.reject(node, fault);
    if (isLibrarysKey(rt, details.args[0]?.node)) session.libraryKeys.add(keyOf(rt, address));
    self
      .define('key', keyOf(rt, address))
      .define('tagMap', rt.object())
      .define('isLocked', argument(details, 1) ?? false);
    session.states.set(self, new BindingState(session, self, shownCall(rt.trail(node))));
    return undefined;
  });
  return rt.withMethods(type.hide('prototype', prototype), {
    bind: ({ args, node }) => construct(rt, type, args, node),
    configure: (details) => {
      const binding = construct(rt, type, [item(configKeyOf(rt, argument(details, 0)))], details.node);
      const tags = getProperty(rt, binding, 'tagMap');
      if (tags instanceof Obj) tags.define('configurationFor', keyOf(rt, argument(details, 0)));
      return binding;
    },
  });
}

function isLibrarysKey({ project }: Runtime, written: ts.Node | undefined): boolean {
  const isName = project.owns(written) && (ts.isIdentifier(written) || ts.isPropertyAccessExpression(written));
  const declaration = isName ? project.types.symbolOf(written)?.valueDeclaration : undefined;
  return declaration !== undefined && !project.owns(declaration);
}

export function isDynamicValueProvider(type: Value): boolean {
  return (
    type instanceof ClassValue && ancestry(type).classes.some(({ props }) => props.get('value')?.value instanceof Fn)
  );
}
