import type { Place } from '../graph/graph';
import { relativeTo } from '../project/paths';
import { rangeOf } from '../rules/location';
import type { Position, Problem } from './report';

export type Span = Position & Pick<Problem, 'endLine' | 'endColumn'>;

/** What the rules underline for a place. */
export function spanOf(place: Place, base: string): Span {
  const source = place.getSourceFile();
  const [from, to] = rangeOf(place);
  const start = source.getLineAndCharacterOfPosition(from);
  const end = source.getLineAndCharacterOfPosition(to);
  return {
    file: relativeTo(base, source.fileName),
    line: start.line + 1,
    column: start.character + 1,
    endLine: end.line + 1,
    endColumn: end.character + 1,
  };
}

export function positionOf(place: Place, base: string): Position {
  const { file, line, column } = spanOf(place, base);
  return { file, line, column };
}

export function showPosition({ file, line, column }: Position): string {
  return `${file}:${line}:${column}`;
}

/** By code unit, so that the order is the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

export function comparePositions(a: Position, b: Position): number {
  return compareText(a.file, b.file) || a.line - b.line || a.column - b.column;
}
