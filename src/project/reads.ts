// What analyses have made use of, so that an edit to anything else needs no new one.
// Whoever looks into a function's body in any way has to note that here, or go through `Project`'s searches.
import ts from 'typescript';

const whole = new WeakSet<ts.Node>();
const inPart = new WeakSet<ts.Node>();
let notesMade = 0;

/** Notes that some code was run, or that its syntax was taken into account. Gives it back. */
export function noteRead<N extends ts.Node>(code: N): N {
  if (whole.has(code)) return code;
  whole.add(code);
  notesMade++;
  ts.findAncestor(code, (each) => inPart.has(each) || (inPart.add(each), false));
  return code;
}

export class Reads {
  /** The names whose calls were looked for. */
  readonly calls = new Set<string>();
  /** What files' texts were searched for. */
  readonly patterns = new Set<string | RegExp>();
  /** The names that were looked for among files' exports or declarations. */
  readonly names = new Set<string>();
  /** Those that were read from a whole module. They may be computed, and so written nowhere. */
  readonly keys = new Set<string>();
  /** Whether some file's exports were gone through, rather than read by name. */
  listsExports = false;

  /** Grows whenever more is read. */
  get extent(): number {
    return notesMade + this.calls.size + this.patterns.size + this.names.size + Number(this.listsExports);
  }

  /** Whether some code was read, or would have been found by a search. */
  covers(code: ts.Node): boolean {
    const text = code.getText();
    return (
      inPart.has(code) ||
      ts.findAncestor(code, (each) => whole.has(each)) !== undefined ||
      [...this.patterns].some((pattern) => matches(text, pattern))
    );
  }

  /** Whether a search finds only one of two texts, which a comment is enough for. */
  tellsApart(one: string, other: string): boolean {
    return [...this.patterns].some((pattern) => matches(one, pattern) !== matches(other, pattern));
  }
}

export function matches(text: string, pattern: string | RegExp): boolean {
  return typeof pattern === 'string' ? text.includes(pattern) : pattern.test(text);
}
