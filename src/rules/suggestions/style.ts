// How a file is written, so that new code looks like the rest.
import ts from 'typescript';
import { shapeOf } from '../../project/module-shape';

export function lineEndOf({ text }: ts.SourceFile): string {
  return /\r?\n/.exec(text)?.[0] ?? '\n';
}

export function quoteOf(file: ts.SourceFile): string {
  const [specifier] = shapeOf(file).specifiers.values();
  const firstString = (node: ts.Node): ts.Node | undefined =>
    ts.isStringLiteral(node) ? node : ts.forEachChild(node, firstString);
  return (specifier ?? firstString(file))?.getText().charAt(0) ?? "'";
}

export function quoted(text: string, quote: string): string {
  const escaped = JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll(quote, `\\${quote}`);
  return quote + (quote === '`' ? escaped.replaceAll('${', '\\${') : escaped) + quote;
}

export function semicolonOf(file: ts.SourceFile): string {
  const firstSimple = (node: ts.Node): ts.Node | undefined =>
    ts.isImportDeclaration(node) ||
    ts.isVariableStatement(node) ||
    ts.isExpressionStatement(node) ||
    ts.isReturnStatement(node)
      ? node
      : ts.forEachChild(node, firstSimple);
  return firstSimple(file)?.getText().endsWith(';') === false ? '' : ';';
}

/** The part of its first line that comes before a node. */
function lineBefore(node: ts.Node): string {
  const { text } = node.getSourceFile();
  const start = node.getStart();
  return text.slice(text.lastIndexOf('\n', start - 1) + 1, start);
}

export function startsLine(node: ts.Node): boolean {
  return lineBefore(node).trim() === '';
}

/** What goes between a node and a new one like it: a new line where it has its own, or else a space. */
export function gapBefore(node: ts.Node): string {
  const indent = /^[ \t]*/.exec(lineBefore(node))?.[0] ?? '';
  return startsLine(node) ? lineEndOf(node.getSourceFile()) + indent : ' ';
}

/** Where a node starts, with the comments on the lines right above it. */
export function startWithComments(node: ts.Node): number {
  const { text } = node.getSourceFile();
  return (ts.getLeadingCommentRanges(text, node.pos) ?? []).reduceRight(
    (start, { pos, end }) => (/^[ \t]*(\r?\n)?[ \t]*$/.test(text.slice(end, start)) ? pos : start),
    node.getStart(),
  );
}

/** The position after the comments that follow another on its line. */
export function afterComments({ text }: ts.SourceFile, position: number): number {
  return ts.getTrailingCommentRanges(text, position)?.at(-1)?.end ?? position;
}
