// Most of a program is libraries' declarations that no verdict needs, and parsing and binding them takes time.
// Such a file enters the program as an outline: its imports and its names. The rest is read when the checker asks.
import ts from 'typescript';
import { addTo } from '../../project/collections';
import { bindSourceFile, type BoundFile, type Parse, parser } from './parser';
import { adopt, type Bound, placeholder } from './placeholders';
import { outsideBraces, statementsIn, withoutComments } from './statements';

const DECLARATIONS = /\/node_modules\/.*\.d\.[cm]?ts$/;
/** `import A = B.C` does not make a module. */
const MODULE_SYNTAX = /^(export\b|import\b(?!\s+[\w$]+\s*=))/m;
/** What has an effect without being imported, or is resolved in a way of its own. */
const NEEDS_PARSING = /declare\s+(global|module)|export\s+as\s+namespace|resolution-mode|require\(/;
const ADDS_GLOBALS = /\bglobal\s*\{|resolution-mode/;
/** What looks like a specifier may lie between two strings, as in `'from' | 'to'`, so it is not consumed. */
const SPECIFIERS = /\b(?:from\s*|import\s*(\(\s*)?|(require\())(?=("[^"\n]+"|'[^'\n]+'))/g;

/** Undefined where the file has to be parsed as usual. */
export function parseLazily(
  fileName: string,
  how: ts.ScriptTarget | ts.CreateSourceFileOptions,
  options: ts.CompilerOptions,
): ts.SourceFile | undefined {
  const text = bindSourceFile && DECLARATIONS.test(fileName) ? ts.sys.readFile(fileName) : undefined;
  if (text === undefined) return undefined;
  const code = withoutComments(text);
  const parse = parser(fileName, how, options);
  if (code === undefined) return parse(text);
  if (!isSurelyModule(code)) return outlineScript(referencesIn(text), code, parse) ?? parse(text);
  return NEEDS_PARSING.test(code) ? parse(text) : outlineModule(referencesIn(text), code, parse);
}

/** The body of a namespace may have exports too, and need not be indented. */
function isSurelyModule(code: string): boolean {
  const at = code.search(MODULE_SYNTAX);
  return at >= 0 && outsideBraces(code.slice(0, at)) !== undefined;
}

/** The directives that count, which are those above all code. */
function referencesIn(text: string): string {
  const comments = text.includes('<reference') ? (ts.getLeadingCommentRanges(text, 0) ?? []) : [];
  return comments.map(({ pos, end }) => (text.startsWith('///', pos) ? `${text.slice(pos, end)}\n` : '')).join('');
}

/** Statements that make a program load all that some code imports. */
function importsIn(code: string): string {
  const statements = [...code.matchAll(SPECIFIERS)].map(([, isType, isRequired, specifier = ''], index) => {
    if (isType) return `type T${index} = import(${specifier});`;
    return isRequired ? `import T${index} = require(${specifier});` : `import ${specifier};`;
  });
  return statements.join('');
}

/** A file of globals, such as `lib.dom.d.ts`. Each name's declarations are parsed on their own. */
function outlineScript(references: string, code: string, parse: Parse): BoundFile | undefined {
  const statements = statementsIn(code);
  if (!statements || statements.some(({ text }) => /^(import|export)\b/.test(text))) return undefined;
  const byName = new Map<string | undefined, string[]>();
  for (const { name, text } of statements) addTo(byName, name, text);
  const atOnce: string[] = [];
  const later = new Map<string, string>();
  for (const [name, texts] of byName) {
    const text = texts.join('\n');
    if (name === undefined || ADDS_GLOBALS.test(text)) atOnce.push(text);
    else later.set(name, text);
  }
  const imports = importsIn([...later.values()].join('\n'));
  const outline = parse(`${references}${atOnce.join('\n')}\n${imports && `declare module ':imports' {${imports}}`}`);
  const { locals } = outline;
  if (!locals || [...later.keys()].some((name) => locals.has(name))) return undefined;
  for (const [name, text] of later) {
    const symbol = placeholder(name, () => {
      adopt(symbol, parse(text, outline).locals?.get(name));
    });
    locals.set(name, symbol);
  }
  return outline;
}

/** A module is parsed whole, once one of its exports is looked into. `export *` needs only their names. */
function outlineModule(references: string, code: string, parse: Parse): BoundFile | undefined {
  const outline = parse(`${references}${importsIn(code)}export {};`);
  const { symbol } = outline;
  if (!symbol) return undefined;
  const exports = new Map<string, Bound>();
  const fill = (): void => {
    const whole = parse(code, outline);
    const real = whole.symbol?.exports;
    for (const [name, standIn] of exports) adopt(standIn, real?.get(name));
    for (const [name, each] of real ?? []) if (!exports.has(name)) exports.set(name, each);
    for (const each of exports.values()) each.parent = symbol;
    whole.symbol = symbol;
  };
  const listExports = (): Bound['exports'] => {
    Object.defineProperty(symbol, 'exports', { value: exports, writable: true });
    const names = exportedNames(code);
    if (!names) fill();
    for (const name of names ?? []) exports.set(name, placeholder(name, fill));
    return exports;
  };
  Object.defineProperty(symbol, 'exports', { get: listExports, configurable: true });
  return outline;
}

/** Undefined unless each export is a plain declaration. */
function exportedNames(code: string): string[] | undefined {
  const statements = statementsIn(code)?.filter(({ text }) => !/^(import |export \{\};)/.test(text));
  // Without `export {}`, a declaration file exports all that it declares.
  const exported = /^export \{\};/m.test(code)
    ? statements?.filter(({ text }) => text.startsWith('export'))
    : statements;
  const names = exported?.map(({ name }) => name);
  return names?.every((name) => name !== undefined) ? names : undefined;
}
