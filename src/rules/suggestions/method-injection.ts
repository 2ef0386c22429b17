// Moves an injection out of a method: a parameter into the constructor, and an injecting call into a field.
import ts from 'typescript';
import type { Project } from '../../project/project';
import { decoratorsOf, excerpt, isAssigned, parametersOf } from '../../project/syntax';
import { addMemberBefore, addParameter } from './constructor';
import { hasDependants } from './dependants';
import { failsInConstructor } from './injectable-there';
import { removeFromList } from './lists';
import { fitsInConstructor, isMovable } from './movable';
import { freeName, nameAfter } from './names';
import { descendantsOf, type InstanceMember, instanceMemberAround } from './nodes';
import { semicolonOf, startsLine } from './style';
import { type Edit, replace, type Suggester, type Suggestion } from './suggestion';
import { rejectsUnusedNames } from './unused-names';

export const outOfMethod: Suggester = {
  messages: {
    moveToConstructor: 'Move `{{name}}` into the constructor.',
    moveToField: 'Move `{{call}}` into a field.',
  },
  suggest({ place, data: { token = '' } }, subject) {
    const { project } = subject;
    const member = instanceMemberAround(place);
    if (!member || failsInConstructor(subject, place, token, member.parent)) return undefined;
    if (ts.isParameter(place)) return moveParameter(project, member, place);
    return ts.isCallExpression(place) ? moveCall(project, member, place) : undefined;
  },
};

function moveParameter(
  project: Project,
  method: InstanceMember,
  parameter: ts.ParameterDeclaration,
): Suggestion | undefined {
  if (method !== parameter.parent || !ts.isMethodDeclaration(method)) return undefined;
  const type = method.parent;
  const marks = decoratorsOf(parameter);
  const moved = [...marks, ...(parameter.type ? [parameter.type] : [])];
  if (!ts.isIdentifier(parameter.name) || parameter.initializer || parameter.dotDotDotToken) return undefined;
  if (!fitsInConstructor(project, moved, method)) return undefined;
  if ((marks.length === 0 && !isMarkedAlike(type, method)) || isPassedByHand(project, method, parameter))
    return undefined;

  const name = freeName(project, type, parameter.name.text);
  const uses = redirectUses(project, method, parameter, name);
  if (uses?.length === 0 && rejectsUnusedNames(project)) return undefined;
  const rest = parameter.getSourceFile().text.slice(parameter.name.end, parameter.end);
  const text = `${marks.map((each) => `${each.getText()} `).join('')}private readonly ${name}${rest}`;
  const added = uses && addParameter(project, type, text);
  if (!added) return undefined;
  const edits = [...added, removeFromList(method.parameters, parameter), ...uses];
  return { messageId: 'moveToConstructor', data: { name: parameter.name.text }, edits };
}

/** Where one decorator on the method has all its parameters injected, the class needs the same for its constructor. */
function isMarkedAlike(type: ts.ClassDeclaration, method: ts.MethodDeclaration): boolean {
  return decoratorsOf(method).some((mark) => decoratorsOf(type).some((each) => each.getText() === mark.getText()));
}

function isPassedByHand(project: Project, method: ts.MethodDeclaration, parameter: ts.ParameterDeclaration): boolean {
  const index = parametersOf(method).indexOf(parameter);
  return project
    .callsNamed([excerpt(method.name)])
    .filter((call) => (call.arguments?.length ?? 0) > index)
    .some(({ expression }) => project.types.symbolOf(expression)?.declarations?.includes(method));
}

/** Undefined where a use cannot become `this.name`: it assigns to the parameter, or has another `this`. */
function redirectUses(
  project: Project,
  method: ts.MethodDeclaration,
  parameter: ts.ParameterDeclaration,
  name: string,
): Edit[] | undefined {
  const { checker } = project.types;
  const symbolAt = (node: ts.Node): ts.Symbol | undefined =>
    ts.isShorthandPropertyAssignment(node.parent)
      ? checker.getShorthandAssignmentValueSymbol(node.parent)
      : checker.getSymbolAtLocation(node);
  const uses = descendantsOf(method)
    .filter((node) => node !== parameter.name && ts.isIdentifier(node) && node.text === parameter.name.getText())
    .filter((node) => symbolAt(node)?.valueDeclaration === parameter);
  if (uses.some((node) => instanceMemberAround(node) !== method || isAssigned(node))) return undefined;
  return uses.map((node) =>
    replace(node, `${ts.isShorthandPropertyAssignment(node.parent) ? `${node.getText()}: ` : ''}this.${name}`),
  );
}

function moveCall(project: Project, member: InstanceMember, call: ts.CallExpression): Suggestion | undefined {
  const [token] = call.arguments;
  const first = member.parent.members[0];
  if (!first || !token || !isMovable(project, call, member)) return undefined;
  if (hasDependants(project, member.parent)) return undefined;
  const name = freeName(project, member.parent, nameAfter(token));
  const end = startsLine(first) ? semicolonOf(call.getSourceFile()) : ';';
  const field = `private readonly ${name} = ${call.getText()}${end}`;
  const edits = [addMemberBefore(first, field), replace(call, `this.${name}`)];
  return { messageId: 'moveToField', data: { call: excerpt(call) }, edits };
}
