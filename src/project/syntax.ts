import ts from 'typescript';

export const K = ts.SyntaxKind;

export type FunctionNode = ts.FunctionLikeDeclaration;

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  const { modifiers } = node as { modifiers?: readonly ts.Node[] };
  if (modifiers) for (const modifier of modifiers) if (modifier.kind === kind) return true;
  return false;
}

/** Whether a member or a parameter is private or protected. */
export function isHidden(node: ts.NamedDeclaration): boolean {
  return (
    hasModifier(node, K.PrivateKeyword) ||
    hasModifier(node, K.ProtectedKeyword) ||
    node.name?.kind === K.PrivateIdentifier
  );
}

const NONE: readonly ts.Decorator[] = [];

export function decoratorsOf(node: ts.Node): readonly ts.Decorator[] {
  const { modifiers } = node as { modifiers?: readonly ts.Node[] };
  return modifiers?.filter((modifier): modifier is ts.Decorator => modifier.kind === K.Decorator) ?? NONE;
}

export const WRAPPERS = new Set([
  K.ParenthesizedExpression,
  K.AsExpression,
  K.SatisfiesExpression,
  K.NonNullExpression,
  K.TypeAssertionExpression,
  K.ExpressionWithTypeArguments,
]);

/** An expression without the parentheses and type syntax around it. */
export function unwrap(node: ts.Expression): ts.Expression {
  let inner = node;
  while (WRAPPERS.has(inner.kind)) inner = (inner as ts.ParenthesizedExpression).expression;
  return inner;
}

export function isAccess(node: ts.Node): node is ts.AccessExpression {
  return node.kind === K.PropertyAccessExpression || node.kind === K.ElementAccessExpression;
}

const FUNCTIONS = new Set([
  K.FunctionDeclaration,
  K.FunctionExpression,
  K.ArrowFunction,
  K.MethodDeclaration,
  K.Constructor,
  K.GetAccessor,
  K.SetAccessor,
]);

export function isFunctionNode(node: ts.Node): node is FunctionNode {
  return FUNCTIONS.has(node.kind);
}

export function enclosingFunction(node: ts.Node): FunctionNode | undefined {
  return ts.findAncestor(node.parent, isFunctionNode);
}

/** A function's own name, or that of the variable or field that it initialises. */
export function nameOfFunction(fn: FunctionNode): ts.Identifier | undefined {
  const isHeld = ts.isVariableDeclaration(fn.parent) || ts.isPropertyDeclaration(fn.parent);
  const name = isHeld ? (fn.parent as ts.VariableDeclaration).name : fn.name;
  return name && ts.isIdentifier(name) ? name : undefined;
}

export function classAround(node: ts.Node): ts.ClassLikeDeclaration | undefined {
  return ts.findAncestor(node, ts.isClassLike);
}

/** Innermost first. */
export function functionsAround(node: ts.Node): ts.FunctionLikeDeclaration[] {
  const fn = enclosingFunction(node);
  return fn ? [fn, ...functionsAround(fn)] : [];
}

export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end && outer.getSourceFile() === inner.getSourceFile();
}

/** The name of a member, where it is written out. */
export function keyOf(node: ts.AccessExpression): string | undefined {
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  return ts.isStringLiteralLike(node.argumentExpression) ? node.argumentExpression.text : undefined;
}

/** What follows a class's `extends`. */
export function baseOf({ heritageClauses }: ts.ClassLikeDeclaration): ts.ExpressionWithTypeArguments | undefined {
  return heritageClauses?.find(({ token }) => token === K.ExtendsKeyword)?.types[0];
}

export function constructorOf(node: ts.ClassLikeDeclaration): ts.ConstructorDeclaration | undefined {
  return node.members.find(
    (member): member is ts.ConstructorDeclaration =>
      member.kind === K.Constructor && (member as ts.ConstructorDeclaration).body !== undefined,
  );
}

/** A function's parameters, without the `this` that only states a type. */
export function parametersOf(node: ts.SignatureDeclaration): readonly ts.ParameterDeclaration[] {
  const [first] = node.parameters;
  return first && (first.name as ts.Identifier).text === 'this' ? node.parameters.slice(1) : node.parameters;
}

