// What a call is given, in a form that two runs of its file can compare.
import ts from 'typescript';
import type { Runtime } from '../runtime';
import { Arr, type Call, Choice, isPrimitive, type Item, Obj, type Value } from '../values';

/**
 * Values of other files stand for themselves, and a list or an object that is written in the call for its parts.
 * Undefined where the call is given anything else of its own file, which an edit may change unseen.
 */
export function inputsOf(callee: Value, { rt, self, args, node }: Call): unknown[] | undefined {
  const { author, path } = rt.flow;
  const inputs: unknown[] = [path, author.isDone];
  const addItem = ({ value, when, many }: Item): boolean => {
    inputs.push(when, many);
    return add(value);
  };
  const add = (value: Value): boolean => {
    if (value instanceof Choice) {
      inputs.push(Choice, value.when);
      return add(value.yes) && add(value.no);
    }
    if (isPrimitive(value) || value.author !== author) {
      inputs.push(value);
      return true;
    }
    if (!(value instanceof Obj) || !isLiteralIn(rt, value, node)) return false;
    const items = value instanceof Arr ? value.items : [];
    const properties = [...value.props];
    inputs.push(value.constructor, items.length, properties.length, ...value.props.keys());
    return items.every(addItem) && properties.every(([, each]) => !each.get && !each.set && addItem({ node, ...each }));
  };
  return add(callee) && add(self) && args.every(addItem) ? inputs : undefined;
}

/** Nothing but the call can have such a value. */
function isLiteralIn({ builtins }: Runtime, value: Obj, call: ts.Node | undefined): boolean {
  const isPlain = value instanceof Arr || (value.proto === builtins.objectPrototype && !value.open);
  const isLiteral = (node: ts.Node): boolean =>
    ts.isArrayLiteralExpression(node) || ts.isObjectLiteralExpression(node) || ts.isPropertyAssignment(node);
  return isPlain && value.node !== call && ts.findAncestor(value.node, (each) => !isLiteral(each)) === call;
}
