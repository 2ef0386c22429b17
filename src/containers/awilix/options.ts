// Options of containers, resolvers and loaded modules.
import { entriesOf, Fn, getProperty, type Obj, type Runtime, setProperty, Unknown, type Value } from '../../evaluator';

export const RESOLVER = Symbol('Awilix Resolver Config');

/** `{ ...a, ...b }`. An unknown source may set whatever comes before it. */
export function merged(rt: Runtime, sources: readonly Value[]): Obj {
  const result = rt.object();
  for (const { key, value, when } of sources.flatMap((source) => entriesOf(rt, source))) {
    rt.flow.under(when, () => {
      if (key instanceof Unknown) {
        result.open = key;
        result.props.delete('lifetime');
      } else setProperty(rt, result, key, value);
    });
  }
  return result;
}

/** The options that a function or class carries under `[RESOLVER]`. */
export function inlineOptions(rt: Runtime, target: Value): Value {
  for (let link = target; link instanceof Fn; link = link.proto) {
    if (link.props.has(RESOLVER)) return getProperty(rt, target, RESOLVER);
  }
  return undefined;
}
