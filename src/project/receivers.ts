// Which class or interface declares the member that an expression reads. Inferring types is costly,
// so a written annotation is used wherever there is one.
import ts from 'typescript';
import { declarationsOfType } from './declarations';
import { installedPackageOf } from './packages';
import type { Project } from './project';
import { constructorOf, K, unwrap } from './syntax';

export type TypeDeclaration = ts.ClassLikeDeclaration | ts.InterfaceDeclaration | ts.TypeAliasDeclaration;

/** A type as a container's model names it. `packageName` is undefined for the project's own. */
export interface NamedType {
  readonly name: string;
  readonly packageName: string | undefined;
  readonly declaration: TypeDeclaration;
}

export function isNominal(node: ts.Node): node is ts.ClassLikeDeclaration | ts.InterfaceDeclaration {
  return ts.isClassLike(node) || ts.isInterfaceDeclaration(node);
}

/** A declaration and all that it extends or implements. */
export function lineageOf(project: Project, start: TypeDeclaration): TypeDeclaration[] {
  const found = new Set([start]);
  for (const declaration of found) {
    const bases = isNominal(declaration) ? (declaration.heritageClauses ?? []).flatMap(({ types }) => types) : [];
    for (const { expression } of bases) {
      for (const base of declarationsOfType(project, expression)) if (isNominal(base)) found.add(base);
    }
  }
  return [...found];
}

/** The types, with their bases, that a member belongs to: `ModuleRef` for `this.modules.get`. */
export function ownersOfMember(project: Project, access: ts.AccessExpression): NamedType[] {
  if (isRequestOfRoute(access)) return [];
  const name = ts.isPropertyAccessExpression(access) ? access.name : access.argumentExpression;
  const owners = writtenType(project, unwrapNonNull(access.expression)) ?? inferredOwners(project, access, name);
  return [...new Set(owners.flatMap((owner) => lineageOf(project, owner)))].map((declaration) => ({
    name: declaration.name?.text ?? '',
    packageName: installedPackageOf(declaration.getSourceFile().fileName),
    declaration,
  }));
}

// `request(app).get('/users')` is in every end-to-end test, and its type is slow to infer.
function isRequestOfRoute({ expression, parent }: ts.AccessExpression): boolean {
  const first = ts.isCallExpression(parent) ? parent.arguments[0] : undefined;
  return (
    ts.isCallExpression(expression) && ts.isIdentifier(expression.expression) && /^['"`]\//.test(first?.getText() ?? '')
  );
}

function unwrapNonNull(node: ts.Expression): ts.Expression {
  return ts.isNonNullExpression(node) || ts.isParenthesizedExpression(node) ? unwrapNonNull(node.expression) : node;
}

function inferredOwners(project: Project, access: ts.AccessExpression, name: ts.Node): TypeDeclaration[] {
  const members = project.types.symbolOf(name)?.declarations ?? [];
  if (members.length === 0) return [];
  const { checker } = project.types;
  const receiver =
    checker.getNonNullableType(checker.getTypeAtLocation(access.expression)).getSymbol()?.declarations ?? [];
  const holders = members.map(({ parent }) =>
    ts.isTypeLiteralNode(parent) ? ts.findAncestor(parent, ts.isTypeAliasDeclaration) : parent,
  );
  return [...receiver, ...holders].filter(
    (each): each is TypeDeclaration => each !== undefined && (isNominal(each) || ts.isTypeAliasDeclaration(each)),
  );
}

function writtenType(project: Project, receiver: ts.Expression): TypeDeclaration[] | undefined {
  const declaration = declarationOfReceiver(project, receiver);
  if (!declaration) return undefined;
  const { type, initializer } = declaration as { type?: ts.TypeNode; initializer?: ts.Expression };
  const made =
    initializer && unwrap(initializer) === initializer && ts.isNewExpression(initializer)
      ? initializer.expression
      : undefined;
  const name = type
    ? ts.isTypeReferenceNode(type)
      ? type.typeName
      : undefined
    : (made ?? awaitedTypeName(project, initializer));
  const declarations = name ? declarationsOfType(project, name).filter(isNominal) : [];
  // A base that is computed, as by a mixin, shows only to the checker.
  const isComputed = (each: TypeDeclaration): boolean =>
    isNominal(each) &&
    (each.heritageClauses ?? []).some(({ types }) =>
      types.some(({ expression }) => !declarationsOfType(project, expression).some(isNominal)),
    );
  return declarations.length > 0 && !declarations.some(isComputed) ? declarations : undefined;
}

/** `App` for `await Factory.create<App>(...)`. The checker would first check every argument of that call. */
function awaitedTypeName(project: Project, initializer: ts.Expression | undefined): ts.EntityName | undefined {
  const call = initializer && ts.isAwaitExpression(initializer) ? initializer.expression : undefined;
  if (!call || !ts.isCallExpression(call) || !ts.isPropertyAccessExpression(call.expression)) return undefined;
  if (!ts.isIdentifier(call.expression.expression)) return undefined;
  const nameOf = (type: ts.TypeNode | undefined): ts.EntityName | undefined =>
    type && ts.isTypeReferenceNode(type) ? type.typeName : undefined;
  const names = (project.types.symbolOf(call.expression)?.declarations ?? []).map((overload) => {
    const {
      type,
      typeParameters = [],
      parameters,
    } = ts.isMethodDeclaration(overload) ? overload : { type: undefined, parameters: [] };
    const isPromise = type && ts.isTypeReferenceNode(type) && type.typeName.getText() === 'Promise';
    const name = nameOf(isPromise ? type.typeArguments?.[0] : undefined);
    const index = typeParameters.findIndex((each) => each.name.text === name?.getText());
    const isInferred = parameters.some((each) =>
      each.type
        ?.getText()
        .split(/\W+/)
        .includes(name?.getText() ?? ''),
    );
    return index < 0
      ? name
      : nameOf(call.typeArguments?.[index] ?? (isInferred ? undefined : typeParameters[index]?.default));
  });
  return names.every((name) => name?.getText() === names[0]?.getText()) ? names[0] : undefined;
}

function declarationOfReceiver(project: Project, receiver: ts.Expression): ts.Node | undefined {
  if (ts.isIdentifier(receiver)) {
    const declaration = project.types.symbolOf(receiver)?.valueDeclaration;
    if (!declaration || ts.isVariableDeclaration(declaration)) return declaration;
    if (ts.isBindingElement(declaration)) return destructuredField(project, declaration);
    return ts.isParameter(declaration) ? annotatedParameter(project, declaration) : undefined;
  }
  if (!ts.isPropertyAccessExpression(receiver) || receiver.expression.kind !== K.ThisKeyword) return undefined;
  const type = ts.findAncestor(receiver, (node) => ts.isClassLike(node) || ts.isObjectLiteralExpression(node));
  if (!type || !ts.isClassLike(type)) return undefined;
  const fields = [
    ...type.members.filter(ts.isPropertyDeclaration),
    ...(constructorOf(type)?.parameters.filter((each) => ts.isParameterPropertyDeclaration(each, each.parent)) ?? []),
  ];
  return fields.find(({ name }) => (name as ts.Identifier).text === receiver.name.text);
}

function annotatedParameter(project: Project, parameter: ts.ParameterDeclaration): ts.Node | undefined {
  return parameter.type ? parameter : project.types.parameterBehind(parameter);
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
