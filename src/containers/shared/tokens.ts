import ts from 'typescript';
import type { Condition } from '../../conditions/condition';
import {
  alternatives,
  ancestry,
  asToken,
  ClassValue,
  Fn,
  isPrimitive,
  libraryPathOf,
  Native,
  Obj,
  perClass,
  type Runtime,
  type Single,
  Unknown,
  type Value,
  without,
} from '../../evaluator';
import type { Advice, Token } from '../../graph/graph';
import { closestSpelling } from '../../graph/spelling';
import { emittedType } from '../../project/emitted-type';
import { excerpt, hasModifier, K } from '../../project/syntax';

/** A token as messages show it. `written` is the expression that named it, for tokens that have no name of their own. */
export function nameOf(value: Single, written?: ts.Node): string {
  if (typeof value === 'string') return `'${value}'`;
  if (isPrimitive(value)) return String(value);
  if (value instanceof Fn && value.name !== '') return value.name;
  const last = libraryPathOf(value)?.path.at(-1);
  if (typeof last === 'string' && last !== 'default') return last;
  if (value instanceof ClassValue) return 'an unnamed class';
  return excerpt(written ?? (value instanceof Unknown ? value.facts.node : value.node)) || 'an unknown token';
}

/** An unknown without an identity. A random string and a library's export have one, and can be tokens. */
export function isVague(value: Value): value is Unknown {
  return value instanceof Unknown && !value.facts.random && !libraryPathOf(value);
}

/**
 * A choice without its `undefined`. A table that is read by a run-time key, as in `drivers[config.driver]`, may have
 * no such key for all that is known here, but that is a fault of the input and not of the wiring.
 */
export function whereFound(value: Value): Value {
  return without(value, [undefined]);
}

/** Each token that a value can be where a condition holds. */
export function possibleTokens(rt: Runtime, value: Value, when?: Condition): { value: Single; when: Condition }[] {
  return alternatives(whereFound(asToken(rt, value)), when);
}

const tokenOfClass = perClass((type): Token => ({ name: nameOf(type), key: type, definition: type.node }));

export function tokenOf(value: Single, written?: ts.Node): Token {
  if (value instanceof ClassValue) return tokenOfClass(value);
  return {
    name: nameOf(value, written),
    key: isVague(value) ? undefined : value,
    definition: undefined,
  };
}

/** Whether a value is one of the wrapper classes that the compiler emits where a type leaves nothing at run time. */
export function isErased(rt: Runtime, value: Single): boolean {
  return (
    value instanceof Native &&
    /^(Object|Function|Array|String|Number|Boolean|BigInt|Symbol)$/.test(value.name) &&
    value === rt.builtins.global(value.name)
  );
}

export function isAbstract(value: Single): boolean {
  return value instanceof ClassValue && (ts.getCombinedModifierFlags(value.node) & ts.ModifierFlags.Abstract) !== 0;
}

/** Whether a class that is constructed as it is would lack some of its members. */
export function hasAbstractMembers(value: Single): boolean {
  if (!(value instanceof ClassValue) || !isAbstract(value)) return false;
  const nearest = new Map<string | undefined, ts.ClassElement>();
  for (const { node } of ancestry(value).classes.toReversed())
    for (const member of node.members) nearest.set(member.name?.getText(), member);
  return [...nearest.values()].some((member) => hasModifier(member, K.AbstractKeyword));
}

/** Why a parameter's or property's type gives no token. `fix` is a sentence such as "Name a token with `@Inject(...)`." */
export function explainErasure(rt: Runtime, declaration: ts.Node, fix: string): Advice {
  const { type } = declaration as { type?: ts.TypeNode };
  const emitted = emittedType(rt.project, type);
  const subject = type
    ? `\`${excerpt(type)}\``
    : `The type of \`${excerpt((declaration as { name?: ts.Node }).name)}\``;
  if (emitted.kind !== 'erased') return { text: `${subject} gives no token at run time. ${fix}` };
  if (!emitted.typeOnly || !type)
    return { text: `${subject} ${emitted.why}, so nothing is left of it at run time. ${fix}` };
  const text = `${subject} ${emitted.why}, so nothing is left of it at run time. Import it without \`type\`.`;
  return { text, remedy: { kind: 'import-value', place: type } };
}

/** "Did you mean ...?" for a string token, where a registered one is close. `written` is the token's expression. */
export function suggestSpelling(
  token: Single,
  registered: Iterable<unknown>,
  written: ts.Node | undefined,
): Advice | undefined {
  const meant =
    typeof token === 'string'
      ? closestSpelling(
          token,
          [...registered].filter((each) => typeof each === 'string'),
        )
      : undefined;
  if (meant === undefined) return undefined;
  const isLiteral =
    written !== undefined && (ts.isStringLiteralLike(written) || ts.isIdentifier(written)) && written.text === token;
  return {
    text: `Did you mean \`'${meant}'\`?`,
    remedy: isLiteral ? { kind: 'respell', place: written, text: meant } : undefined,
  };
}

/** The package that defines a class or function, if it is not the project's. */
export function packageOf(value: Single): string | undefined {
  return value instanceof Obj && 'scope' in value
    ? (value as ClassValue).scope.module.packageName
    : libraryPathOf(value)?.packageName;
}

/** Why a token that is undefined in a file cycle is unverified, where no application decides that order. */
export const LOAD_ORDER = 'whether it is defined yet depends on the order in which files load';
