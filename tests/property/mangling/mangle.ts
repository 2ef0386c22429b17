// What a file looks like while someone is editing it.
import type { Dice } from '../dice';

/** Words, strings, runs of space and single signs. Joined, they give the text back. */
const PIECES = /\w+|'[^'\n]*'|\s+|[^]/g;

const TYPED =
  `( ) { } [ ] < > , ; . ... ?. ! = => @ ' \` \${ /* : ? undefined null 0 '' this super new class extends function
  return await async yield import export default type static get as const let if for try () [] {} @Inject() constructor`.split(
    /\s+/,
  );

type Edit = (pieces: string[], at: number, dice: Dice) => unknown;

const EDITS: readonly Edit[] = [
  (pieces, at) => pieces.splice(at),
  (pieces, at) => pieces.splice(at, 1),
  (pieces, at, dice) => pieces.splice(at, 1 + dice.below(30)),
  (pieces, at) => pieces.splice(at, restOfLine(pieces, at)),
  (pieces, at) => pieces.splice(at, 0, ...pieces.slice(at, at + restOfLine(pieces, at) + 1)),
  (pieces, at, dice) => pieces.splice(at, 0, ` ${dice.pick(TYPED)} `),
  (pieces, at, dice) => pieces.splice(at, 1, dice.pick(TYPED)),
  (pieces, at, dice) => pieces.splice(dice.below(pieces.length), 0, ...pieces.splice(at, 1 + dice.below(30))),
  // These leave code that parses, and so reach further. One is listed twice to be picked more often.
  (pieces, at, dice) => {
    replaceName(pieces, at, dice.pick([...pieces.filter(isName), 'Half']));
  },
  (pieces, at, dice) => {
    replaceName(pieces, at, dice.pick([...pieces.filter(isName), 'Half']));
  },
  (pieces, at, dice) => {
    replaceName(pieces, at, dice.pick(['undefined', 'null', '0', "''", '[]', '{}', 'this']));
  },
];

function isName(piece: string): boolean {
  return /^[A-Z']/.test(piece);
}

function replaceName(pieces: string[], from: number, text: string): void {
  const at = pieces.findIndex((piece, index) => index >= from && isName(piece));
  pieces.splice(at, 1, text);
}

function restOfLine(pieces: readonly string[], from: number): number {
  const length = pieces.slice(from + 1).findIndex((piece) => piece.includes('\n'));
  return length < 0 ? pieces.length : length + 1;
}

export function mangle(dice: Dice, text: string): string {
  const pieces = [...(text.match(PIECES) ?? [])];
  for (let count = 1 + dice.below(3); count > 0 && pieces.length > 0; count--) {
    dice.pick(EDITS)(pieces, dice.below(pieces.length), dice);
  }
  return pieces.join('');
}
