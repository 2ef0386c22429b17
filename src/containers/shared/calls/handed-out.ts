// What a container hands out is not followed, so the variables that its constructor and its methods write to become unknown.
import {
  ancestry,
  ClassValue,
  Closure,
  type Runtime,
  type Single,
  spoilCaptures,
  Unknown,
  type Value,
} from '../../../evaluator';
import { addTo } from '../../../project/collections';
import { constructorOf } from '../../../project/syntax';
import type { Store } from './store';

export class HandedOut {
  private readonly classes = new Map<Value, ClassValue[]>();

  /** Notes that the result of a lookup may be an instance of the classes behind a token. */
  add(rt: Runtime, result: Unknown, { chain }: Store, token: Single): void {
    const bound = chain.flatMap(({ bindings }) => bindings.get(token) ?? []).map(({ type }) => type);
    for (const type of new Set([token, ...bound])) {
      for (const each of type instanceof ClassValue ? ancestry(type).classes : []) {
        if (!each.scope.module.isProject) continue;
        addTo(this.classes, result, each);
        const node = constructorOf(each.node);
        if (node) spoilCaptures(rt, { node, scope: each.scope, home: each.prototype }, result.cause);
      }
    }
  }

  noteCall(rt: Runtime, callee: Value): void {
    if (!(callee instanceof Unknown) || callee.facts.origin?.kind !== 'member') return;
    const { object, key } = callee.facts.origin;
    for (const { prototype } of this.classes.get(object) ?? []) {
      const method = prototype.property(key)?.value;
      if (method instanceof Closure) spoilCaptures(rt, method, callee.cause);
    }
  }
}
