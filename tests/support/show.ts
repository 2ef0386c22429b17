import { ALWAYS, type Condition, guessIn, NEVER } from '../../src/conditions/condition';
import { describeCondition } from '../../src/conditions/describe';
import { alternatives, Arr, Collection, Fn, type Item, Obj, Promised, Unknown, type Value } from '../../src/evaluator';

const MAX_DEPTH = 6;

/**
 * A value as source-like text. `?` is unknown, `...x` is any number of `x`, and `x if C` exists only under a condition.
 * `process.env.` is left out of conditions, and one that rests on a guess reads `maybe`.
 */
export function show(value: Value, depth = 0): string {
  const options = alternatives(value);
  if (options.length > 1) {
    return `(${options.map((option) => show(option.value, depth) + guard(option.when)).join(' | ')})`;
  }
  const single = options[0]?.value;
  if (single instanceof Unknown) return `?${single.facts.type ?? ''}`;
  if (single instanceof Obj) return depth < MAX_DEPTH ? showObject(single, depth + 1) : '…';
  if (typeof single === 'string') return `'${single}'`;
  return Object.is(single, -0) ? '-0' : String(single);
}

function showObject(object: Obj, depth: number): string {
  const list = (items: readonly Item[]): string =>
    items
      .filter(({ when }) => when !== NEVER)
      .map(({ value, when, many }) => (many ? '...' : '') + show(value, depth) + guard(when))
      .join(', ');
  if (object instanceof Fn) return object.name || 'function';
  if (object instanceof Arr) return `[${list(object.items)}]`;
  if (object instanceof Promised) return `Promise(${show(object.value, depth)})`;
  if (object instanceof Collection) return `${object.kind}(${list([...object.entries.values()])})`;
  const properties = [...object.props]
    .filter(([, { hidden, when }]) => !hidden && when !== NEVER)
    .map(([key, { value, when, get }]) => `${String(key)}: ${get ? 'getter' : show(value, depth)}${guard(when)}`);
  return `{${[...properties, ...(object.open ? ['...?'] : [])].join(', ')}}`;
}

function guard(when: Condition): string {
  if (when === ALWAYS) return '';
  return guessIn(when) ? ' maybe' : ` if ${describeCondition(when).replaceAll('process.env.', '')}`;
}
