// How a class tells the container of its dependencies.
import ts from 'typescript';
import {
  ancestry,
  ClassValue,
  getMetadata,
  getProperty,
  type Item,
  itemsOf,
  type Key,
  memberNode,
  type NativeBody,
  type Value,
} from '../../evaluator';
import { cached } from '../../project/collections';
import { assignsField } from '../shared/assignments';
import { decoratorFactory } from '../shared/decorators';
import type { Target } from './records';
import type { AdonisSession } from './session';

function staysUndefined(type: ClassValue, member: Key): boolean {
  const node = memberNode(type, member);
  if (!node || !ts.isPropertyDeclaration(node) || node.initializer) return false;
  return !assignsField(type.node, String(member));
}

export function injectDecorator(session: AdonisSession): NativeBody {
  return decoratorFactory('inject', ({ node }, { target, type, member }) => {
    if (!(type instanceof ClassValue)) return;
    if (member !== undefined && staysUndefined(type, member))
      session.reject(
        node,
        'The container fills no properties, so this one stays undefined. Take it in the constructor.',
      );
    const recorded = cached(session.injections, type, () => new Map<Key | undefined, Value>());
    const types = getMetadata(target, 'design:paramtypes', member);
    if (types !== undefined) recorded.set(member, types);
  });
}

/** The dependencies that `@inject()` copied, or that `static containerInjections` lists. Subclasses inherit them. */
export function injectionsOf({ rt, injections }: AdonisSession, { type, member }: Target): Item[] {
  for (const owner of ancestry(type).classes) {
    const copied = injections.get(owner)?.get(member);
    if (copied !== undefined) return itemsOf(rt, copied);
    const table = owner.props.get('containerInjections')?.value;
    const entry = table === undefined ? undefined : getProperty(rt, table, member ?? '_constructor');
    if (entry !== undefined) return itemsOf(rt, getProperty(rt, entry, 'dependencies'));
  }
  return [];
}

export function hasOwnProvider(type: ClassValue): boolean {
  return ancestry(type).classes.some(({ props }) => props.has('containerProvider'));
}
