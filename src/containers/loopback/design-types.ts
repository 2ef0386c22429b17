// The declared type of an injection, as `emitDecoratorMetadata` records it.
import { asToken, Fn, type Runtime } from '../../evaluator';
import type { Advice } from '../../graph/graph';
import { designTypeOf } from '../shared/calls/signature';
import type { Injection, Wrapper } from './records';

const ADVICE: Readonly<Record<Wrapper, string>> = {
  Function: 'a function. Declare it as `Getter<T>` or `Setter<T>`',
  Array: 'an array. Declare it as `T[]`',
  ContextView: 'a view. Declare it as `ContextView<T>`, imported as a value',
  Binding: 'a binding. Declare it as `Binding<T>`, imported as a value',
};

/** A decorator that supplies a wrapper throws where any other type is recorded, even `any` or a union. */
export function whyTypeRefused(rt: Runtime, injection: Injection, wrapper: Wrapper | undefined): Advice | undefined {
  if (!wrapper || !rt.project.owns(injection.place)) return undefined;
  const recorded = asToken(rt, designTypeOf(rt, injection.holder, injection.member, injection.index));
  if (!(recorded instanceof Fn) || recorded.name === wrapper) return undefined;
  return { text: `Its type is recorded as \`${recorded.name}\`, and the container insists on ${ADVICE[wrapper]}.` };
}
