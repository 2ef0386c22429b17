// The package's decorators and helper functions.
import { NEVER } from '../../conditions/condition';
import {
  argument,
  Arr,
  call,
  type Call,
  ClassValue,
  Fn,
  getProperty,
  item,
  itemsOf,
  metadataOwner,
  type ModelledExport,
  type NativeBody,
  type Obj,
  type Value,
} from '../../evaluator';
import type { Lifetime } from '../../graph/graph';
import { cached } from '../../project/collections';
import { excerpt } from '../../project/syntax';
import { madeByContainer } from '../shared/calls/instances';
import { type Applied, decoratorFactory } from '../shared/decorators';
import { natives } from '../shared/natives';
import { flagOf, optionOf } from '../shared/options';
import { whereFound } from '../shared/tokens';
import type { Mark, Target } from './records';
import { register, SINGLETON, TRANSIENT } from './register';
import type { TsyringeSession } from './session';

type Decorators = Record<string, (made: Call, applied: Applied) => void>;

export function tsyringeExports(session: TsyringeSession): Record<string, ModelledExport> {
  const decorators = Object.entries({ ...classDecorators(session), ...parameterDecorators(session) });
  return {
    ...natives(Object.fromEntries(decorators.map(([name, apply]) => [name, decoratorFactory(name, apply)]))),
    ...natives(helpers(session)),
    container: () => session.objectOf(session.global),
  };
}

function targetAt(details: Call, index: number): Target {
  return { token: argument(details, index), written: details.args[index]?.node };
}

// The container writes a class's marks into the emitted list of types, which subclasses with no constructor share.
function recordTypes({ marks, recorded, merged, injectables }: TsyringeSession, type: Obj): void {
  const shared = cached(merged, metadataOwner(type, 'design:paramtypes') ?? type, () => new Map<number, Mark>());
  for (const [index, mark] of marks.get(type) ?? []) shared.set(index, mark);
  recorded.set(type, shared);
  injectables.add(type);
}

function classDecorators(session: TsyringeSession): Decorators {
  const add = ({ node }: Call, token: Value, provider: Value, lifecycle: Value): undefined => {
    register(session, session.global, { token, provider, lifecycle, node });
  };
  return {
    injectable(made, { rt, target }) {
      recordTypes(session, target);
      rt.flow.split(whereFound(optionOf(rt, argument(made, 0), 'token')), (named) => {
        const tokens = named instanceof Arr ? itemsOf(rt, named) : named ? [item(named)] : [];
        for (const { value, when } of tokens)
          rt.flow.under(when, () => {
            add(made, value, target, TRANSIENT);
          });
      });
    },
    singleton(made, { target }) {
      recordTypes(session, target);
      add(made, target, target, SINGLETON);
    },
    scoped(made, { rt, target }) {
      recordTypes(session, target);
      rt.flow.split(argument(made, 1), (token) => {
        add(made, token ?? target, target, argument(made, 0));
      });
    },
    autoInjectable(_, { target }) {
      recordTypes(session, target);
      if (target instanceof ClassValue) session.selfInjecting.add(target);
      // The name now stands for a subclass, of which the decorators below this one know nothing.
      session.injectables.delete(target);
      session.remove(session.global, target);
    },
    registry(made, { rt }) {
      for (const { value: provider, when, node } of itemsOf(rt, whereFound(argument(made, 0)) ?? rt.array([]))) {
        rt.flow.under(when, () =>
          rt.flow.split(whereFound(provider), (single) => {
            const lifecycle = optionOf(rt, getProperty(rt, single, 'options'), 'lifecycle');
            const token = getProperty(rt, single, 'token');
            register(session, session.global, { token, provider: single, lifecycle, node: node ?? made.node });
          }),
        );
      }
    },
  };
}

function parameterDecorators(session: TsyringeSession): Decorators {
  const marking =
    (multiple: boolean, transforms: boolean) =>
    (made: Call, { rt, target, member, index }: Applied): void => {
      if (index === undefined) return;
      const { token, written } = targetAt(made, 0);
      const place = rt.decorating?.node.parent;
      if (member !== undefined && rt.project.owns(place))
        session.methodInjections.push({ place, token: excerpt(written), effect: 'ignored' });
      // A static method's marks land in the same table as the constructor's.
      if (!(target instanceof Fn)) return;
      const optional = !transforms && made.args.length > 1 && flagOf(rt, argument(made, 1), 'isOptional') !== NEVER;
      const mark = { token, written, multiple, optional, transformer: transforms ? targetAt(made, 1) : undefined };
      cached(session.marks, target, () => new Map<number, Mark>()).set(index, mark);
    };
  return {
    inject: marking(false, false),
    injectAll: marking(true, false),
    injectWithTransform: marking(false, true),
    injectAllWithTransform: marking(true, true),
  };
}

function helpers(session: TsyringeSession): Record<string, NativeBody> {
  const caching =
    (lifetime: Lifetime): NativeBody =>
    (made) => {
      const body = argument(made, 0);
      const factory = made.rt.native('factory', ({ rt, args, node }) => call(rt, body, undefined, args, node));
      session.helperFactories.set(factory, { body, lifetime });
      return factory;
    };
  return {
    delay(details) {
      const delayed = details.rt.object({}, details.node);
      session.delays.set(delayed, argument(details, 0));
      return delayed;
    },
    instanceCachingFactory: caching('singleton'),
    instancePerContainerCachingFactory: caching('scoped'),
    predicateAwareClassFactory(made) {
      const factory = made.rt.native('factory', ({ node }) => madeByContainer(node));
      const branches = [targetAt(made, 1), targetAt(made, 2)] as const;
      const lifetime = argument(made, 3) === false ? 'transient' : 'singleton';
      session.helperFactories.set(factory, { body: argument(made, 0), lifetime, branches });
      return factory;
    },
  };
}
