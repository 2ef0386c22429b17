// Code that injects only what its caller has not passed, and so may never run outside a context.
import ts from 'typescript';
import { noteRead } from '../../project/reads';
import { enclosingFunction, K } from '../../project/syntax';

const REPLACES_CONTEXT = /injector|destroyRef/i;
const SHORT_CIRCUITS = new Set([
  K.QuestionQuestionToken,
  K.QuestionQuestionEqualsToken,
  K.BarBarToken,
  K.BarBarEqualsToken,
  K.AmpersandAmpersandToken,
]);

/** Whether a node is a parameter's default, or runs only after a test of an optional parameter or an injector. */
export function isFallback(node: ts.Node): boolean {
  const fn = enclosingFunction(node);
  if (!fn) return false;
  noteRead(fn);
  const optional = fn.parameters
    .filter((each) => each.questionToken ?? each.initializer)
    .map(({ name }) => name.getText());
  const decides = (test: ts.Node): boolean =>
    test
      .getText()
      .split(/[^\w$]+/)
      .some((word) => optional.includes(word) || REPLACES_CONTEXT.test(word));
  for (let each = node; each !== fn; each = each.parent) {
    const isDefault = ts.isParameter(each) || ts.isBindingElement(each);
    if (isDefault || testsBefore(each).some(decides)) return true;
  }
  return false;
}

/** The tests by which a node's parent may pass it over. */
function testsBefore(node: ts.Node): ts.Node[] {
  const { parent } = node;
  let tests: ts.Node[] = [];
  if (ts.isIfStatement(parent)) tests = [parent.expression];
  else if (ts.isConditionalExpression(parent)) tests = [parent.condition];
  else if (ts.isBinaryExpression(parent) && SHORT_CIRCUITS.has(parent.operatorToken.kind)) tests = [parent.left];
  else if (ts.isBlock(parent)) tests = parent.statements.filter(isEarlyReturn).map(({ expression }) => expression);
  return tests.filter(({ end }) => end <= node.pos);
}

function isEarlyReturn(statement: ts.Statement): statement is ts.IfStatement {
  if (!ts.isIfStatement(statement)) return false;
  const branch = statement.thenStatement;
  return (ts.isBlock(branch) ? branch.statements : [branch]).some(ts.isReturnStatement);
}
