import ts from 'typescript';
import { isFunctionNode } from '../../project/syntax';

const ASSERTS_FAILURE = /^(expect|throws|rejects)$/;
const FAILURE_MATCHERS = /\.(rejects|toThrow\w*|throw|rejected\w*)\b/;

/** Whether the code is ready for a call to fail: it catches the error, or a test expects it. */
export function isFailureExpected(call: ts.Node): boolean {
  let inSameFunction = true;
  for (let node = call; !ts.isSourceFile(node); node = node.parent) {
    const { parent } = node;
    if (inSameFunction && ts.isTryStatement(parent) && parent.tryBlock === node && recovers(parent.catchClause))
      return true;
    if (inSameFunction && node === call && ts.isPropertyAccessExpression(parent) && parent.name.text === 'catch')
      return true;
    if (ts.isCallExpression(parent) && parent.expression !== node && assertsFailure(parent)) return true;
    if (isFunctionNode(node)) inSameFunction = false;
  }
  return false;
}

// A handler that always rethrows or exits leaves the failure a failure.
function recovers(clause: ts.CatchClause | undefined): boolean {
  const ends = (statement: ts.Statement): boolean =>
    ts.isThrowStatement(statement) || statement.getText().startsWith('process.exit');
  return clause !== undefined && !clause.block.statements.some(ends);
}

function assertsFailure(call: ts.CallExpression): boolean {
  const callee = ts.isPropertyAccessExpression(call.expression) ? call.expression.name : call.expression;
  if (!ts.isIdentifier(callee) || !ASSERTS_FAILURE.test(callee.text)) return false;
  const statement = ts.findAncestor(call, ts.isStatement);
  return (
    callee.text !== 'expect' || FAILURE_MATCHERS.test(statement?.getText().slice(call.end - statement.getStart()) ?? '')
  );
}
