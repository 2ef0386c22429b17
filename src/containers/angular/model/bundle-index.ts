// Finds the top-level statements of a flat ES module by its layout, so that only those in use have to be parsed.
import type ts from 'typescript';
import { addTo, cached } from '../../../project/collections';
import type { LibraryFile } from '../../../project/library-files';
import { parseJavaScript } from '../../../project/parse-library';

// Angular's `ɵ` is escaped, since one such letter would make Node keep the whole bundle as two-byte text.
const STATEMENT_START = /^(?:\/\*.*?\*\/ *)?([\w$\u0275(].{0,100})/gm;
const DECLARATION = /^(export )?(?:async )?(?:function\*?|class|const|let|var) +([\w$\u0275]+)/;
const IMPORT_OR_EXPORT = /^(?:import[ {*'"]|export *[{*])/;
/** `Name.member = ...`, `Name = ...`, and the function that fills an enum. */
const ADDITION = /^(?:([\w$\u0275]+)(?:\.| = )|\(function \(([\w$\u0275]+)\))/;
/** A template literal or a comment may hold this many lines that look like statements. */
const MAX_FALSE_STARTS = 64;

export class BundleIndex {
  /** The file's imports and export lists. */
  readonly header: ts.SourceFile;
  /** Names that are exported where they are declared. */
  readonly exported = new Set<string>();
  private readonly starts: number[] = [];
  private readonly declarations = new Map<string, number[]>();
  private readonly additions = new Map<string, number[]>();
  private readonly parsed = new Map<number, ts.Statement | undefined>();

  constructor(private readonly file: LibraryFile) {
    const links: number[] = [];
    for (const { index, 1: line = '' } of file.text.matchAll(STATEMENT_START)) {
      const at = this.starts.push(index) - 1;
      const [, isExported, declared] = DECLARATION.exec(line) ?? [];
      if (declared) {
        addTo(this.declarations, declared, at);
        if (isExported) this.exported.add(declared);
      } else if (IMPORT_OR_EXPORT.test(line)) {
        links.push(at);
      } else {
        const [, target, filled] = ADDITION.exec(line) ?? [];
        const name = target ?? filled;
        if (name && !line.includes('__decorate(')) addTo(this.additions, name, at);
      }
    }
    this.header = parseJavaScript(file.fileName, links.map((at) => this.textOf(at, 1)).join(''));
  }

  /** The statement that declares a name and those that add to it. Empty if the file declares no such name. */
  statementsFor(name: string): ts.Statement[] {
    const parseAll = (places: readonly number[] = []): ts.Statement[] =>
      places.flatMap((at) => cached(this.parsed, at, () => this.statementAt(at)) ?? []);
    const [declaration] = parseAll(this.declarations.get(name));
    return declaration ? [declaration, ...parseAll(this.additions.get(name))] : [];
  }

  private statementAt(at: number): ts.Statement | undefined {
    for (let count = 1; count <= MAX_FALSE_STARTS; count *= 2) {
      const source = parseJavaScript(this.file.fileName, this.textOf(at, count));
      const [first] = source.statements;
      const { parseDiagnostics = [] } = source as { parseDiagnostics?: readonly ts.DiagnosticWithLocation[] };
      if (!first || parseDiagnostics.some(({ start }) => start <= first.end)) continue;
      // Messages name the line in the whole file.
      source.getLineAndCharacterOfPosition = (position) => this.lineAndCharacterOf((this.starts[at] ?? 0) + position);
      return first;
    }
    return undefined;
  }

  private lineAndCharacterOf(position: number): ts.LineAndCharacter {
    const lines = this.file.text.slice(0, position).split('\n');
    return { line: lines.length - 1, character: lines.at(-1)?.length ?? 0 };
  }

  private textOf(at: number, count: number): string {
    return this.file.text.slice(this.starts[at], this.starts[at + count]);
  }
}
