// The keys that a call which did not run could ask for or bind.
import ts from 'typescript';
import {
  alternatives,
  ClassValue,
  derive,
  evaluateAt,
  getProperty,
  type Item,
  Obj,
  type Runtime,
  type Single,
  unread,
  type Value,
} from '../../evaluator';
import { type ApiCall, writtenTokens } from '../shared/calls/api-calls';
import { configKeyOf, keyOf, LOOKUP_PREFIXES } from './keys';

/** The methods that make a key from a class, with the key's usual prefix. */
const PREFIXES = new Map([
  ['service', 'services.'],
  ['serviceProvider', 'services.'],
  ['controller', 'controllers.'],
  ['repository', 'repositories.'],
  ['dataSource', 'datasources.'],
  ['server', 'servers.'],
  ['lifeCycleObserver', 'lifeCycleObservers.'],
  ['interceptor', 'interceptors.'],
  ['model', 'models.'],
]);

export const REGISTERING = ['bind', 'add', 'configure', 'component', ...PREFIXES.keys()];

/** Has a lookup give keys for its tokens, and not what it makes them from. */
export function askingForKeys(lookup: ApiCall): ApiCall {
  const prefix = LOOKUP_PREFIXES.get(lookup.method);
  const keyFor = (rt: Runtime, given: Single): Value => {
    const name = given instanceof ClassValue ? given.name : given;
    return keyOf(rt, prefix !== undefined && typeof name === 'string' ? prefix + name : given);
  };
  const tokensIn = (rt: Runtime, token: ts.Expression | undefined): Value[] =>
    writtenTokens(rt, { ...lookup, token }).map((each) =>
      rt.attempt(() => rt.flow.split(each, (given) => keyFor(rt, given))),
    );
  return { ...lookup, tokensIn };
}

export function tokensRegisteredBy(rt: Runtime, { method, node }: ApiCall, first: Single): Single[] {
  const anything = unread('it could bind any key', node);
  const prefix = PREFIXES.get(method);
  if (prefix !== undefined) {
    const isPlain = node.arguments.length === 1 && first instanceof ClassValue;
    if (!isPlain) return [anything];
    const isNamed = first.decorations.every(({ member, args }) => member !== undefined || !args.some(namesKey));
    const name = first.name.replace(/Provider$/, '');
    return isNamed && method !== 'dataSource'
      ? [first, prefix + first.name, prefix + name]
      : [first, derive([], node, { type: 'string', prefix: isNamed ? prefix : '' })];
  }
  if (method === 'component' || (method === 'add' && !(first instanceof Obj))) return [anything];
  const keys = rt.attempt(() => (method === 'configure' ? configKeyOf(rt, first) : keyOf(rt, first)));
  // `@service` finds a binding by its class, whatever its key.
  const type = method === 'add' ? rt.attempt(() => getProperty(rt, first, 'valueConstructor')) : boundClass(rt, node);
  return [...alternatives(keys), ...alternatives(type)].flatMap(({ value }) => (value === undefined ? [] : [value]));
}

function namesKey({ node }: Item): boolean {
  return node === undefined || /\b(key|name|namespace|KEY|NAME|NAMESPACE)\b/.test(node.getText());
}

function boundClass(rt: Runtime, { parent }: ts.CallExpression): Value {
  const isToClass = ts.isPropertyAccessExpression(parent) && /^to(Class|Injectable)$/.test(parent.name.text);
  const type = isToClass && ts.isCallExpression(parent.parent) ? parent.parent.arguments[0] : undefined;
  return type && evaluateAt(rt, type);
}
