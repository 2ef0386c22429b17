// Which class or interface declares the member that an expression reads. Inferring types is costly,
// so written ones are used wherever there are any.
import ts from 'typescript';
import { isNominal, lineageOf, type TypeDeclaration } from './lineage';
import { installedPackageOf } from './packages';
import type { Project } from './project';
import { K, keyOf } from './syntax';
import { WrittenTypes } from './written-types';

/** A type as a container's model names it. `packageName` is undefined for the project's own. */
export interface NamedType {
  readonly name: string;
  readonly packageName: string | undefined;
  readonly declaration: TypeDeclaration;
}

/**
 * The types, with their bases, that a member belongs to: `ModuleRef` for `this.modules.get`. With `wanted`, it may leave
 * out those of packages that neither have such a name nor depend on one that has, and calls that no known container takes.
 */
export function ownersOfMember(project: Project, access: ts.AccessExpression, wanted?: RegExp): readonly NamedType[] {
  if (wanted && isEverydayGet(access)) return [];
  return project.answers.to(wanted ?? findOwners, access, () => findOwners(project, access, wanted));
}

function findOwners(project: Project, access: ts.AccessExpression, wanted: RegExp | undefined): NamedType[] {
  const name = ts.isPropertyAccessExpression(access) ? access.name : access.argumentExpression;
  const owners =
    new WrittenTypes(project, wanted).ofReceiver(access.expression) ?? inferredOwners(project, access, name);
  return namedTypesOf(project, owners);
}

/** Some types, with their bases. */
export function namedTypesOf(project: Project, types: readonly TypeDeclaration[]): NamedType[] {
  return [...new Set(types.flatMap((type) => lineageOf(project, type)))].map((declaration) => ({
    name: declaration.name?.text ?? '',
    packageName: installedPackageOf(declaration.getSourceFile().fileName),
    declaration,
  }));
}

/** `response.headers.get(name)`, `request(app).get('/users')` and `row.get({ plain: true })` are slow to infer. */
function isEverydayGet(access: ts.AccessExpression): boolean {
  const { expression, parent } = access;
  const first = ts.isCallExpression(parent) ? parent.arguments[0] : undefined;
  if (!first || keyOf(access) !== 'get') return false;
  if (ts.isObjectLiteralExpression(first)) return true;
  if (ts.isPropertyAccessExpression(expression))
    return expression.name.text === 'headers' && expression.expression.kind !== K.ThisKeyword;
  const isMade = ts.isCallExpression(expression) && ts.isIdentifier(expression.expression);
  return isMade && /^['"`]\//.test(first.getText());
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
