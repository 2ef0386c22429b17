// Most of a library's text is the bodies of methods that wiring never calls, so each is parsed when it is first read.
import ts from 'typescript';

const SKIP_JSDOC = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: 1 };
/** A method of a top-level class as `tsc` lays it out: its head, and the lines of a body that is worth putting off. */
const METHOD =
  /^( {4}(?:static )?(?:async )?(?!(?:constructor|function)\()[\w$]+\(.*\) \{)((?:\n(?: {8}.*)?){3,}\n {4})\}$/gm;

/** Helpers that `tsc` writes into each file. The evaluator has its own, and goes by the name. */
const HELPER =
  /^(var (__(?:decorate|metadata|param|awaiter|exportStar|importDefault)) = )\(this && this\.\2\) \|\| function ?\(.*(?:\n {4}.*)+\n\}(?=;$)/gm;

export function parseJavaScript(fileName: string, text: string): ts.SourceFile {
  const source = ts.createSourceFile(fileName, text, SKIP_JSDOC, false, ts.ScriptKind.JS);
  setParents(source);
  return source;
}

// The compiler's own way queues every token too, which shows in a profile.
function setParents(source: ts.SourceFile): void {
  const pending: ts.Node[] = [];
  let parent: ts.Node | undefined = source;
  const adopt = (child: ts.Node): void => {
    (child as { parent: ts.Node | undefined }).parent = parent;
    if (child.kind > ts.SyntaxKind.LastToken) pending.push(child);
  };
  for (; parent; parent = pending.pop()) ts.forEachChild(parent, adopt);
}

export function parseLibrary(fileName: string, text: string): ts.SourceFile {
  const methods: { readonly start: number; readonly end: number }[] = [];
  const withoutHelpers = text.replace(HELPER, (whole, head: string) => `${head}0`.padEnd(whole.length));
  const outline = withoutHelpers.replace(METHOD, (whole: string, head: string, lines: string, start: number) => {
    if (!isOneBody(lines)) return whole;
    methods.push({ start, end: start + whole.length });
    return `${head}${' '.repeat(lines.length)}}`;
  });
  const source = parseJavaScript(fileName, outline);
  source.text = text;
  for (const { start, end } of methods) {
    const method = methodEndingAt(source, end);
    // What looks like a method may lie in a template or a comment.
    if (!method) return parseJavaScript(fileName, text);
    let body: ts.Block | undefined;
    Object.defineProperty(method, 'body', { get: () => (body ??= parseBody(method, start)) });
  }
  return source;
}

/** False where the lines may end inside a comment or a template, or the body may end before them. */
function isOneBody(lines: string): boolean {
  if (lines.lastIndexOf('/*') > lines.lastIndexOf('*/')) return false;
  let [depth, backticks] = [0, 0];
  for (const mark of lines.match(/[{}`]/g) ?? []) {
    if (mark === '`') backticks++;
    else if ((depth += mark === '{' ? 1 : -1) < 0) return false;
  }
  return depth === 0 && backticks % 2 === 0;
}

function methodEndingAt(node: ts.Node, end: number): ts.MethodDeclaration | undefined {
  if (ts.isMethodDeclaration(node) && node.end === end) return node;
  return ts.forEachChild(node, (child) =>
    child.pos < end && end <= child.end ? methodEndingAt(child, end) : undefined,
  );
}

/** The padding gives its nodes the positions that they have in the file. */
function parseBody(method: ts.MethodDeclaration, start: number): ts.Block | undefined {
  const { fileName, text } = method.getSourceFile();
  const alone = parseJavaScript(fileName, `${'class _{'.padEnd(start)}${text.slice(start, method.end)}}`);
  const body = methodEndingAt(alone, method.end)?.body;
  return body && Object.assign(body, { parent: method });
}
