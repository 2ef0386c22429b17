// What code asks of injectors. The same requests are judged in every injector that builds that code.
import type ts from 'typescript';
import { ALWAYS, type Condition } from '../../../conditions/condition';
import type { ClassValue, Runtime, Single, Value } from '../../../evaluator';
import type { Advice } from '../../../graph/graph';
import { excerpt } from '../../../project/syntax';
import type { Handle } from '../model/recorder';
import { casesOf, field } from '../values';

export interface Flags {
  readonly optional?: boolean;
  readonly self?: boolean;
  readonly skipSelf?: boolean;
  readonly host?: boolean;
}

export interface Request extends Flags {
  readonly token: Single;
  readonly when: Condition;
  readonly place: ts.Node;
  /** The expression that names the token. */
  readonly written?: ts.Node | undefined;
  /** The parameter or property that receives the value. */
  readonly receiver?: ts.Node | undefined;
  /** The injector that is asked, if it is not the consumer's own. */
  readonly via?: Handle | undefined;
  /** Asked after the consumer was built. */
  readonly fleeting?: boolean;
  /** Why no token reaches the injector. */
  readonly lost?: Advice | undefined;
}

/** A call of `createComponent`, or of an application's `bootstrap`. */
export interface Creation {
  readonly type: ClassValue;
  readonly when: Condition;
  readonly place: ts.Node;
  readonly environment: Handle;
  readonly element: Handle | undefined;
}

export class Needs {
  readonly requests: Request[] = [];
  readonly creations: Creation[] = [];
}

const FLAG_BITS = { host: 1, self: 2, skipSelf: 4, optional: 8 };

/** A flag that cannot be read is taken in the way that lets the request succeed. */
export function flagsOf(rt: Runtime, options: Value): Flags {
  const valueOf = (name: keyof Flags): Value =>
    typeof options === 'number' ? (options & FLAG_BITS[name]) !== 0 : field(rt, options, name);
  const isSet = (name: keyof Flags): boolean => valueOf(name) === true;
  const optional = Boolean(valueOf('optional'));
  return { optional, self: isSet('self'), skipSelf: isSet('skipSelf'), host: isSet('host') };
}

/** The flags of `get(token, fallback, options)`. With a fallback, nothing has to be found. */
export function lookupFlags(rt: Runtime, fallback: Value, options: Value): Flags {
  const flags = flagsOf(rt, options);
  return fallback === undefined ? flags : { ...flags, optional: true };
}

/** A request for each token that a value can be. */
export function requestsFor(
  rt: Runtime,
  token: Value,
  shape: Omit<Request, 'token' | 'when' | 'lost'>,
  given: Condition = ALWAYS,
): Request[] {
  return casesOf(rt, token, given).map(({ value, when }) => ({
    ...shape,
    token: value,
    when,
    lost: value === undefined ? lostInCycle(shape.written ?? shape.place) : undefined,
  }));
}

function lostInCycle(name: ts.Node): Advice {
  return {
    text: `\`${excerpt(name)}\` gives no token when this code runs, most likely because its file and this one import each other. Wrap it in \`forwardRef(() => ...)\`, or break the cycle.`,
  };
}
