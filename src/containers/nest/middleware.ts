// The middleware that a module applies in `configure`.
import ts from 'typescript';
import { and } from '../../conditions/condition';
import {
  ancestry,
  Arr,
  assumedInstance,
  call,
  type ClassValue,
  evaluate,
  getProperty,
  isInstanceField,
  item,
  type Item,
  itemsOf,
  Obj,
  type Runtime,
  unread,
  type Value,
} from '../../evaluator';
import { noteRead } from '../../project/reads';
import { isFunctionNode, unwrap } from '../../project/syntax';
import { mayBeClass, methodsOf } from './enhancers';
import { entriesIn, type Entry } from './values';

const HANDED_ON = 'the middleware consumer is handed to code that is not read';

/** The classes that a module of the project applies in its `configure`, which is a method or a field. */
export function middlewareOf(rt: Runtime, module: ClassValue): Entry[] {
  const fields = fieldsOf(module);
  const method = methodsOf(module).get('configure');
  const place = fields.get('configure')?.node.name ?? (method?.scope.module.isProject ? method.node.name : undefined);
  if (!place) return [];
  const applied: Item[] = [];
  const base = rt.flow.path;
  const add = (each: Item): void => {
    if (each.value instanceof Arr) itemsOf(rt, each.value).forEach(add);
    else applied.push(rt.flow.path === base ? each : { ...each, when: and(each.when, rt.flow.path) });
  };
  const unknown = item(unread(HANDED_ON, place), place);
  // Middleware counts only once it is given routes.
  const consumerWith = (pending: readonly Item[]): Obj => {
    const consumer = new Obj(rt.flow, null);
    consumer.readMissing = (key): Value =>
      rt.native(String(key), ({ args }) => {
        if (key === 'forRoutes') pending.forEach(add);
        return key === 'apply' ? consumerWith(args) : consumer;
      });
    consumer.onEscape = () => {
      if (!applied.includes(unknown)) applied.push(unknown);
    };
    return consumer;
  };
  rt.attempt(() => {
    const self = instanceWith(rt, module, fields);
    const configure = fields.has('configure') ? getProperty(rt, self, 'configure', place) : method;
    return call(rt, configure, self, [item(consumerWith([]))]);
  }, base);
  return entriesIn(rt, applied).filter((entry) => mayBeClass(rt, entry));
}

interface Field {
  readonly node: ts.PropertyDeclaration;
  readonly owner: ClassValue;
}

/** The fields that the project's classes give an instance, each as the last one to declare it does. */
function fieldsOf(type: ClassValue): Map<string, Field> {
  const fields = new Map<string, Field>();
  for (const owner of ancestry(type).classes.filter(({ scope }) => scope.module.isProject)) {
    for (const node of owner.node.members.filter(isInstanceField)) {
      const { name } = node;
      if (!ts.isComputedPropertyName(name) && !fields.has(name.text)) fields.set(name.text, { node, owner });
    }
  }
  return fields;
}

/** An instance with `configure` and the fields that stand for methods. Any other may have changed by then. */
function instanceWith(rt: Runtime, type: ClassValue, fields: ReadonlyMap<string, Field>): Obj {
  const self = assumedInstance(rt, type);
  for (const [name, { node, owner }] of fields) {
    const { initializer } = node;
    if (!initializer || (name !== 'configure' && !isFunctionNode(unwrap(initializer)))) continue;
    const scope = owner.scope.child(rt.flow, { self, home: owner.prototype });
    self.define(name, evaluate(rt, noteRead(initializer), scope));
  }
  return self;
}
