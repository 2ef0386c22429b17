// Packages that LoopBack depends on, and that are not worth reading.
import { argument, getProperty, Obj, outside, type Runtime } from '../../evaluator';
import { optionOf } from '../shared/options';

/** Only what keys are made from: that a data source is one, and its name. */
export function juggler(rt: Runtime): Obj {
  const rest = outside('a data source answers only at run time', undefined, { truthy: true });
  const prototype = rt.object();
  prototype.readMissing = (key, node) =>
    key === 'value' || key === 'then' ? undefined : getProperty(rt, rest, key, node);
  const dataSource = rt.native('DataSource', (details) => {
    const name = rt.flow.split(argument(details, 0), (first) =>
      typeof first === 'string' ? first : optionOf(rt, first, 'name'),
    );
    if (details.self instanceof Obj && name !== undefined) details.self.define('name', name);
  });
  const module = rt.object({ DataSource: dataSource.hide('prototype', prototype) });
  module.open = rest;
  return module;
}

// Its arguments would otherwise count as handed to code that is not read.
export function debug(rt: Runtime): Obj {
  const log: Obj = rt.native('debug', () => undefined).hide('enabled', false);
  return rt.native('createDebug', () =>
    log.hide(
      'extend',
      rt.native('extend', () => log),
    ),
  );
}
