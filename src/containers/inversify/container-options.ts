// What a container is made with. Version 6 also shows it as `container.options`, where it can be changed.
import { ALWAYS, either, NEVER } from '../../conditions/condition';
import { argument, choose, fromCondition, type Obj, truthy, type Value } from '../../evaluator';
import { flagOf, optionOf } from '../shared/options';
import type { ContainerOptions, InversifyStore } from './records';
import type { InversifySession } from './session';
import { isLegacy } from './version';

export function containerOptions({ rt, version }: InversifySession, given: Value): ContainerOptions {
  return {
    autobind: flagOf(rt, given, isLegacy(version) ? 'autoBindInjectable' : 'autobind'),
    skipsBaseClassChecks: flagOf(rt, given, 'skipBaseClassChecks') !== NEVER,
    defaultScope: optionOf(rt, given, 'defaultScope'),
  };
}

export function optionsObject(session: InversifySession, store: InversifyStore): Obj {
  const { rt } = session;
  const object = rt.object();
  const current = (): ContainerOptions => store.options ?? containerOptions(session, undefined);
  const expose = (name: string, read: () => Value, write: (value: Value) => Partial<ContainerOptions>): void => {
    const set = rt.native(name, (details) => {
      store.options = { ...current(), ...write(argument(details, 0)) };
    });
    object.props.set(name, { value: undefined, when: ALWAYS, get: rt.native(name, read), set });
  };
  expose(
    'autoBindInjectable',
    () => fromCondition(current().autobind),
    (value) => ({ autobind: either(rt.flow.path, truthy(rt, value), current().autobind) }),
  );
  expose(
    'skipBaseClassChecks',
    () => current().skipsBaseClassChecks,
    (value) => ({ skipsBaseClassChecks: current().skipsBaseClassChecks || truthy(rt, value) !== NEVER }),
  );
  expose(
    'defaultScope',
    () => current().defaultScope ?? 'Transient',
    (value) => ({ defaultScope: choose(rt.flow.path, value, current().defaultScope) }),
  );
  return object;
}
