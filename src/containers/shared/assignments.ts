// Whether a class sets one of its fields itself, told from its syntax.
import ts from 'typescript';
import { perNode } from '../../project/collections';
import { noteRead } from '../../project/reads';
import { forEachPart, isAccess, isAssigned, K, keyOf, unwrap } from '../../project/syntax';

const ANY_FIELD = Symbol('any field');

/** Whether a class, or a part of one, assigns to `this.name`, or may do so through `Object.assign` or a computed key. */
export function assignsField(code: ts.Node, name: string): boolean {
  const fields = assignedFields(noteRead(code));
  return fields.has(name) || fields.has(ANY_FIELD);
}

const assignedFields = perNode((code: ts.Node) => {
  const fields = new Set<string | typeof ANY_FIELD>();
  const pending = [code];
  for (const node of pending) {
    if (isAccess(node) && isThis(node.expression) && isAssigned(node)) fields.add(keyOf(node) ?? ANY_FIELD);
    if (ts.isCallExpression(node) && isThis(node.arguments[0]) && node.expression.getText() === 'Object.assign')
      fields.add(ANY_FIELD);
    forEachPart(node, (part) => void pending.push(part));
  }
  return fields;
});

function isThis(node: ts.Expression | undefined): boolean {
  return node !== undefined && unwrap(node).kind === K.ThisKeyword;
}
