// Which roots `why` and `graph` show, and under what heading.
import type { Root } from '../graph/graph';
import { positionOf } from './positions';
import type { Position } from './report';

export interface RootHeading {
  readonly name: string;
  readonly kind: Root['kind'];
  readonly position: Position | undefined;
}

export function headingOf({ name, kind, place }: Root, base: string): RootHeading {
  return { name, kind, position: place && positionOf(place, base) };
}

/** The applications; where there is none, the open roots; failing those, the tests. Each once, across programs. */
export function mainRoots<T extends RootHeading>(roots: readonly T[]): T[] {
  const kind = (['application', 'open', 'test'] as const).find((each) => roots.some((root) => root.kind === each));
  return distinctRoots(roots.filter((root) => root.kind === kind));
}

/** Roots that differ only in where they start, as when one module is booted twice, count as one. */
export function distinctRoots<T extends RootHeading>(roots: readonly T[]): T[] {
  return [...new Map(roots.map((root) => [JSON.stringify({ ...root, position: undefined }), root])).values()];
}
