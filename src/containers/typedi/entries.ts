// `set`, which `@Service` comes down to as well.
import type ts from 'typescript';
import { ALWAYS, NEVER } from '../../conditions/condition';
import {
  alternatives,
  Arr,
  asToken,
  ClassValue,
  Closure,
  Fn,
  getProperty,
  isPrimitive,
  item,
  type Item,
  itemsOf,
  Obj,
  type Single,
  Unknown,
  type Value,
} from '../../evaluator';
import type { Lifetime } from '../../graph/graph';
import { noteValue } from '../shared/calls/config';
import { entryAt } from '../shared/optional-entries';
import { flagOf, optionOf } from '../shared/options';
import { packageOf } from '../shared/tokens';
import type { TypediBinding, TypediStore } from './records';
import type { TypediSession } from './session';

interface Entry {
  readonly id: Value;
  readonly type?: Value;
  readonly value?: Item | undefined;
  /** The object that holds `factory` and the flags. */
  readonly options?: Obj | Unknown | undefined;
  readonly node: ts.Node | undefined;
}

/** Whether a value is a string or a `Token`. */
export function isPlainId(value: Single): boolean {
  if (value instanceof Unknown) return value.facts.type === 'string';
  if (!(value instanceof Obj)) return typeof value === 'string';
  for (let link = value.proto; link instanceof Obj; link = link.proto) {
    const type = link.props.get('constructor')?.value;
    if (type instanceof Fn && type.name === 'Token' && packageOf(type) === 'typedi') return true;
  }
  return false;
}

/** `set(id, value)`, `set(options)` or `set([options])`. */
export function set(
  session: TypediSession,
  store: TypediStore,
  first: Value,
  value: Item | undefined,
  node: ts.Node | undefined,
): void {
  const { rt } = session;
  session.withToken(first, (given) => {
    if (given instanceof Arr) {
      for (const each of itemsOf(rt, given))
        rt.flow.under(each.when, () => {
          set(session, store, each.value, undefined, each.node ?? node);
        });
    } else if (given instanceof Fn || isPlainId(given) || (given instanceof Unknown && value)) {
      add(session, store, { id: given, type: given, value: value ?? item(undefined), node });
    } else if (!isPrimitive(given)) {
      setFromOptions(session, store, given, node);
    } else {
      const what = typeof given === 'symbol' ? 'A symbol is no id' : `The id is ${String(given)} when this code runs`;
      session.reject(node, `${what}, so \`set\` registers nothing under it. Use a \`Token\`, a string or a class.`);
    }
  });
}

function setFromOptions(
  session: TypediSession,
  store: TypediStore,
  options: Obj | Unknown,
  node: ts.Node | undefined,
): void {
  const { rt } = session;
  const [id, type, factory] = ['id', 'type', 'factory'].map((name) => getProperty(rt, options, name));
  const property = options instanceof Obj ? options.props.get('value') : undefined;
  const value = property && item(getProperty(rt, options, 'value'), property.node);
  if (id === undefined) {
    session.reject(node, 'The options have no `id`, so nothing can ask for this entry. Add one.');
    return;
  }
  if (!value && !type && !factory)
    session.reject(node, 'The options have no `value`, `type` or `factory`, so asking for this entry throws. Add one.');
  add(session, store, { id, type, value, options, node });
}

export function add(session: TypediSession, store: TypediStore, entry: Entry): void {
  const { rt } = session;
  const { options, value, node } = entry;
  // A flag that is not known is taken the way that fails least.
  const mayBe = (name: string): boolean => flagOf(rt, options, name) !== NEVER;
  const is = (name: string): boolean => flagOf(rt, options, name) === ALWAYS;
  const written = options instanceof Obj ? options.props.get('factory')?.node : undefined;
  session.withToken(entry.id, (id) =>
    session.withToken(entry.type, (type) =>
      rt.flow.split(entryAt(rt.project, optionOf(rt, options, 'factory'), written), (factory) => {
        const [first] = store.live(id, session.now());
        if (first && !first.binding.isMultiple) session.remove(store, id);
        const binding: TypediBinding = {
          ...session.stamp(store, id, node),
          isGlobal: mayBe('global'),
          isMultiple: mayBe('multiple'),
          lifetime: lifetimeOf(store, !value && is('transient'), is('global'), value !== undefined),
          type: type instanceof ClassValue && !value ? type : undefined,
        };
        if (value) {
          binding.constant = { value: value.value };
          binding.supplies = value.node && { kind: 'value', place: value.node };
          noteValue(session, value.value, node);
        } else if (factory) useFactory(session, binding, factory);
        session.bind(binding);
        if (is('eager') && binding.place) {
          const need = { token: id, place: binding.place, when: binding.when };
          session.requests.push({ store, need, at: session.now() });
        }
      }),
    ),
  );
}

function lifetimeOf(store: TypediStore, isTransient: boolean, isGlobal: boolean, isValue: boolean): Lifetime {
  if (isTransient) return 'transient';
  if (store.parent) return 'scoped';
  // Any other service is built again in each scoped container that asks for it.
  return isGlobal || isValue ? 'singleton' : 'spreading';
}

function useFactory({ rt }: TypediSession, binding: TypediBinding, factory: Single): void {
  binding.factory = factory;
  const [owner, method] = factory instanceof Arr ? factory.items : [];
  const [type] = owner ? alternatives(asToken(rt, owner.value)) : [];
  if (owner?.node && type) {
    binding.factoryClass = { token: type.value, place: owner.node, written: owner.node };
    if (type.value instanceof ClassValue && typeof method?.value === 'string')
      binding.factory = getProperty(rt, type.value.prototype, method.value) ?? factory;
  }
  if (binding.factory instanceof Closure) binding.supplies = { kind: 'result', place: binding.factory.node };
}