export function boundNames(name: ts.BindingName): ts.Identifier[] {
  if (name.kind === K.Identifier) return [name];
  return name.elements.flatMap((element) => (element.kind === K.OmittedExpression ? [] : boundNames(element.name)));
}

export function isNullish(type: ts.TypeNode): boolean {
  return type.kind === K.UndefinedKeyword || (ts.isLiteralTypeNode(type) && type.literal.kind === K.NullKeyword);
}

/** `T` of `Promise<T>`. */
export function promisedBy(type: ts.TypeNode | undefined): ts.TypeNode | undefined {
  const isPromise = type && ts.isTypeReferenceNode(type) && type.typeName.getText() === 'Promise';
  return isPromise ? type.typeArguments?.[0] : undefined;
}

/** Whether a text has a name as a whole word. */
export function mentions(text: string, name: string): boolean {
  return text.includes(name) && new RegExp(anyWordOf([name])).test(text);
}

export function filesMentioning(files: readonly ts.SourceFile[], names: readonly string[]): ts.SourceFile[] {
  return names.length > 0 ? files.filter(({ text }) => names.some((name) => mentions(text, name))) : [];
}

/** The source of a pattern that matches one of some names as a whole word. */
export function anyWordOf(names: readonly string[]): string {
  const choices = [...new Set(names)].map((name) => name.replace(/\W/g, '\\$&')).join('|');
  return names.length > 0 ? `(?<![\\w$])(?:${choices})(?![\\w$])` : '(?!)';
}

const MAX_EXCERPT = 60;

/** Source text on one line, short enough for a message. */
export function excerpt(node: ts.Node | undefined): string {
  const text = node?.getText().replace(/\s+/g, ' ') ?? '';
  return text.length > MAX_EXCERPT ? `${text.slice(0, MAX_EXCERPT - 3)}...` : text;
}

/** Like `ts.forEachChild`, but a chain such as `a + b + c` gives its operands: generated code nests those thousands deep. */
export function forEachPart(node: ts.Node, visit: (part: ts.Node) => void): void {
  if (node.kind !== K.BinaryExpression) {
    ts.forEachChild(node, visit);
    return;
  }
  const operands: ts.Node[] = [];
  let first = node;
  for (; ts.isBinaryExpression(first); first = first.left) operands.push(first.right);
  for (const operand of [first, ...operands.reverse()]) visit(operand);
}

/** In source order, and the root included. It cannot find binary expressions: see `forEachPart`. */
export function findAll<T extends ts.Node = ts.Node>(root: ts.Node, test?: (node: ts.Node) => node is T): T[] {
  const found: T[] = [];
  const visit = (node: ts.Node): void => {
    if (!test || test(node)) found.push(node as T);
    forEachPart(node, visit);
  };
  visit(root);
  return found;
}

/** With `=`, or with an operator such as `+=` and `??=`. */
export function isAssignment(node: ts.Node): node is ts.AssignmentExpression<ts.AssignmentOperatorToken> {
  if (!ts.isBinaryExpression(node)) return false;
  const { kind } = node.operatorToken;
  return kind >= K.FirstAssignment && kind <= K.LastAssignment;
}

/** What may stand between a target and its assignment, as in `({ a: this.a } = given)`. */
const AROUND_A_TARGET = new Set([
  ...WRAPPERS,
  ...[K.ArrayLiteralExpression, K.SpreadElement],
  ...[K.ObjectLiteralExpression, K.PropertyAssignment, K.ShorthandPropertyAssignment, K.SpreadAssignment],
]);

/** Whether a name or a member is written to: by an assignment, `++`, `--`, destructuring or a loop. */
export function isAssigned(node: ts.Node): boolean {
  const { parent } = node;
  if (isAssignment(parent)) return parent.left === node;
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent))
    return parent.operator === K.PlusPlusToken || parent.operator === K.MinusMinusToken;
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return parent.initializer === node;
  return AROUND_A_TARGET.has(parent.kind) && isAssigned(parent);
}
