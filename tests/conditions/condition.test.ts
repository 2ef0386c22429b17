import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  ALWAYS,
  and,
  atom,
  type Condition,
  guess,
  guessIn,
  implies,
  NEVER,
  not,
  or,
  surely,
} from '../../src/conditions/condition';
import { describeCondition } from '../../src/conditions/describe';

const flag = (name: string) => atom({ describe: (holds) => (holds ? name : `!${name}`) });
const cause = { reason: 'it is not read', place: undefined };
const [a, b, c] = [flag('a'), flag('b'), flag('c')];

/** A condition with its truth table over a, b and c, as eight bits. */
type Formula = [Condition, number];

const { formula } = fc.letrec<{ formula: Formula }>((tie) => ({
  formula: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom<Formula>([a, 0b11110000], [b, 0b11001100], [c, 0b10101010], [ALWAYS, 255], [NEVER, 0]),
    tie('formula').map(([x, bits]): Formula => [not(x), 255 ^ bits]),
    fc.tuple(tie('formula'), tie('formula')).map(([x, y]): Formula => [and(x[0], y[0]), x[1] & y[1]]),
    fc.tuple(tie('formula'), tie('formula')).map(([x, y]): Formula => [or(x[0], y[0]), x[1] | y[1]]),
  ),
}));

it('agrees with truth tables on which conditions are equal and which imply others', () => {
  const property = fc.property(formula, formula, ([x, xBits], [y, yBits]) => {
    expect([x === y, implies(x, y)]).toEqual([xBits === yBits, (xBits & ~yBits) === 0]);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

it('is sure only of what holds however a guess turns out', () => {
  expect(surely(or(a, guess(cause)))).toBe(a);
  expect(surely(and(a, guess(cause)))).toBe(NEVER);
});

it('takes an exceptional guess to be false', () => {
  expect(surely(and(a, not(guess(cause, true))))).toBe(a);
});

it('names the guess that a condition rests on', () => {
  expect(guessIn(and(a, or(b, guess(cause))))).toBe(cause);
  expect(guessIn(and(a, b))).toBeUndefined();
});

it('describes one situation in which a condition holds', () => {
  expect(describeCondition(and(a, not(b)))).toBe('a && !b');
  expect(describeCondition(or(a, not(b)))).toBe('!b');
});

it('refuses a condition that would be too large', () => {
  const flags = Array.from({ length: 60 }, (_, index) => flag(`f${index}`));
  const pairs = flags.slice(0, 30).map((first, index) => and(first, flags[index + 30] ?? NEVER));
  expect(() => pairs.reduce(or)).toThrow(RangeError);
});
