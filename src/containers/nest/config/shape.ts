import { lazily } from '../../../project/collections';

/** The keys that a schema or a loaded value declares. Members are worked out only as far as a read goes. */
export interface Shape {
  readonly members: ReadonlyMap<string, () => Shape>;
  /** A part could not be read, so it may have any other key too. */
  readonly isOpen: boolean;
}

export const EMPTY: Shape = { members: new Map(), isOpen: false };
export const OPEN: Shape = { members: new Map(), isOpen: true };

const MAX_LISTED_DEPTH = 5;

export function shapeWith(members: Iterable<readonly [string, () => Shape]>): Shape {
  return { members: new Map([...members].map(([key, compute]) => [key, lazily(compute)])), isOpen: false };
}

export function merged(shapes: readonly Shape[]): Shape {
  const keys = new Set(shapes.flatMap(({ members }) => [...members.keys()]));
  const memberOf = (key: string): Shape => merged(shapes.flatMap(({ members }) => members.get(key)?.() ?? []));
  const { members } = shapeWith([...keys].map((key) => [key, () => memberOf(key)]));
  return { members, isOpen: shapes.some(({ isOpen }) => isOpen) };
}

export function closed({ members }: Shape): Shape {
  return { members, isOpen: false };
}

function segmentsOf(path: string): string[] {
  return path.match(/[^.[\]'"]+/g) ?? [path];
}

/** A shape that holds another under a path such as `mail.smtp`. */
export function nested(path: string, inner: Shape): Shape {
  return segmentsOf(path).reduceRight((shape, key) => shapeWith([[key, () => shape]]), inner);
}

/** Whether a path such as `database.hosts[0]` is declared, or might be. */
export function declares(shape: Shape, path: string): boolean {
  let current: Shape | undefined = shape;
  for (const key of shape.members.has(path) ? [path] : segmentsOf(path)) {
    if (current.isOpen) return true;
    current = current.members.get(key)?.();
    if (!current) return false;
  }
  return true;
}

/** The declared paths that have no more segments than a given one. */
export function pathsLike(shape: Shape, path: string): string[] {
  const list = ({ members }: Shape, depth: number): string[] =>
    [...members].flatMap(([key, member]) =>
      depth > 1 ? [key, ...list(member(), depth - 1).map((rest) => `${key}.${rest}`)] : key,
    );
  return list(shape, Math.min(segmentsOf(path).length, MAX_LISTED_DEPTH));
}
