// What `emitDecoratorMetadata` leaves of a type annotation, following the compiler's own serialisation.
import ts from 'typescript';
import { declarationOfType, type Declared, isDangling, isTypeStatement } from './declarations';
import type { Project } from './project';
import { K } from './syntax';

export type GlobalName = 'Object' | 'Function' | 'Array' | 'String' | 'Number' | 'Boolean' | 'BigInt' | 'Symbol';

export type EmittedType =
  | { readonly kind: 'reference'; readonly name: ts.EntityName }
  /** `why` completes the sentence "The type ...". */
  | { readonly kind: 'erased'; readonly to: GlobalName | 'undefined'; readonly why: string; readonly typeOnly?: true }
  | { readonly kind: 'unresolved'; readonly name: ts.Node };

export function erased(to: GlobalName | 'undefined', why: string): EmittedType {
  return { kind: 'erased', to, why };
}

export const INTERFACE = erased('Object', 'is an interface');
export const TYPE_ONLY: EmittedType = {
  kind: 'erased',
  to: 'Function',
  why: 'is imported as a type only',
  typeOnly: true,
};
export const MERE_TYPE = erased('Object', 'is only a type');
export const primitive = (to: GlobalName): EmittedType => erased(to, 'is a primitive type');
export const ARRAY = erased('Array', 'is an array type');
export const FUNCTION = erased('Function', 'is a function type');
export const NOTHING = erased('undefined', 'has no value');
const UNION = erased('Object', 'combines several types');

const BY_KIND = new Map<ts.SyntaxKind, EmittedType>([
  [K.VoidKeyword, NOTHING],
  [K.UndefinedKeyword, NOTHING],
  [K.NeverKeyword, NOTHING],
  [K.NullKeyword, NOTHING],
  [K.FunctionType, FUNCTION],
  [K.ConstructorType, FUNCTION],
  [K.ArrayType, ARRAY],
  [K.TupleType, ARRAY],
  [K.BooleanKeyword, primitive('Boolean')],
  [K.TrueKeyword, primitive('Boolean')],
  [K.FalseKeyword, primitive('Boolean')],
  [K.StringKeyword, primitive('String')],
  [K.StringLiteral, primitive('String')],
  [K.TemplateLiteralType, primitive('String')],
  [K.NumberKeyword, primitive('Number')],
  [K.NumericLiteral, primitive('Number')],
  [K.BigIntKeyword, primitive('BigInt')],
  [K.SymbolKeyword, primitive('Symbol')],
]);

export function emittedType(project: Project, node: ts.TypeNode | undefined): EmittedType {
  if (!node) return erased('Object', 'is not written out');
  if (ts.isTypeReferenceNode(node)) return emittedTypeOfName(project, node.typeName);
  if (ts.isParenthesizedTypeNode(node)) return emittedType(project, node.type);
  if (ts.isTypeOperatorNode(node) && node.operator === K.ReadonlyKeyword) return emittedType(project, node.type);
  if (ts.isUnionTypeNode(node) || ts.isIntersectionTypeNode(node)) return common(project, node.types);
  if (ts.isConditionalTypeNode(node)) return common(project, [node.trueType, node.falseType]);
  return BY_KIND.get(kindOf(node)) ?? MERE_TYPE;
}

/** Whether an annotation is a name of which no class is left, told without working out what is left instead. */
export function namesNoClass(project: Project, node: ts.TypeNode | undefined): boolean {
  return (
    node !== undefined &&
    ts.isTypeReferenceNode(node) &&
    !mayBeClass(project, node.typeName, declarationOfType(project, node.typeName))
  );
}

/** The name that the emitted code reads, if it reads one. */
export function emittedReference(project: Project, node: ts.TypeNode): ts.EntityName | undefined {
  const name = ts.isTypeReferenceNode(node) ? node.typeName : undefined;
  const declared = name && declarationOfType(project, name);
  if (name && !mayBeClass(project, name, declared)) return undefined;
  if (ts.isUnionTypeNode(node) && node.types.some((each) => namesNoClass(project, each))) return undefined;
  const emitted = name ? emittedTypeOfName(project, name, declared) : emittedType(project, node);
  return emitted.kind === 'reference' ? emitted.name : undefined;
}

function mayBeClass(project: Project, name: ts.EntityName, declared: Declared | undefined): boolean {
  if (declared?.statements.some(ts.isClassDeclaration)) return true;
  if (!declared && isDangling(project, name)) return true;
  const isErased = declared?.statements.every((each) => isTypeStatement(each) || ts.isEnumDeclaration(each));
  return !isErased && !project.types.isErased(name);
}

function kindOf(node: ts.TypeNode): ts.SyntaxKind {
  return ts.isLiteralTypeNode(node) ? node.literal.kind : node.kind;
}

export function emittedTypeOfName(
  project: Project,
  name: ts.EntityName,
  declared = declarationOfType(project, name),
): EmittedType {
  if (declared?.statements.some(ts.isClassDeclaration))
    return declared.typeOnly ? TYPE_ONLY : { kind: 'reference', name };
  if (declared?.statements.every(isPlainInterface)) return INTERFACE;
  return !declared && isDangling(project, name) ? { kind: 'unresolved', name } : project.types.emittedReference(name);
}

// One that can be called is emitted as `Function`.
function isPlainInterface(statement: ts.Statement): boolean {
  return (
    ts.isInterfaceDeclaration(statement) &&
    !statement.heritageClauses &&
    !statement.members.some(ts.isCallSignatureDeclaration)
  );
}

function common(project: Project, types: readonly ts.TypeNode[]): EmittedType {
  const { strict, strictNullChecks } = project.options;
  const keepsNull = strictNullChecks ?? strict ?? Number.parseInt(ts.versionMajorMinor, 10) >= 6;
  const isSkipped = (kind: ts.SyntaxKind): boolean =>
    kind === K.NeverKeyword || (!keepsNull && (kind === K.NullKeyword || kind === K.UndefinedKeyword));
  const parts = types.filter((type) => !isSkipped(kindOf(type))).map((type) => emittedType(project, type));
  const label = (part: EmittedType): string => (part.kind === 'erased' ? part.to : `:${part.name.getText()}`);
  const [first = NOTHING] = parts;
  return parts.every((part) => label(part) === label(first)) ? first : UNION;
}
