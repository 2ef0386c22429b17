import path from 'node:path';
import ts from 'typescript';
import { parseTsconfig } from '../../src/report/tsconfigs';

export interface Declarations {
  /** Declaration files by path relative to the entry's folder. */
  readonly files: ReadonlyMap<string, string>;
  /** The entry's named exports that exist at run time. */
  readonly values: readonly string[];
  /** Those that are types. */
  readonly types: readonly string[];
}

/** Declares the entry and only the files that its types mention. Checking the source is left to `npm run typecheck`. */
export function declare(entry: string, tsconfig: string): Declarations {
  const program = ts.createProgram([entry], {
    ...parseTsconfig(tsconfig).options,
    noCheck: true,
    noEmit: false,
    declaration: true,
    stripInternal: true,
    emitDeclarationOnly: true,
  });
  const files = new Map<string, string>();
  const reached = new Set([sourceFile(program, entry)]);
  for (const source of reached) {
    const text = declarationOf(program, source);
    files.set(path.relative(path.dirname(entry), source.fileName).replace(/\.ts$/, '.d.ts'), text);
    for (const imported of relativeImports(program, source, text)) reached.add(imported);
  }
  return { files, ...namedExports(program, sourceFile(program, entry)) };
}

function sourceFile(program: ts.Program, name: string): ts.SourceFile {
  const source = program.getSourceFile(name);
  if (!source) throw new Error(`Cannot find ${name}.`);
  return source;
}

function declarationOf(program: ts.Program, source: ts.SourceFile): string {
  let declaration: string | undefined;
  const { diagnostics } = program.emit(source, (_, text) => (declaration = text));
  if (declaration !== undefined) return declaration;
  const reasons = ts.formatDiagnostics(diagnostics, ts.createCompilerHost(program.getCompilerOptions()));
  throw new Error(`Cannot declare ${source.fileName}.\n${reasons}`);
}

function relativeImports(program: ts.Program, source: ts.SourceFile, declaration: string): ts.SourceFile[] {
  return ts
    .preProcessFile(declaration)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName }) => {
      const { resolvedModule } = ts.resolveModuleName(fileName, source.fileName, program.getCompilerOptions(), ts.sys);
      return sourceFile(program, resolvedModule?.resolvedFileName ?? fileName);
    });
}

function namedExports(program: ts.Program, source: ts.SourceFile): Pick<Declarations, 'values' | 'types'> {
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(source);
  if (!module) throw new Error(`${source.fileName} exports nothing.`);
  const isValue = (symbol: ts.Symbol) =>
    !symbol.declarations?.some((node) => ts.isTypeOnlyImportOrExportDeclaration(node)) &&
    ((symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol).flags & ts.SymbolFlags.Value) >
      0;
  const named = checker.getExportsOfModule(module).filter(({ name }) => name !== 'default');
  return {
    values: named.filter(isValue).map(({ name }) => name),
    types: named.filter((symbol) => !isValue(symbol)).map(({ name }) => name),
  };
}
