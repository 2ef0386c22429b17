// A file as ESLint's syntax tree with nothing in it but the comments.
import type * as eslint from 'eslint';
import { createRequire } from 'node:module';
import type * as tsApiUtils from 'ts-api-utils';
import ts from 'typescript';

// Most runs do not need the package.
const load = createRequire(__filename);

export function treeOfComments(file: ts.SourceFile): eslint.AST.Program {
  const comments: eslint.AST.Program['comments'] = [];
  (load('ts-api-utils') as typeof tsApiUtils).forEachComment(file, (text, { kind, pos, end }) => {
    const isLine = kind === ts.SyntaxKind.SingleLineCommentTrivia;
    const value = text.slice(pos + 2, isLine ? end : end - 2);
    comments.push({ type: isLine ? 'Line' : 'Block', value, ...locate(file, pos, end) });
  });
  return { type: 'Program', sourceType: 'module', body: [], tokens: [], comments, ...locate(file, 0, file.end) };
}

export function locate(file: ts.SourceFile, start: number, end: number): Pick<eslint.AST.Token, 'range' | 'loc'> {
  const at = (offset: number): { line: number; column: number } => {
    const { line, character } = file.getLineAndCharacterOfPosition(offset);
    return { line: line + 1, column: character };
  };
  return { range: [start, end], loc: { start: at(start), end: at(end) } };
}
