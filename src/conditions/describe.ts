import { ALWAYS, and, type Atom, type Condition, implies, not, testOf } from './condition';

interface Literal {
  readonly atom: Atom;
  readonly holds: boolean;
}

/** One situation in which a condition holds, as source-like text. */
export function describeCondition(condition: Condition): string {
  const literals = withoutNeedless(someSituation(condition), condition);
  const telling = literals.filter((literal) => !literals.some((other) => outranks(other, literal)));
  return telling
    .reverse()
    .map(({ atom, holds }) => atom.describe(holds))
    .join(' && ');
}

function someSituation(condition: Condition): Literal[] {
  const literals: Literal[] = [];
  for (let { test } = condition; test;) {
    const holds = !implies(test.yes, test.no);
    literals.push({ atom: test.atom, holds });
    test = (holds ? test.yes : test.no).test;
  }
  return literals;
}

// The test behind `x === 'b'` means nothing once `x` is empty or equals an earlier constant, and must not be shown then.
function withoutNeedless(literals: readonly Literal[], condition: Condition): readonly Literal[] {
  return literals.reduce((kept, literal) => {
    const rest = kept.filter((other) => other !== literal);
    return implies(conjunction(rest), condition) ? rest : kept;
  }, literals);
}

function conjunction(literals: readonly Literal[]): Condition {
  return literals.reduceRight((all, { atom, holds }) => and(all, holds ? testOf(atom) : not(testOf(atom))), ALWAYS);
}

// `x === 'a'` says all there is to say about x, and `x !== 'a'` says more than `x`.
function outranks(other: Literal, literal: Literal): boolean {
  if (!other.atom.subject || other.atom.subject !== literal.atom.subject) return false;
  return other.atom.order > literal.atom.order && (other.holds || literal.holds);
}
