// The variable, parameter or field behind an expression, found without inferring a type.
import ts from 'typescript';
import { remembered } from './answers';
import { parameterBehind } from './callback-parameters';
import type { Project } from './project';
import { constructorOf, hasModifier, isFunctionNode, K, parametersOf } from './syntax';

export const declarationOfReceiver = remembered((project, receiver: ts.Expression): ts.Node | undefined => {
  if (ts.isIdentifier(receiver)) {
    const declaration = project.types.symbolOf(receiver)?.valueDeclaration;
    if (!declaration || ts.isVariableDeclaration(declaration)) return declaration;
    if (ts.isBindingElement(declaration))
      return ts.isVariableDeclaration(declaration.parent.parent) && !declaration.parent.parent.type
        ? declaration
        : destructuredField(project, declaration);
    return ts.isParameter(declaration) ? annotatedParameter(project, declaration) : undefined;
  }
  if (!ts.isPropertyAccessExpression(receiver) || receiver.expression.kind !== K.ThisKeyword) return undefined;
  const type = classOfThis(receiver);
  if (!type) return undefined;
  const fields = [
    ...type.members.filter(ts.isPropertyDeclaration).filter((each) => !hasModifier(each, K.StaticKeyword)),
    ...(constructorOf(type)?.parameters.filter((each) => ts.isParameterPropertyDeclaration(each, each.parent)) ?? []),
  ];
  return fields.find(({ name }) => (name as ts.Identifier).text === receiver.name.text);
});

/** The class whose instance `this` is at a node. */
export function classOfThis(node: ts.Node): ts.ClassLikeDeclaration | undefined {
  const member = ts.findAncestor(
    node,
    (each) => ts.isClassElement(each) || (isFunctionNode(each) && !ts.isArrowFunction(each)),
  );
  const isOfInstance = member && !hasModifier(member, K.StaticKeyword) && !ts.isClassStaticBlockDeclaration(member);
  const statesThis = member && isFunctionNode(member) && parametersOf(member) !== member.parameters;
  return isOfInstance && !statesThis && ts.isClassLike(member.parent) ? member.parent : undefined;
}

function annotatedParameter(project: Project, parameter: ts.ParameterDeclaration): ts.Node | undefined {
  const { type, initializer, parent } = parameter;
  const isOwnType = type ?? (initializer && (ts.isFunctionDeclaration(parent) || ts.isClassLike(parent.parent)));
  return isOwnType ? parameter : parameterBehind(project.types, parameter);
}

/** The field behind `injector` in `run({ injector }) {}`. */
function destructuredField(project: Project, { parent, propertyName, name }: ts.BindingElement): ts.Node | undefined {
  const parameter = ts.isParameter(parent.parent) ? annotatedParameter(project, parent.parent) : undefined;
  const type = parameter && ts.isParameter(parameter) ? parameter.type : undefined;
  const [holder] =
    type && ts.isTypeReferenceNode(type) ? (project.types.symbolOf(type.typeName)?.declarations ?? []) : [type];
  const members = holder && (ts.isInterfaceDeclaration(holder) || ts.isTypeLiteralNode(holder)) ? holder.members : [];
  return members.find(
    (member) => ts.isPropertySignature(member) && member.name.getText() === (propertyName ?? name).getText(),
  );
}
