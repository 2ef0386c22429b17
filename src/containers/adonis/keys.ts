// What the container takes as a key. It tells a class by the text of its source.
import { ClassValue, Native, Obj, type Single, Unknown } from '../../evaluator';

/** These are declared with `class`, though the evaluator stands in for them. */
const MODELLED_CLASSES = ['Container', 'Ignitor', 'URL'];

export function isName(token: Single): boolean {
  return typeof token === 'string' || typeof token === 'symbol';
}

export function isClass(token: Single): boolean {
  return token instanceof ClassValue || (token instanceof Native && MODELLED_CLASSES.includes(token.name));
}

/** Whether a value is surely a function or an object, and no class. */
export function isOtherThanClass(token: Single): boolean {
  if (!(token instanceof Unknown)) return token instanceof Obj && !isClass(token);
  const { label, origin } = token.facts;
  const global: unknown = label === undefined || origin ? undefined : Reflect.get(globalThis, label);
  return typeof global === 'function' && String(global).includes('[native code]');
}
