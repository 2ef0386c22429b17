// How two versions of a file differ, where that is only in ways that may have no part in wiring.
import ts from 'typescript';
import { isTypeStatement } from '../../project/declarations';
import { declaredNames } from '../../project/module-shape';
import { decoratorsOf, hasModifier, K, mentions } from '../../project/syntax';

export type Routine = ts.MethodDeclaration | ts.FunctionDeclaration;

export interface Differences {
  /** Methods and functions that differ in their bodies alone, each before and after. */
  readonly routines: readonly (readonly [Routine, Routine])[];
  /** Statements of one version only, which declare something that the rest of their file does not mention. */
  readonly loose: readonly ts.Statement[];
}

/** Undefined where they differ in anything else but comments and layout. */
export function differencesBetween(before: ts.SourceFile, after: ts.SourceFile): Differences | undefined {
  const routines: [Routine, Routine][] = [];
  const loose: ts.Statement[] = [];
  for (let [i, j] = [0, 0]; i < before.statements.length || j < after.statements.length;) {
    const [old, current] = [before.statements[i], after.statements[j]];
    const found: [Routine, Routine][] = [];
    if (old && current && isAlike(old, current, found)) {
      routines.push(...found);
      [i, j] = [i + 1, j + 1];
    } else if (current && isLoose(current)) {
      loose.push(current);
      j++;
    } else if (old && isLoose(old)) {
      loose.push(old);
      i++;
    } else return undefined;
  }
  return { routines, loose };
}

/** Whether two nodes have the same tokens. Given a list, it notes there the routines whose bodies do not. */
function isAlike(old: ts.Node, current: ts.Node, routines?: [Routine, Routine][]): boolean {
  if (old.kind !== current.kind) return false;
  if (old.getFullText() === current.getFullText()) return true;
  if (old.kind <= K.LastToken) return old.getText() === current.getText();
  if (routines && isBodyOfRoutine(old) && isBodyOfRoutine(current)) {
    if (!isAlike(old, current)) routines.push([old.parent, current.parent]);
    return true;
  }
  const [oldParts, parts] = [partsOf(old), partsOf(current)];
  return (
    oldParts.length === parts.length &&
    oldParts.every((part, index) => parts[index] !== undefined && isAlike(part, parts[index], routines))
  );
}

function partsOf(node: ts.Node): ts.Node[] {
  return node.getChildren().filter(({ kind }) => kind !== K.JSDoc);
}

/** Only a top-level function, or a method of a top-level class: the code around any other may be read as a whole. */
function isBodyOfRoutine(node: ts.Node): node is ts.Block & { readonly parent: Routine } {
  const { parent } = node;
  if (!ts.isBlock(node)) return false;
  const isMethod = ts.isMethodDeclaration(parent) && ts.isClassDeclaration(parent.parent);
  return isMethod
    ? ts.isSourceFile(parent.parent.parent)
    : ts.isFunctionDeclaration(parent) && ts.isSourceFile(parent.parent);
}

function isLoose(statement: ts.Statement): boolean {
  const { text } = statement.getSourceFile();
  const rest = `${text.slice(0, statement.pos)} ${text.slice(statement.end)}`;
  return (
    onlyDeclares(statement) &&
    !hasModifier(statement, K.DefaultKeyword) &&
    !declaredNames(statement).some((name) => mentions(rest, name))
  );
}

/** Running it does nothing but give a name a meaning. */
function onlyDeclares(statement: ts.Statement): boolean {
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.every(
      ({ name, initializer }) => ts.isIdentifier(name) && initializer && isWrittenOut(initializer),
    );
  }
  if (ts.isClassDeclaration(statement))
    return (
      !statement.heritageClauses && decoratorsOf(statement).length === 0 && !/@|\bstatic\b|\[/.test(statement.getText())
    );
  return ts.isFunctionDeclaration(statement) || isTypeStatement(statement);
}

function isWrittenOut(value: ts.Expression): boolean {
  if (ts.isArrayLiteralExpression(value)) return value.elements.every(isWrittenOut);
  const isKeyword = value.kind === K.TrueKeyword || value.kind === K.FalseKeyword || value.kind === K.NullKeyword;
  return isKeyword || ts.isLiteralExpression(value) || ts.isArrowFunction(value);
}
