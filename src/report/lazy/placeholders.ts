// Symbols that stand in the checker's tables before their declarations are parsed. This uses fields that are not public.
import ts from 'typescript';

type Table = Map<string, Bound>;

/** A symbol or a node, with what the binder leaves on it. */
export interface Bound {
  id?: number;
  mergeId?: number;
  symbol?: Bound;
  localSymbol?: Bound;
  exportSymbol?: Bound;
  parent?: unknown;
  declarations?: Bound[];
  locals?: Table;
  members?: Table;
  exports?: Table | undefined;
}

const FILLED_FIELDS = ['flags', 'declarations', 'valueDeclaration', 'parent', 'members', 'exports'];
const FILL = Symbol('fill');

class Placeholder {
  id = 0;
  mergeId = 0;
  [FILL]: () => void;

  constructor(
    readonly escapedName: string,
    fill: () => void,
  ) {
    this[FILL] = fill;
  }

  get name(): string {
    return this.escapedName;
  }
}

for (const field of FILLED_FIELDS) {
  Object.defineProperty(Placeholder.prototype, field, {
    get(this: Placeholder): unknown {
      this[FILL]();
      return Reflect.get(this, field);
    },
  });
}

/** `fill` runs when the checker first looks into the symbol, and has to `adopt` the real one. */
export function placeholder(name: string, fill: () => void): Bound {
  return new Placeholder(name, fill);
}

/** Turns a placeholder into the real symbol, since the checker may hold on to it already. */
export function adopt(standIn: Bound, real: Bound | undefined): void {
  const { id, mergeId } = standIn;
  Object.setPrototypeOf(standIn, Object.getPrototypeOf(real ?? {}) as object);
  Object.assign(standIn, real ?? { flags: ts.SymbolFlags.None }, { id, mergeId });
  for (const declaration of real?.declarations ?? []) {
    declaration.symbol = standIn;
    if (declaration.localSymbol) declaration.localSymbol.exportSymbol = standIn;
  }
  for (const table of [real?.members, real?.exports]) for (const part of table?.values() ?? []) part.parent = standIn;
}
