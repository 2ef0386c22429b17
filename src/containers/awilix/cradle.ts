import ts from 'typescript';
import { type Key, Obj, outside, type Runtime, Unknown, unread, unreadCall, type Value } from '../../evaluator';

// The cradle answers these itself, so that it can be logged, awaited and serialised.
const BUILT_IN = new Set<Key>([
  'then',
  'toJSON',
  'toString',
  'inspect',
  'constructor',
  Symbol.iterator,
  Symbol.toStringTag,
]);

export function isBuiltInKey(key: Value): boolean {
  return (typeof key === 'string' || typeof key === 'symbol') && BUILT_IN.has(key);
}

/** The proxy of which each property read is a lookup. */
export function makeCradle(rt: Runtime, read: (key: Key | Unknown, node: ts.Node) => Value): Obj {
  const cradle = new Obj(rt.flow, null);
  cradle.open = unread('any key may be read from the cradle', undefined);
  cradle.readMissing = (key, node) => {
    if (key === 'then') return undefined;
    // `key in cradle` and `Object.hasOwn` resolve nothing.
    if (!node || ts.isBinaryExpression(node) || ts.isCallExpression(node) || BUILT_IN.has(key))
      return outside('the cradle answers at run time', node);
    const value = read(key, node);
    const isCalled = ts.isCallExpression(node.parent) && node.parent.expression === node;
    // `cradle.send()` does not hand the cradle to unread code.
    return isCalled && value instanceof Unknown
      ? rt.native(String(key), (details) => unreadCall(rt, value, undefined, details.args, details.node))
      : value;
  };
  cradle.onUnknownRead = (node) => {
    if (node) read(unread('the keys that are read from the cradle are not known', node), node);
  };
  return cradle;
}
