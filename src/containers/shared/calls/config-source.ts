// Traces an expression back to `process.env` or parsed JSON, and stops at anything that could validate it.
import ts from 'typescript';
import type { Runtime } from '../../../evaluator';
import { noteRead } from '../../../project/reads';
import { enclosingFunction, findAll, isAccess, isFunctionNode, K, unwrap } from '../../../project/syntax';
import { identifiersIn, outermost } from '../syntax';

const COPIES = /^(Object\.(freeze|seal|assign)|structuredClone)$/;
const CANNOT_VALIDATE = /^(console\.\w+|JSON\.stringify|Object\.(freeze|seal|assign)|structuredClone)$/;

/** The raw input that one of some expressions holds, as a message names it. `registering` calls validate nothing. */
export function rawSourceOf(
  rt: Runtime,
  expressions: readonly ts.Expression[],
  registering: readonly ts.Node[],
): string | undefined {
  return new Tracer(rt, registering).first(expressions);
}

class Tracer {
  private readonly seen = new Set<ts.Node>();

  constructor(
    private readonly rt: Runtime,
    private readonly registering: readonly ts.Node[],
  ) {}

  first(expressions: readonly (ts.Expression | undefined)[]): string | undefined {
    for (const expression of expressions) {
      const source = expression && this.trace(unwrap(expression));
      if (source !== undefined) return source;
    }
    return undefined;
  }

  private trace(node: ts.Expression): string | undefined {
    if (this.seen.has(node)) return undefined;
    this.seen.add(node);
    if (isEnvironment(node)) return this.isEnvironmentChecked() ? undefined : 'process.env';
    if (ts.isIdentifier(node)) return this.traceName(node);
    if (ts.isCallExpression(node)) return this.traceCall(node);
    return this.first(partsOf(node));
  }

  private traceCall(node: ts.CallExpression): string | undefined {
    const callee = node.expression.getText();
    if (callee === 'JSON.parse') return node.arguments.length === 1 ? 'JSON.parse()' : undefined;
    if (COPIES.test(callee)) return this.first(node.arguments);
    const [first] = node.arguments;
    if (callee === 'require') return first && ts.isStringLiteralLike(first) ? jsonFile(first.text) : undefined;
    // A function's parameters are not traced, so only what it reads by itself is found.
    const declaration = this.rt.project.types.symbolOf(node.expression)?.valueDeclaration;
    const fn = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : declaration;
    if (!fn || !isFunctionNode(fn) || !fn.body || findAll(noteRead(fn.body), ts.isThrowStatement).length > 0)
      return undefined;
    if (!ts.isBlock(fn.body)) return this.first([fn.body]);
    const returns = findAll(fn.body, ts.isReturnStatement).filter((each) => enclosingFunction(each) === fn);
    return this.first(returns.map(({ expression }) => expression));
  }

  private traceName(name: ts.Identifier): string | undefined {
    const { types } = this.rt.project;
    const symbol = ts.isShorthandPropertyAssignment(name.parent)
      ? types.checker.getShorthandAssignmentValueSymbol(name.parent)
      : types.checkersSymbolOf(name);
    const isAlias = symbol && symbol.flags & ts.SymbolFlags.Alias;
    const declaration = (isAlias ? types.checker.getAliasedSymbol(symbol) : symbol)?.valueDeclaration;
    if (!declaration || this.isCheckedAround(name, name.text)) return undefined;
    const imported = jsonFile(declaration.getSourceFile().fileName);
    if (imported !== undefined) return imported;
    if (ts.isExportAssignment(declaration)) return this.first([declaration.expression]);
    if (!ts.isVariableDeclaration(declaration)) return undefined;
    return this.isCheckedAround(declaration, declaration.name.getText())
      ? undefined
      : this.first([declaration.initializer]);
  }

  private isCheckedAround(node: ts.Node, name: string): boolean {
    this.rt.project.reads.patterns.add(name);
    return identifiersIn(enclosingFunction(node) ?? node.getSourceFile(), name).some((each) => this.isCheck(each));
  }

  // There is one environment, so a check of it counts wherever it is.
  private isEnvironmentChecked(): boolean {
    const { project, modules } = this.rt;
    return project
      .filesWith('process.env')
      .filter((file) => modules.hasRun(file))
      .some((file) => findAll(file, isEnvironment).some((each) => this.isCheck(each)));
  }

  /** Whether a mention hands the value to a function, or tests it on the way to a failure. */
  private isCheck(mention: ts.Expression): boolean {
    const { parent } = outermost(mention);
    if (this.registering.includes(parent)) return false;
    if (ts.isCallExpression(parent) || ts.isNewExpression(parent))
      return !CANNOT_VALIDATE.test(parent.expression.getText());
    const statement = ts.findAncestor(mention, (each) => ts.isStatement(each) && !ts.isBlock(each));
    if (!statement) return false;
    if (ts.isIfStatement(statement)) return fails(statement);
    if (ts.isExpressionStatement(statement)) return /^(assert|invariant)/.test(statement.getText());
    // `const missing = names.filter((name) => !process.env[name])`, and a failure further down.
    return ts.isElementAccessExpression(parent) && fails(statement.parent);
  }
}

function partsOf(node: ts.Expression): (ts.Expression | undefined)[] {
  if (isAccess(node) || ts.isAwaitExpression(node)) return [node.expression];
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (ts.isArrayLiteralExpression(node)) return [...node.elements];
  if (!ts.isObjectLiteralExpression(node)) return [];
  return node.properties.map((property) => {
    if (ts.isSpreadAssignment(property)) return property.expression;
    if (ts.isShorthandPropertyAssignment(property)) return property.name;
    return ts.isPropertyAssignment(property) ? property.initializer : undefined;
  });
}

function isEnvironment(node: ts.Node): node is ts.PropertyAccessExpression & { name: { text: 'env' } } {
  return ts.isPropertyAccessExpression(node) && node.name.text === 'env' && node.expression.getText() === 'process';
}

function jsonFile(path: string): string | undefined {
  return path.endsWith('.json') ? path.split('/').at(-1) : undefined;
}

function fails(code: ts.Node): boolean {
  const isFailure = (node: ts.Node): node is ts.Node =>
    node.kind === K.ThrowStatement || (ts.isCallExpression(node) && node.expression.getText() === 'process.exit');
  return findAll(code, isFailure).length > 0;
}
