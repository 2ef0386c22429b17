import { evaluateFiles } from '../support/evaluate';
import type { Files } from '../support/project';
import { show } from '../support/show';

// Each file has two flags, and a function that cannot be read.
const PRELUDE = 'const { A, B } = process.env; declare function unread(...args: unknown[]): any;';

/** What the evaluator makes of an expression, as `show` writes it. Statements may come first, ended by `=>>`. */
export function evaluated(code: string, otherFiles: Files = {}): string {
  const source = code.includes('=>>')
    ? code.replace('=>>', '\nexport const result =')
    : `export const result = ${code}`;
  return show(evaluateFiles({ ...otherFiles, 'main.ts': `${PRELUDE}\n${source}` }).exported('result'));
}
