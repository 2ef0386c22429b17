import type ts from 'typescript';
import { argument, Arr, itemsOf, type NativeBody, type Obj, Unknown, type Value } from '../../evaluator';
import { type Build, handlerOf } from './builds';
import type { AdonisSession } from './session';
import { fluent } from './stand-ins';

/** The event emitter. It adds the classes that it is given to `listeners`. */
export function emitterObject(session: AdonisSession, listeners: Build[]): Obj {
  const { rt } = session;
  const add = (value: Value, node: ts.Node | undefined): Value => {
    const build = value instanceof Unknown ? undefined : handlerOf(session, { value, when: rt.flow.path, node });
    if (build) listeners.push(build);
    return undefined;
  };
  const on =
    (index: number): NativeBody =>
    (details) =>
      rt.flow.split(argument(details, index), (listener) => add(listener, details.args[index]?.node));
  return fluent(rt, {
    on: on(1),
    once: on(1),
    listenIf: on(2),
    listen: (details) => {
      for (const { value, node } of itemsOf(rt, argument(details, 1)))
        add(typeof value === 'string' || value instanceof Arr ? value : rt.array([value]), node);
    },
  });
}
