// What a scoped container makes of an entry of the default one: it copies the entry, without its value.
import ts from 'typescript';
import { ClassValue, Obj, type Value } from '../../evaluator';
import { cached } from '../../project/collections';
import type { TypediBinding } from './records';

export class Copies {
  private readonly rebuilt = new Map<TypediBinding, TypediBinding>();

  constructor(private readonly services: ReadonlySet<ClassValue>) {}

  /** Undefined where the copy gives nothing, or something other than what was set. */
  of(binding: TypediBinding): TypediBinding | undefined {
    const { constant, token: type } = binding;
    if (!constant) return binding;
    if (!(type instanceof ClassValue) || !(this.services.has(type) || isPlainInstance(constant.value, type)))
      return undefined;
    const { place, store, when, at, removals } = binding;
    return cached(this.rebuilt, binding, () => ({
      token: type,
      type,
      place,
      store,
      when,
      at,
      removals,
      lifetime: 'spreading',
      isImplicit: true,
    }));
  }
}

/** Whether a value is just `new Class()`, so that a new instance is as good. */
function isPlainInstance(value: Value, type: ClassValue): boolean {
  if (!(value instanceof Obj) || value.proto !== type.prototype || !value.node) return false;
  const { node } = value;
  return ts.isNewExpression(node) && !node.arguments?.length && !ts.isVariableDeclaration(node.parent);
}
