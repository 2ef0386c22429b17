// A module's lists may be written once for each branch of its `forRoot`, and an edit to one would leave the others broken.
import ts from 'typescript';
import type { Project } from '../../project/project';
import { noteRead } from '../../project/reads';
import {
  enclosingFunction,
  type FunctionNode,
  isAssigned,
  isFunctionNode,
  K,
  nameOfFunction,
  WRAPPERS,
} from '../../project/syntax';
import { descendantsOf } from './nodes';

const CARRIERS = new Set([...WRAPPERS, K.AwaitExpression, K.ArrayLiteralExpression, K.SpreadElement]);

/** Whether some branch may put another value in the place of this one, on its way to where it is used. */
export function hasAlternative(project: Project, value: ts.Node): boolean {
  const reached = new Set([value]);
  for (const node of reached) {
    const next = carriersOf(project, node);
    if (!next) return true;
    for (const each of next) reached.add(each);
  }
  return false;
}

/** The expressions that have a node's value next. Undefined where they may have another instead. */
function carriersOf(project: Project, node: ts.Node): ts.Node[] | undefined {
  const parent = noteRead(node.parent);
  if (CARRIERS.has(parent.kind)) return [parent];
  if (ts.isCallExpression(parent)) return parent.expression.getText() === 'Promise.resolve' ? [parent] : [];
  if (ts.isBinaryExpression(parent))
    return parent.operatorToken.kind === K.AmpersandAmpersandToken ? [parent] : undefined;
  if (ts.isConditionalExpression(parent)) {
    const other = parent.whenTrue === node ? parent.whenFalse : parent.whenTrue;
    return ts.isArrayLiteralExpression(other) && other.elements.length === 0 ? [parent] : undefined;
  }
  if (ts.isVariableDeclaration(parent)) {
    const uses = descendantsOf(enclosingFunction(parent) ?? parent.getSourceFile()).filter(
      (each) => each !== parent.name && ts.isIdentifier(each) && refersTo(project, each, parent),
    );
    return uses.some(isAssigned) ? undefined : uses;
  }
  const fn = ts.isReturnStatement(parent) ? enclosingFunction(parent) : parent;
  if (!fn || !isFunctionNode(fn)) return [];
  const returns = descendantsOf(fn).filter((each) => ts.isReturnStatement(each) && enclosingFunction(each) === fn);
  return returns.length > 1 ? undefined : callsOf(project, fn);
}

function callsOf(project: Project, fn: FunctionNode): ts.Node[] {
  const name = nameOfFunction(fn);
  if (!name) return [];
  return project
    .callsNamed([name.text])
    .filter(({ expression }) => project.types.symbolOf(expression)?.valueDeclaration === name.parent);
}

function refersTo({ types }: Project, name: ts.Identifier, variable: ts.VariableDeclaration): boolean {
  return name.text === variable.name.getText() && types.symbolOf(name)?.valueDeclaration === variable;
}
