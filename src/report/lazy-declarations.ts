// Most of a program is libraries' declarations that no verdict needs, and parsing and binding them takes time.
// Such a file enters the program as its imports alone. The rest is read when the checker first asks for its exports.
import ts from 'typescript';

type Bind = (file: ts.SourceFile, options: ts.CompilerOptions) => void;
type BoundFile = ts.SourceFile & { symbol?: ts.Symbol };

// Not public. Where a compiler lacks it, every file is parsed at once.
const { bindSourceFile } = ts as { bindSourceFile?: Bind };

const DECLARATIONS = /\/node_modules\/.*\.d\.[cm]?ts$/;
const IS_MODULE = /^(import|export)\s/m;
/** What has an effect without being imported, or is resolved in a way of its own. */
const NEEDS_PARSING = /declare\s+(global|module)|export\s+as\s+namespace|resolution-mode|require\(/;
const REFERENCES = /^\/\/\/\s*<reference.*\n/gm;
const COMMENTS = /^\s*\/\*[^]*?\*\//gm;
const SPECIFIERS = /\b(?:from|import)\s*(\(\s*)?(["'][^"'\n]+["'])/g;
const ON_DEMAND = ['exports', 'declarations', 'valueDeclaration'] as const;
/** What a program notes on a file, and the checker reads back from it. */
const PROGRAM_FIELDS = ['path', 'resolvedPath', 'originalFileName', 'packageJsonScope'];

/** Undefined where the file has to be parsed as usual. */
export function parseLazily(
  fileName: string,
  how: ts.ScriptTarget | ts.CreateSourceFileOptions,
  options: ts.CompilerOptions,
): ts.SourceFile | undefined {
  const text = bindSourceFile && DECLARATIONS.test(fileName) ? ts.sys.readFile(fileName) : undefined;
  if (!bindSourceFile || text === undefined) return undefined;
  const code = text.replace(COMMENTS, '');
  if (!IS_MODULE.test(code) || NEEDS_PARSING.test(code)) return ts.createSourceFile(fileName, text, how);

  const imports = [...code.matchAll(SPECIFIERS)].map(([, isType, specifier = ''], index) =>
    isType ? `type T${index} = import(${specifier});` : `import ${specifier};`,
  );
  const references = code.match(REFERENCES) ?? [];
  const outline: BoundFile = ts.createSourceFile(fileName, `${references.join('')}${imports.join('')}export {};`, how);
  bindSourceFile(outline, options);
  const { symbol } = outline;
  if (!symbol) return undefined;
  const complete = (): void => {
    const whole: BoundFile = ts.createSourceFile(fileName, text, how);
    for (const field of PROGRAM_FIELDS) Reflect.set(whole, field, Reflect.get(outline, field));
    bindSourceFile(whole, options);
    for (const key of ON_DEMAND) Object.defineProperty(symbol, key, { value: whole.symbol?.[key], writable: true });
    whole.symbol = symbol;
  };
  for (const key of ON_DEMAND)
    Object.defineProperty(symbol, key, { get: () => (complete(), symbol[key]), configurable: true });
  return outline;
}
