// Replaces a runtime lookup with a constructor parameter.
import ts from 'typescript';
import type { LocatorFinding } from '../../checks/locators';
import type { ConstructorInjection } from '../../graph/wiring';
import type { Project } from '../../project/project';
import { constructorOf, decoratorsOf, enclosingFunction, excerpt, K } from '../../project/syntax';
import { addParameter } from './constructor';
import { fieldFilledBy } from './filled-field';
import { markTypeImports } from './imports';
import { isInjectableThere } from './injectable-there';
import { fitsInConstructor } from './movable';
import { freeName, nameAfter } from './names';
import { type InstanceMember, instanceMemberAround, recordedNames } from './nodes';
import { type Reference, referToExport } from './references';
import { type Edit, replace, type Suggester } from './suggestion';
import { leavesUnusedName } from './unused-names';

/** The decorator and the type of the new parameter, with the imports that they need. */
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
    if (ts.isConstructorDeclaration(member) && place.end <= member.parameters.end) return undefined;
    if (!hasLibraryDecorator(project, type) || !isInjectableThere(subject, place, type)) return undefined;
    if (leavesUnusedName(project, place)) return undefined;
    if (!fitsInConstructor(project, [token, ...(place.typeArguments ?? [])], member)) return undefined;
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

/** A decorator of the project's own may not tell the container about the constructor's parameters. */
function hasLibraryDecorator(project: Project, type: ts.ClassDeclaration): boolean {
  return decoratorsOf(type).some(({ expression }) => {
    const name = ts.isCallExpression(expression) ? expression.expression : expression;
    return !project.owns(project.types.symbolOf(name)?.valueDeclaration);
  });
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
  // Both may insert before one imported name, and `type` has to stay next to that name.
  return (
    mark && { decorator: `@${mark.text}(${token.getText()}) `, type: type.text, edits: [...mark.edits, ...type.edits] }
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
    return { text: written.getText(), edits: markTypeImports(project, recordedNames(written)) };
  const declaration = isClass ? project.types.symbolOf(token)?.valueDeclaration : undefined;
  if (declaration && ts.isClassDeclaration(declaration)) {
    const isInstance = result.getSymbol()?.valueDeclaration === declaration || result.flags & ts.TypeFlags.Any;
    return isInstance && !declaration.typeParameters ? { text: token.getText(), edits: [] } : undefined;
  }
  const text = checker.typeToString(result);
  return /^(any|unknown|string|number|boolean)$/.test(text) ? { text, edits: [] } : undefined;
}

function inject(
  project: Project,
  member: InstanceMember,
  call: ts.CallExpression,
  { decorator, type, edits }: Request,
  wanted: string,
): Edit[] | undefined {
  const owner = member.parent;
  const use = (name: string): Edit => replace(call, ts.isConstructorDeclaration(member) ? name : `this.${name}`);
  const existing = constructorOf(owner)?.parameters.find(
    (each) =>
      ts.isParameterPropertyDeclaration(each, each.parent) &&
      !each.questionToken &&
      each.type?.getText() === type &&
      decoratorsOf(each)
        .map((one) => `${one.getText()} `)
        .join('') === decorator,
  );
  if (existing) return [use(existing.name.getText())];
  const filled = fieldFilledBy(project, member, call, type);
  const name = filled?.name ?? freeName(project, owner, wanted);
  const parameter = addParameter(
    project,
    owner,
    `${decorator}${filled?.modifiers ?? 'private readonly'} ${name}: ${type}`,
  );
  return parameter && [...edits, ...parameter, ...(filled?.edits ?? [use(name)])];
}
