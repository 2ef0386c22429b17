// For `this.mailer = lookUp(Mailer)`, a constructor parameter can take the place of the field.
import ts from 'typescript';
import type { Project } from '../../project/project';
import { constructorOf, isAssigned, K, unwrap } from '../../project/syntax';
import { descendantsOf, type InstanceMember } from './nodes';
import { startWithComments } from './style';
import type { Edit } from './suggestion';

export interface FilledField {
  readonly name: string;
  readonly modifiers: string;
  /** They remove the field and the assignment. */
  readonly edits: readonly Edit[];
}

const PARAMETER_MODIFIERS = [K.PublicKeyword, K.ProtectedKeyword, K.PrivateKeyword, K.ReadonlyKeyword];

/** Undefined where a parameter of that `type` would not mean the same, as with a field that is filled on first use. */
export function fieldFilledBy(
  project: Project,
  member: InstanceMember,
  { parent: assignment }: ts.CallExpression,
  type: string,
): FilledField | undefined {
  if (!ts.isBinaryExpression(assignment) || assignment.operatorToken.kind !== K.EqualsToken) return undefined;
  const { parent: statement } = assignment;
  const target = unwrap(assignment.left);
  if (!ts.isExpressionStatement(statement) || statement.parent.parent !== member) return undefined;
  if (!ts.isPropertyAccessExpression(target) || target.expression.kind !== K.ThisKeyword) return undefined;
  const field = project.types.symbolOf(target)?.valueDeclaration;
  if (!field || !ts.isPropertyDeclaration(field) || field.parent !== member.parent || !isPlain(field, type))
    return undefined;
  const uses = descendantsOf(member.parent).filter(
    (each) => each !== target && ts.isPropertyAccessExpression(each) && each.getText() === target.getText(),
  );
  if (uses.some((each) => isAssigned(each) || (each.pos >= member.pos && each.end <= statement.pos))) return undefined;
  const name = field.name.getText();
  const modifiers = field.modifiers?.map((each) => each.getText()).join(' ') ?? 'public';
  return isVariableIn(member.parent, name) ? undefined : { name, modifiers, edits: [remove(field), remove(statement)] };
}

function isPlain(field: ts.PropertyDeclaration, type: string): boolean {
  return (
    ts.isIdentifier(field.name) &&
    !field.initializer &&
    !field.questionToken &&
    (field.type?.getText() ?? type) === type &&
    (field.modifiers ?? []).every(({ kind }) => PARAMETER_MODIFIERS.includes(kind)) &&
    startWithComments(field) === field.getStart()
  );
}

function isVariableIn(owner: ts.ClassDeclaration, name: string): boolean {
  const constructor = constructorOf(owner);
  const isMember = (node: ts.Node): boolean => ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
  return (constructor ? descendantsOf(constructor) : []).some(
    (each) => ts.isIdentifier(each) && each.text === name && !isMember(each),
  );
}

/** Removes a node with the white space before it, or, if it is the first of several, with that after it. */
function remove(node: ts.Node): Edit {
  const { text } = node.getSourceFile();
  const before = text.slice(0, node.getStart()).trimEnd();
  const after = /^\s*/.exec(text.slice(node.end))?.[0] ?? '';
  return before.endsWith('{') && text[node.end + after.length] !== '}'
    ? { start: node.getStart(), end: node.end + after.length, text: '' }
    : { start: before.length, end: node.end, text: '' };
}
