// The objects that a path of names leads to in code that is not run.
import ts from 'typescript';
import { K, unwrap } from '../project/syntax';
import { capturesOf, type Code } from './captures';
import { alternatives } from './choice';
import { Namespace } from './modules/namespace';
import { readBinding } from './scope';
import { Obj, type Value } from './values';

/** What a function that is not run would be called on, and with. */
export interface Given {
  readonly self: readonly Obj[];
  readonly parameters: ReadonlyMap<string, readonly Obj[]>;
}

const MAX_LINKS = 8;

/** Runs no getter, asks no model and reads no library for the project's code. */
export function peek(code: Code, written: ts.Expression, given?: Given, links = 0): Obj[] {
  const node = unwrap(written);
  if (links > MAX_LINKS) return [];
  if (ts.isPropertyAccessExpression(node))
    return peek(code, node.expression, given, links + 1).flatMap((owner) => objectsIn(dataOf(owner, node.name.text)));
  if (node.kind === K.ThisKeyword) {
    if (ts.isArrowFunction(code.node)) return objectsIn(code.scope.receiver?.self);
    return given?.self.length ? [...given.self] : objectsIn(code.home);
  }
  if (!ts.isIdentifier(node)) return [];
  const { local } = capturesOf(code.node);
  if (local.has(node.text)) {
    const initializer = local.get(node.text);
    return [
      ...(given?.parameters.get(node.text) ?? []),
      ...(initializer ? peek(code, initializer, given, links + 1) : []),
    ];
  }
  const binding = code.scope.find(node.text);
  return binding && !(code.scope.module.isProject && binding.isLibrarys?.()) ? objectsIn(readBinding(binding)) : [];
}

function dataOf(owner: Obj, key: string): Value {
  if (owner instanceof Namespace) return owner.readMissing(key, undefined);
  for (let link: Value = owner; link instanceof Obj; link = link.proto) {
    const property = link.property(key);
    if (property) return property.value;
  }
  return undefined;
}

function objectsIn(value: Value): Obj[] {
  return alternatives(value).flatMap((each) => (each.value instanceof Obj ? each.value : []));
}
