// What a provider asks for, before any module is involved.
import type ts from 'typescript';
import { ALWAYS, type Cause, type Condition } from '../../conditions/condition';
import { ClassValue, type Runtime, type Single, type Value } from '../../evaluator';
import type { Advice } from '../../graph/graph';
import { excerpt } from '../../project/syntax';
import { explainErasure, isErased } from '../shared/tokens';
import { casesOf, dereference, intendedCasesOf, isForwardRef } from './values';

export interface Dependency {
  readonly token: Single;
  readonly when: Condition;
  readonly place: ts.Node;
  /** The expression that names the token, if there is one. */
  readonly written?: ts.Node | undefined;
  /** The parameter or property that receives the value. */
  readonly receiver?: ts.Node | undefined;
  /** The class that a library's decorator made the token from. */
  readonly madeFor?: ts.Node | undefined;
  readonly isImplicit?: boolean;
  readonly isProperty?: boolean;
  readonly optional: boolean;
  readonly lazy: boolean;
  /** Why it fails, if no provider happens to have this very token. */
  readonly lost?: (() => Advice) | undefined;
  /** A factory's parameter for which `inject` has no element. */
  readonly isUnfilled?: boolean;
  /** A parameter or a property of which Nest knows nothing. It gives it no value, and raises no error. */
  readonly isPassedOver?: boolean;
  /** Something unread may have given it another token. */
  readonly doubt?: Cause | undefined;
}

export type Shape = Omit<Dependency, 'token' | 'when' | 'lazy' | 'lost'>;

export function dependenciesFor(rt: Runtime, value: Value, shape: Shape, given: Condition = ALWAYS): Dependency[] {
  const { place, written, receiver, madeFor, isImplicit = false, optional, doubt } = shape;
  // Spelt out, since a spread is several times slower and this runs for every parameter.
  const make = (token: Single, when: Condition, lazy: boolean): Dependency => ({
    token,
    when,
    lazy,
    lost: whyLost(rt, token, shape),
    place,
    written,
    receiver,
    madeFor,
    isImplicit,
    optional,
    doubt,
  });
  if (value instanceof ClassValue) return [make(value, given, false)];
  return intendedCasesOf(rt, value, written, given).flatMap((outer) =>
    casesOf(rt, dereference(rt, outer.value), outer.when).map(({ value: token, when }) =>
      make(token, when, isForwardRef(outer.value)),
    ),
  );
}

const NAME_A_TOKEN = 'Name a token with `@Inject(...)`.';

function whyLost(
  rt: Runtime,
  token: Single,
  { place, written, receiver, isImplicit }: Shape,
): (() => Advice) | undefined {
  if (isErased(rt, token) && isImplicit && rt.project.owns(receiver))
    return () => explainErasure(rt, receiver, NAME_A_TOKEN);
  if (token !== undefined && token !== null && token !== 0) return undefined;
  if (isImplicit && !rt.project.options.emitDecoratorMetadata) return () => ({ text: NO_METADATA });
  const named = excerpt(written ?? (place as { type?: ts.Node }).type ?? place);
  const cause =
    'most likely because its file and this one import each other. Wrap it in `forwardRef(() => ...)`, or break the cycle';
  return () => ({ text: `\`${named}\` gives no token when this code runs, ${cause}.` });
}

export const NO_METADATA = `The type is not emitted, since \`emitDecoratorMetadata\` is off. Turn it on, or name a token with \`@Inject(...)\`.`;
