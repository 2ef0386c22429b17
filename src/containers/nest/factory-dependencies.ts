// What Nest asks for when it calls a factory.
import ts from 'typescript';
import { ALWAYS, NEVER } from '../../conditions/condition';
import { Closure, getProperty, itemsOf, Obj, type Runtime, truthy, unread, type Value } from '../../evaluator';
import { noteRead } from '../../project/reads';
import { K, parametersOf } from '../../project/syntax';
import { dependenciesFor, type Dependency } from './dependencies';
import { entriesIn } from './values';

export function factoryDependencies(rt: Runtime, inject: Value, factory: Value, fallback: ts.Node): Dependency[] {
  const parameters = factory instanceof Closure ? parametersOf(factory.node) : [];
  const items = itemsOf(rt, inject);
  const certain = items.findIndex(({ when, many }) => many === true || when !== ALWAYS);
  const injected = items.flatMap((each, index) => {
    const receiver =
      (certain < 0 || index < certain) && !parameters[index]?.dotDotDotToken ? parameters[index] : undefined;
    const shape = { place: each.node ?? fallback, written: each.node, receiver };
    return entriesIn(rt, [each]).flatMap(({ value, when }) => {
      const isWrapped =
        value instanceof Obj && value.props.has('token') && getProperty(rt, value, 'optional') !== undefined;
      const optional = isWrapped && truthy(rt, getProperty(rt, value, 'optional')) !== NEVER;
      return dependenciesFor(rt, isWrapped ? getProperty(rt, value, 'token') : value, { ...shape, optional }, when);
    });
  });
  const unfilled =
    certain < 0 && factory instanceof Closure && rt.project.owns(factory.node) ? parameters.slice(items.length) : [];
  return [...injected, ...unfilled.filter(needsArgument).map(unfilledDependency)];
}

function unfilledDependency(place: ts.ParameterDeclaration): Dependency {
  const lost = (): { text: string } => ({ text: 'The `inject` list has no element for this parameter.' });
  const token = unread('`inject` has no element for it', place);
  return { token, when: ALWAYS, place, receiver: place, optional: true, lazy: false, isUnfilled: true, lost };
}

/** Its type rules out `undefined`, and the factory uses it without ever testing it. */
function needsArgument({
  name,
  type,
  initializer,
  questionToken,
  dotDotDotToken,
  parent,
}: ts.ParameterDeclaration): boolean {
  if (
    !type ||
    initializer ||
    questionToken ||
    dotDotDotToken ||
    /\b(any|unknown|undefined|void)\b/.test(type.getText())
  )
    return false;
  if (!ts.isIdentifier(name)) return true;
  const uses: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    const isName =
      (node.parent as { name?: ts.Node }).name === node && node.parent.kind !== K.ShorthandPropertyAssignment;
    if (ts.isIdentifier(node) && node.text === name.text && !isName) uses.push(node.parent);
    ts.forEachChild(node, visit);
  };
  visit(noteRead(parent));
  return uses.length > 0 && !uses.some((use) => TESTS.has(use.kind) || ts.isOptionalChain(use));
}

const TESTS = new Set([
  K.IfStatement,
  K.ConditionalExpression,
  K.BinaryExpression,
  K.PrefixUnaryExpression,
  K.TypeOfExpression,
]);
