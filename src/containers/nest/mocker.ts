// The tokens that the function given to `useMocker` serves. It is not run, so it cannot change anything.
import ts from 'typescript';
import {
  asToken,
  capturesOf,
  Choice,
  ClassValue,
  Closure,
  evaluate,
  localDeclaration,
  type Runtime,
  type Single,
  Unknown,
  type Value,
} from '../../evaluator';
import { hasModifier, K, parametersOf, unwrap } from '../../project/syntax';
import { testsAround } from '../shared/reaching';

type TokenTest = (token: Single) => boolean;

const ANY: TokenTest = () => true;

/** Nest throws where the mocker gives nothing. What it compares a token with is read now, as a part of the running file. */
export function servedBy(rt: Runtime, mocker: Value): TokenTest {
  if (!(mocker instanceof Closure) || !rt.project.owns(mocker.node)) return ANY;
  const { node: fn, scope } = mocker;
  const { results, assigned, mutated, thinned, filled } = capturesOf(fn);
  const writes = [assigned, mutated, thinned, filled].some(({ length }) => length > 0);
  if (writes || fn.asteriskToken || hasModifier(fn, K.AsyncKeyword) || mocker.unreadDecorator) return ANY;

  const [given] = parametersOf(fn);
  const isToken = (node: ts.Node): boolean =>
    given !== undefined && !given.dotDotDotToken && ts.isIdentifier(node) && localDeclaration(fn, node) === given;
  const isConstant = (node: ts.Node): boolean =>
    ts.isPropertyAccessExpression(node)
      ? isConstant(node.expression)
      : ts.isStringLiteralLike(node) || (ts.isIdentifier(node) && !localDeclaration(fn, node));
  /** The tokens for which a test may have an outcome. */
  const passing = (written: ts.Expression, outcome: boolean): TokenTest => {
    const test = unwrap(written);
    if (!ts.isBinaryExpression(test)) return ANY;
    const { kind } = test.operatorToken;
    const [left, right] = [unwrap(test.left), unwrap(test.right)];
    if (kind === K.AmpersandAmpersandToken || kind === K.BarBarToken) {
      const [one, other] = [passing(left, outcome), passing(right, outcome)];
      const needsOne = outcome === (kind === K.BarBarToken);
      return (token) => (needsOne ? one(token) || other(token) : one(token) && other(token));
    }
    if ((kind !== K.EqualsEqualsEqualsToken && kind !== K.ExclamationEqualsEqualsToken) || !isConstant(right))
      return ANY;
    const isTypeTest = ts.isTypeOfExpression(left);
    const value = isToken(isTypeTest ? left.expression : left) ? asToken(rt, evaluate(rt, right, scope)) : undefined;
    if (value === undefined || value instanceof Unknown || value instanceof Choice) return ANY;
    const wantsSame = outcome === (kind === K.EqualsEqualsEqualsToken);
    return (token) => {
      const type = token instanceof ClassValue ? 'function' : typeof token;
      return type === 'object' || ((isTypeTest ? type : token) === value) === wantsSame;
    };
  };
  const ways = results
    .flatMap(mocksAmong)
    .map((mock) =>
      testsAround(mock, fn).flatMap(({ test, outcome }) =>
        outcome === 'truthy' || outcome === 'falsy' ? passing(test, outcome === 'truthy') : [],
      ),
    );
  return (token) => ways.some((tests) => tests.every((passes) => passes(token)));
}

/** The branches of a result that may be something. */
function mocksAmong(result: ts.Expression): ts.Expression[] {
  const node = unwrap(result);
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(mocksAmong);
  return node.kind === K.NullKeyword || (ts.isIdentifier(node) && node.text === 'undefined') ? [] : [node];
}
