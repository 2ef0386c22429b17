// Replaces a runtime lookup with a constructor parameter.
import ts from 'typescript';
import type { LocatorFinding } from '../../checks/locators';
import type { ConstructorInjection } from '../../graph/wiring';
import { shapeOf } from '../../project/module-shape';
import type { Project } from '../../project/project';
import { constructorOf, decoratorsOf, enclosingFunction, excerpt, K, unwrap } from '../../project/syntax';
import { addParameter, freeName, isDefinedBefore, isMovable, nameAfter } from './constructor';
import { namedImportsOf, type Reference, referToExport } from './imports';
import { isInjectableThere } from './injectable-there';
import { descendantsOf, instanceMemberAround, isAssigned } from './nodes';
import { startWithComments } from './style';
import { type Edit, insert, replace, type Suggester } from './suggestion';

/** A parameter but for its modifiers and its name. */
interface Request {
  readonly decorator: string;
  readonly type: string;
  readonly edits: readonly Edit[];
}

export const lookupToConstructor: Suggester<LocatorFinding> = {
  messages: { injectInstead: 'Inject `{{token}}` into the constructor.' },
  suggest({ lookup: { place, token, viaConstructor } }, subject) {
    const { project } = subject;
    const member = instanceMemberAround(place);
    // A field's initialiser may run before the constructor's parameters are stored.
    if (!member || !enclosingFunction(place) || !token || !viaConstructor || !isPlainCall(place)) return undefined;
    const type = member.parent;
    if (decoratorsOf(type).length === 0 || !isInjectableThere(subject, place, type)) return undefined;
    const moved = [token, ...(place.typeArguments ?? [])];
    if (!moved.every((each) => isMovable(project, each, member) && isDefinedBefore(project, each, type)))
      return undefined;
    const request = requestFor(project, place, token, viaConstructor);
    const edits = request && inject(project, member, place, request, nameAfter(token));
    return edits && { messageId: 'injectInstead', data: { token: excerpt(token) }, edits };
  },
};

/** Flags only say where to look. Any other further argument, such as a name or a fallback, changes what is found. */
function isPlainCall(node: ts.Node): node is ts.CallExpression {
  const isFlag = (each: ts.ObjectLiteralElementLike): boolean =>
    ts.isPropertyAssignment(each) && [K.TrueKeyword, K.FalseKeyword].includes(each.initializer.kind);
  return (
    ts.isCallExpression(node) &&
    node.arguments.slice(1).every((each) => ts.isObjectLiteralExpression(each) && each.properties.every(isFlag))
  );
}

function requestFor(
  project: Project,
  call: ts.CallExpression,
  token: ts.Node,
  { byType, decorator }: ConstructorInjection,
): Request | undefined {
  const type = typeOfResult(project, call, token, byType);
  if (!type) return undefined;
  if (byType && project.options.emitDecoratorMetadata && type.text.replace(/<.*/s, '') === token.getText())
    return { decorator: '', type: type.text, edits: type.edits };
  const mark = decorator && referToExport(project, call.getSourceFile(), decorator.name, decorator.from);
  return (
    mark && { decorator: `@${mark.text}(${token.getText()}) `, type: type.text, edits: [...type.edits, ...mark.edits] }
  );
}

/** Undefined where the file has no name for the type, or the call gives a list or a promise of what the token does. */
function typeOfResult(
  project: Project,
  call: ts.CallExpression,
  token: ts.Node,
  isClass: boolean,
): Reference | undefined {
  const { checker } = project.types;
  const result = checker.getTypeAtLocation(call);
  const [written] = call.typeArguments ?? [];
  if (written && checker.getTypeFromTypeNode(written) === result)
    return { text: written.getText(), edits: markTypeImport(project, written) };
  const declaration = isClass ? project.types.symbolOf(token)?.valueDeclaration : undefined;
  if (declaration && ts.isClassDeclaration(declaration)) {
    const isInstance = result.getSymbol()?.valueDeclaration === declaration || result.flags & ts.TypeFlags.Any;
    return isInstance && !declaration.typeParameters ? { text: token.getText(), edits: [] } : undefined;
  }
  const text = checker.typeToString(result);
  return /^(any|unknown|string|number|boolean)$/.test(text) ? { text, edits: [] } : undefined;
}

// With `isolatedModules`, an interface in a decorated signature has to be imported as a type.
function markTypeImport(project: Project, written: ts.TypeNode): Edit[] {
  const { isolatedModules, emitDecoratorMetadata } = project.options;
  const name = ts.isTypeReferenceNode(written) ? written.typeName : undefined;
  const imported = name && shapeOf(written.getSourceFile()).imports.get(name.getText());
  if (!isolatedModules || !emitDecoratorMetadata || !imported || imported.typeOnly) return [];
  if ((project.types.symbolOf(name)?.flags ?? 0) & ts.SymbolFlags.Value) return [];
  const element = namedImportsOf(imported.statement)?.elements.find((each) => each.name.text === name.getText());
  return element ? [insert(element.getStart(), 'type ')] : [];
}

function inject(
  project: Project,
  member: ts.ClassElement & { parent: ts.ClassDeclaration },
  call: ts.CallExpression,
  { decorator, type, edits }: Request,
  wanted: string,
): Edit[] | undefined {
  const owner = member.parent;
  const use = (name: string): Edit => replace(call, ts.isConstructorDeclaration(member) ? name : `this.${name}`);
  const existing = constructorOf(owner)?.parameters.find(
    (each) =>
      ts.isParameterPropertyDeclaration(each, each.parent) &&
      each.type?.getText() === type &&
      decoratorsOf(each)
        .map((one) => `${one.getText()} `)
        .join('') === decorator,
  );
  if (existing) return [use(existing.name.getText())];
  const filled = fieldFilledBy(project, owner, call);
  const name = filled?.field.name.getText() ?? freeName(project, owner, wanted);
  const modifiers = filled
    ? (filled.field.modifiers?.map((each) => each.getText()).join(' ') ?? 'public')
    : 'private readonly';
  const parameter = addParameter(project, owner, `${decorator}${modifiers} ${name}: ${type}`);
  return (
    parameter && [...edits, ...parameter, ...(filled ? [remove(filled.field), remove(filled.statement)] : [use(name)])]
  );
}

/** For `this.mailer = lookUp(Mailer)`, the parameter takes the place of the field. */
function fieldFilledBy(
  project: Project,
  owner: ts.ClassDeclaration,
  { parent: assignment }: ts.CallExpression,
): { field: ts.PropertyDeclaration; statement: ts.Statement } | undefined {
  if (!ts.isBinaryExpression(assignment) || assignment.operatorToken.kind !== K.EqualsToken) return undefined;
  const { parent: statement } = assignment;
  const target = unwrap(assignment.left);
  if (!ts.isExpressionStatement(statement) || !ts.isBlock(statement.parent) || !ts.isPropertyAccessExpression(target))
    return undefined;
  const field = target.expression.kind === K.ThisKeyword ? project.types.symbolOf(target)?.valueDeclaration : undefined;
  if (!field || !ts.isPropertyDeclaration(field) || field.parent !== owner || !ts.isIdentifier(field.name))
    return undefined;
  const writes = descendantsOf(owner).filter(
    (each) => ts.isPropertyAccessExpression(each) && each.getText() === target.getText() && isAssigned(each),
  );
  const isPlain = !field.initializer && decoratorsOf(field).length === 0 && writes.length === 1;
  return isPlain && startWithComments(field) === field.getStart() ? { field, statement } : undefined;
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
