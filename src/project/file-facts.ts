import ts from 'typescript';
import { addTo, perNode } from './collections';
import { type ModuleShape, shapeOf } from './module-shape';
import { forEachPart, hasModifier, isAccess, K, keyOf, unwrap } from './syntax';

export type Invocation = ts.CallExpression | ts.NewExpression;

/** What one walk over a file finds. It holds for as long as the file's text does. */
export interface FileFacts {
  /** Calls and `new` expressions by the last name of their callee: `get` for `a.b.get(...)`. */
  readonly calls: Map<string, Invocation[]>;
  /** The specifiers of `import(...)` and `require(...)`. */
  readonly lateImports: ts.StringLiteralLike[];
  /** Imported names that an expression uses. */
  readonly usedAsValue: Set<string>;
  /** The annotations that `emitDecoratorMetadata` turns into expressions. */
  readonly decoratedTypes: ts.TypeNode[];
}

export const factsOf = perNode((file: ts.SourceFile): FileFacts => {
  const facts: FileFacts = { calls: new Map(), lateImports: [], usedAsValue: new Set(), decoratedTypes: [] };
  const shape = shapeOf(file);
  const visit = (node: ts.Node): void => {
    const { kind } = node;
    if (kind === K.Identifier) {
      const { text } = node as ts.Identifier;
      if (shape.imports.has(text) && isValueUse(node)) facts.usedAsValue.add(text);
    } else if (kind === K.PropertyAccessExpression) {
      visit((node as ts.PropertyAccessExpression).expression);
    } else if (!leavesNoCode(node, kind) && !(kind === K.ObjectLiteralExpression && isLargeTable(node, shape))) {
      if (kind === K.CallExpression || kind === K.NewExpression) addCall(facts, node as Invocation);
      else if (kind === K.ClassDeclaration) addDecoratedTypes(facts, node as ts.ClassDeclaration);
      forEachPart(node, visit);
    }
  };
  ts.forEachChild(file, visit);
  return facts;
});

function leavesNoCode(node: ts.Node, kind: ts.SyntaxKind): boolean {
  if (kind <= K.LastToken || (kind >= K.FirstTypeNode && kind <= K.LastTypeNode)) return true;
  if (kind === K.HeritageClause) return (node as ts.HeritageClause).token === K.ImplementsKeyword;
  if (kind === K.InterfaceDeclaration || kind === K.TypeAliasDeclaration) return true;
  return kind === K.ImportDeclaration || kind === K.ExportDeclaration;
}

const LARGE_TABLE = 1000;

/** Generated data, such as a parsed GraphQL document, can be most of a project's syntax. Its text shows that it holds no fact. */
function isLargeTable({ pos, end }: ts.Node, { file, imports }: ModuleShape): boolean {
  if (end - pos < LARGE_TABLE) return false;
  const text = file.text.slice(pos, end);
  return !['(', '@', 'new', '\\u', ...imports.keys()].some((sign) => text.includes(sign));
}

function isValueUse(identifier: ts.Node): boolean {
  const parent = identifier.parent as ts.Node & { name?: ts.Node; propertyName?: ts.Node };
  if (parent.kind === K.ShorthandPropertyAssignment) return true;
  return parent.name !== identifier && parent.propertyName !== identifier;
}

function addCall(facts: FileFacts, call: Invocation): void {
  const callee = unwrap(call.expression);
  const name = calleeName(callee);
  const first = call.arguments?.[0];
  if ((callee.kind === K.ImportKeyword || name === 'require') && first && ts.isStringLiteralLike(first)) {
    facts.lateImports.push(first);
  }
  if (name !== undefined) addTo(facts.calls, name, call);
}

export function calleeName(callee: ts.Expression): string | undefined {
  if (callee.kind === K.Identifier) return (callee as ts.Identifier).text;
  return isAccess(callee) ? keyOf(callee) : undefined;
}

function addDecoratedTypes(facts: FileFacts, node: ts.ClassDeclaration): void {
  const isDecorated = (owner: ts.Node): boolean => hasModifier(owner, K.Decorator);
  for (const member of node.members) {
    const { parameters = [], type } = member as { parameters?: ts.ParameterDeclaration[]; type?: ts.TypeNode };
    if (!isDecorated(member.kind === K.Constructor ? node : member) && !parameters.some(isDecorated)) continue;
    if (type) facts.decoratedTypes.push(type);
    for (const parameter of parameters) if (parameter.type) facts.decoratedTypes.push(parameter.type);
  }
}
