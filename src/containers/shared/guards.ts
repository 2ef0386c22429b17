import ts from 'typescript';
import { enclosingFunction, isFunctionNode } from '../../project/syntax';

const ASSERTS_FAILURE = /^(expect|throws|rejects)$/;
const LOGS_AN_ERROR = /\.(error|fatal)\b/;
const FAILURE_MATCHERS = /\.(rejects|toThrow\w*|throw|rejected\w*)\b/;

/** Whether the code is ready for a call to fail: it catches the error, or a test expects it. */
export function isFailureExpected(call: ts.Node): boolean {
  let inSameFunction = true;
  for (let node = call; !ts.isSourceFile(node); node = node.parent) {
    const { parent } = node;
    if (inSameFunction && ts.isTryStatement(parent) && parent.tryBlock === node && recovers(parent.catchClause))
      return true;
    if (node === call && recoversFromRejection(call)) return true;
    if (ts.isCallExpression(parent) && parent.expression !== node && assertsFailure(parent)) return true;
    if (isFunctionNode(node)) inSameFunction = false;
  }
  return false;
}

// A handler that always rethrows or exits leaves the failure a failure.
function recovers(clause: ts.CatchClause | undefined): boolean {
  return clause !== undefined && !ends(clause.block);
}

function ends(code: ts.Node): boolean {
  if (ts.isBlock(code)) return code.statements.some((statement) => !ts.isBlock(statement) && ends(statement));
  return ts.isThrowStatement(code) || code.getText().startsWith('process.exit');
}

function recoversFromRejection({ parent }: ts.Node): boolean {
  if (!ts.isPropertyAccessExpression(parent) || parent.name.text !== 'catch') return false;
  const handler = ts.isCallExpression(parent.parent) ? parent.parent.arguments[0] : undefined;
  if (!handler) return false;
  if (isFunctionNode(handler) && ends(handler.body)) return false;
  // A file that ends in `main().catch(console.error)` only tells why it could not start.
  const isLast = ts.findAncestor(parent, ts.isStatement) === parent.getSourceFile().statements.at(-1);
  return !(isLast && !enclosingFunction(parent) && LOGS_AN_ERROR.test(handler.getText()));
}

function assertsFailure(call: ts.CallExpression): boolean {
  const callee = ts.isPropertyAccessExpression(call.expression) ? call.expression.name : call.expression;
  if (!ts.isIdentifier(callee) || !ASSERTS_FAILURE.test(callee.text)) return false;
  const statement = ts.findAncestor(call, ts.isStatement);
  return (
    callee.text !== 'expect' || FAILURE_MATCHERS.test(statement?.getText().slice(call.end - statement.getStart()) ?? '')
  );
}
