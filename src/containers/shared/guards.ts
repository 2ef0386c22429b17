import ts from 'typescript';
import { perNode } from '../../project/collections';
import { noteRead } from '../../project/reads';
import { contains, enclosingFunction, findAll, hasModifier, isFunctionNode, K } from '../../project/syntax';
import { identifiersIn } from './syntax';

const ASSERTS_FAILURE = /^(expect|throws|rejects)$/;
const LOGS_AN_ERROR = /\.(error|fatal)\b/;
const FAILURE_MATCHERS = /\.(rejects|toThrow\w*|throw|rejected\w*)\b/;
const NEGATED_MATCHERS = /\.not(\s*\.(to|be))*\s*\.(toThrow\w*\(\)|throw\(\)|rejected\b)/g;
const ENDS = /^(process\.exit|(return\s+)?Promise\.reject\()/;

const mayAssertFailure = perNode(({ text }: ts.SourceFile) =>
  /\.(rejects|toThrow|throw|rejected)|\b(throws|rejects)\(/.test(text),
);

/** Whether the code is ready for a call to fail: it catches the error, or a test expects it. */
export function isFailureExpected(call: ts.Node): boolean {
  return isGuarded(call, true);
}

/** The same for a promise. One that is returned fails only once the `try` has been left. */
export function isRejectionExpected(promise: ts.Node): boolean {
  return isGuarded(promise, !ts.isReturnStatement(promise.parent));
}

function isGuarded(call: ts.Node, isInReachOfTry: boolean): boolean {
  for (let node = call; !ts.isSourceFile(node); node = node.parent) {
    const { parent } = node;
    if (isInReachOfTry && ts.isTryStatement(parent) && parent.tryBlock === node && recovers(parent.catchClause))
      return true;
    if (node === call && recoversFromRejection(call)) return true;
    if (isAsserted(node) || ((node === call || isFunctionNode(node)) && isAssertedByName(node))) return true;
    if (isFunctionNode(node)) isInReachOfTry = false;
  }
  return false;
}

/** Every use of the variable that an expression initialises. None where other files may use it too. */
export function usesOfValue({ parent: variable }: ts.Node): ts.Node[] {
  if (!ts.isVariableDeclaration(variable) || !ts.isIdentifier(variable.name)) return [];
  const statement = variable.parent.parent;
  if (hasModifier(statement, K.ExportKeyword)) return [];
  const isUse = (name: ts.Node): boolean =>
    (name.parent as ts.NamedDeclaration).name !== name || ts.isShorthandPropertyAssignment(name.parent);
  return identifiersIn(noteRead(statement.parent), variable.name.text).filter(isUse);
}

// A handler that always rethrows or exits leaves the failure a failure.
function recovers(clause: ts.CatchClause | undefined): boolean {
  return clause !== undefined && !ends(clause.block);
}

function ends(code: ts.Node): boolean {
  if (!ts.isBlock(code)) return ts.isThrowStatement(code) || ENDS.test(code.getText());
  const last = code.statements.findIndex((statement) => !ts.isBlock(statement) && ends(statement));
  return last >= 0 && !code.statements.slice(0, last).some(mayGoOn);
}

/** As `if (error instanceof UnknownElementException) return;` does, before the rest is rethrown. */
function mayGoOn(statement: ts.Statement): boolean {
  const isLeft = (jump: ts.Node): boolean => {
    if (ts.isReturnStatement(jump)) return !ends(jump);
    const loop = ts.isContinueStatement(jump) && ts.findAncestor(jump, (each) => ts.isIterationStatement(each, false));
    return loop ? !contains(statement, loop) : false;
  };
  return findAll(statement).some((each) => isLeft(each) && enclosingFunction(each) === enclosingFunction(statement));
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

/** As in `const act = () => app.get(Mailer); expect(act).toThrow()`. */
function isAssertedByName(value: ts.Node): boolean {
  const uses =
    ts.isVariableDeclaration(value.parent) && mayAssertFailure(value.getSourceFile()) ? usesOfValue(value) : [];
  const isCalled = (use: ts.Node): boolean => ts.isCallExpression(use.parent) && use.parent.expression === use;
  return uses.length > 0 && uses.every((use) => isAsserted(isFunctionNode(value) && isCalled(use) ? use.parent : use));
}

/** Whether a node is the argument of an assertion that it fails. */
function isAsserted(node: ts.Node): boolean {
  const { parent: call } = node;
  if (!ts.isCallExpression(call) || call.expression === node) return false;
  const callee = ts.isPropertyAccessExpression(call.expression) ? call.expression.name : call.expression;
  if (!ts.isIdentifier(callee) || !ASSERTS_FAILURE.test(callee.text)) return false;
  if (callee.text !== 'expect') return true;
  const matchers = call.getSourceFile().text.slice(call.end, ts.findAncestor(call, ts.isStatement)?.end);
  return FAILURE_MATCHERS.test(matchers.replace(NEGATED_MATCHERS, ''));
}
