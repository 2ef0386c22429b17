// Reads of keys from a container's own cradle. They are lookups, which reads of an injected cradle are not.
import ts from 'typescript';
import { evaluateAt, type Runtime, type Value } from '../../evaluator';
import type { Project } from '../../project/project';
import { ownersOfMember } from '../../project/receivers';
import { excerpt, unwrap } from '../../project/syntax';
import type { ApiUse } from '../shared/calls/api-calls';
import { isContainer } from './uses';

/** A key that is read from an object: a name, or the expression that computes it. */
export interface KeyRead {
  readonly node: ts.Node;
  readonly key: string | ts.Expression;
}

export function findCradleReads(project: Project): ApiUse[] {
  const files = project.files.filter((file) => !project.isTest(file));
  const mentionsOf = (name: string): ts.Identifier[] =>
    files.flatMap((file) => (file.text.includes(name) ? identifiersIn(file, name) : []));
  const parents = mentionsOf('cradle').map(({ parent }) => parent);
  const direct = [...new Set(parents)]
    .filter(ts.isPropertyAccessExpression)
    .filter((access) => access.name.text === 'cradle' && ownersOfMember(project, access).some(isContainer));
  const variables = [
    ...direct.map((access) => outermost(access).parent).filter(ts.isVariableDeclaration),
    ...parents.filter(ts.isBindingElement).filter((element) => takesCradle(project, element)),
  ];
  const indirect = variables.flatMap((variable) =>
    ts.isIdentifier(variable.name)
      ? mentionsOf(variable.name.text).filter((each) => project.types.symbolOf(each)?.valueDeclaration === variable)
      : [],
  );
  return [...direct, ...indirect].flatMap((receiver) =>
    keysReadFrom(receiver).map((read) => ({
      node: read.node,
      method: typeof read.key === 'string' ? `cradle.${read.key}` : `cradle[${excerpt(read.key)}]`,
      token: typeof read.key === 'string' ? undefined : read.key,
      receiver,
      tokensIn: (rt, written) => [keyValue(rt, written ?? read.key)],
    })),
  );
}

export function keyValue(rt: Runtime, key: KeyRead['key']): Value {
  return typeof key === 'string' ? key : evaluateAt(rt, key);
}

/** The keys that the code around an expression reads from it, by access or by destructuring. */
export function keysReadFrom(object: ts.Expression): KeyRead[] {
  const whole = outermost(object);
  const { parent } = whole;
  if (ts.isPropertyAccessExpression(parent) && parent.expression === whole)
    return [{ node: parent, key: parent.name.text }];
  if (ts.isElementAccessExpression(parent) && parent.expression === whole)
    return [{ node: parent, key: parent.argumentExpression }];
  if (!ts.isVariableDeclaration(parent) || !ts.isObjectBindingPattern(parent.name)) return [];
  return parent.name.elements.flatMap((element) => {
    const name = element.propertyName ?? (element.name as ts.Identifier);
    return element.dotDotDotToken
      ? []
      : { node: element, key: ts.isComputedPropertyName(name) ? name.expression : name.text };
  });
}

export function identifiersIn(root: ts.Node, name: string): ts.Identifier[] {
  const found: ts.Identifier[] = [];
  const visit = (node: ts.Node): void => {
    if (!ts.isMemberName(node)) ts.forEachChild(node, visit);
    else if (node.text === name) found.push(node as ts.Identifier);
  };
  visit(root);
  return found;
}

/** An expression with the parentheses and type syntax around it. */
function outermost(node: ts.Expression): ts.Expression {
  const { parent } = node;
  return ts.isExpression(parent) && unwrap(parent) === unwrap(node) ? outermost(parent) : node;
}

/** `const { cradle } = container`. */
function takesCradle(project: Project, element: ts.BindingElement): boolean {
  if ((element.propertyName ?? element.name).getText() !== 'cradle') return false;
  const owner = project.types.checker.getTypeAtLocation(element.parent).getProperty('cradle')?.valueDeclaration?.parent;
  return owner !== undefined && ts.isInterfaceDeclaration(owner) && owner.name.text === 'AwilixContainer';
}
