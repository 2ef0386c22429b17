// What a binding's source, scope and tags mean for the graph.
import type ts from 'typescript';
import { ALWAYS, and, type Condition, NEVER } from '../../conditions/condition';
import {
  ancestry,
  ClassValue,
  Closure,
  memberNode,
  Obj,
  type Runtime,
  type Single,
  Unknown,
  type Value,
} from '../../evaluator';
import type { Lifetime, Supply } from '../../graph/graph';
import type { Context, LoopBinding, Source } from './records';
import type { LoopBackSession } from './session';

/** Tags that only name or sort a binding. Any other may be how something finds it. */
const PLAIN_TAGS = new Set<unknown>([
  ...['name', 'type', 'key', 'namespace', 'class', 'provider', 'dynamicValueProvider'],
  ...['service', 'serviceInterface', 'repository', 'datasource'],
]);

export function tagOf({ object }: LoopBinding, name: string): Value {
  return tagsOf(object)?.props.get(name)?.value;
}

export function hasTag(binding: LoopBinding, name: string): boolean {
  return tagOf(binding, name) !== undefined;
}

function tagsOf(object: Obj | undefined): Obj | undefined {
  const tags = object?.props.get('tagMap')?.value;
  return tags instanceof Obj ? tags : undefined;
}

interface Placement {
  readonly context: Context;
  readonly key: Single;
  readonly when: Condition;
}

/** A `Binding` object is given sources and added to contexts, in either order. Each pair of them is a record. */
export class BindingState {
  readonly records: LoopBinding[] = [];
  private readonly sources: Source[] = [];
  private readonly placements: Placement[] = [];

  constructor(
    private readonly session: LoopBackSession,
    readonly object: Obj,
    /** The project's call that made the object. */
    private readonly place: ts.Node | undefined,
  ) {
    object.onEscape = (cause) => {
      const value = new Unknown(cause, { source: 'unread' });
      if (this.sources.length === 0) this.give({ kind: 'class', value, node: undefined, when: ALWAYS }, undefined);
    };
  }

  give(source: Source, node: ts.Node | undefined): void {
    this.sources.push(source);
    for (const placement of this.placements) this.record(placement, source, node);
  }

  addTo(placement: Placement, node: ts.Node | undefined): void {
    this.placements.push(placement);
    for (const source of this.sources) this.record(placement, source, node);
  }

  private record(placement: Placement, source: Source, node: ts.Node | undefined): void {
    const { session, object } = this;
    const when = and(placement.when, source.when);
    if (when === NEVER) return;
    const stamp = session.stamp(placement.context, placement.key, node);
    const place = this.place ?? stamp.place;
    const record = session.bind({ ...stamp, when, object, source, ...describeSource(session.rt, source, place) });
    this.records.push(record);
    refresh(session, record);
  }
}

function describeSource(rt: Runtime, source: Source, madeAt: ts.Node | undefined): Partial<LoopBinding> {
  const { kind, value, node } = source;
  const type = kind !== 'value' && value instanceof ClassValue ? value : undefined;
  const isOwnClass = value instanceof ClassValue && rt.project.owns(value.node);
  const isOwn = rt.project.owns(node) || (isOwnClass && kind !== 'value');
  // A class that a booter or a component brings in has no call of its own.
  const isNamed = madeAt?.getText().includes(type?.name ?? '') === true || rt.project.owns(node);
  return {
    type,
    factory: kind === 'dynamic' && !type ? value : undefined,
    constant: kind === 'value' ? { value } : undefined,
    supplies: suppliesOf(source),
    place: type && isOwnClass && !isNamed ? (type.node.name ?? type.node) : madeAt,
    isImplicit: !isOwn,
    isOnDemand: !isOwn,
  };
}

function suppliesOf({ kind, value, node }: Source): Supply | undefined {
  if (kind === 'value') return node && { kind: 'value', place: node };
  if (kind === 'dynamic' && value instanceof Closure) return { kind: 'result', place: value.node, awaited: true };
  if (kind === 'class' || !(value instanceof ClassValue)) return undefined;
  const [method = value.node] = ancestry(value).classes.flatMap((each) => memberNode(each, 'value') ?? []);
  return { kind: 'result', place: method, awaited: true };
}

/** Brings a record up to date with its `Binding` object. */
export function refresh(session: LoopBackSession, record: LoopBinding): void {
  record.bindingScope = record.object?.props.get('_scope')?.value;
  record.lifetime = lifetimeOf(session, record);
  const tags = tagsOf(record.object);
  record.isEntryPoint ||=
    tags?.open !== undefined || [...(tags?.props.keys() ?? [])].some((name) => !PLAIN_TAGS.has(name));
}

function lifetimeOf({ stores }: LoopBackSession, { bindingScope, source, store }: LoopBinding): Lifetime {
  if (bindingScope === 'Singleton' || source?.kind === 'value') {
    const { parent, bindingScope: own } = store;
    return parent && own !== 'Application' && own !== 'Server' ? 'scoped' : 'singleton';
  }
  if (bindingScope === 'Application' || bindingScope === 'Server') return 'singleton';
  const hasChildren = (): boolean => stores.some(({ parent }) => parent === store);
  return bindingScope === 'Request' || (bindingScope === 'Context' && hasChildren()) ? 'scoped' : 'transient';
}
