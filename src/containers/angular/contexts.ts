// Which code surely runs outside an injection context, where `inject()` throws. What cannot be told is taken to be inside.
import ts from 'typescript';
import { shapeOf } from '../../project/module-shape';
import type { Project } from '../../project/project';
import {
  decoratorsOf,
  enclosingFunction,
  type FunctionNode,
  hasModifier,
  isFunctionNode,
  K,
} from '../../project/syntax';
import { calleeName, type InjectionCalls } from './calls';

export const LIFECYCLE_HOOK = /^ng(OnInit|OnChanges|OnDestroy|DoCheck|After(View|Content)(Init|Checked))$/;
const GUARD_METHOD = /^(can(Activate|ActivateChild|Deactivate|Match|Load)|resolve)$/;
const CALLS_BACK_LATER = new Set([
  ...['setTimeout', 'setInterval', 'queueMicrotask', 'requestAnimationFrame', 'addEventListener', 'then'],
  ...['effect', 'afterNextRender', 'afterEveryRender', 'afterRender'],
]);

export class Contexts {
  private readonly methods = new Map<ts.Node, boolean>();

  constructor(
    private readonly project: Project,
    private readonly calls: InjectionCalls,
  ) {}

  isOutside(node: ts.Node): boolean {
    const owner = ts.findAncestor(node.parent, (each) => isFunctionNode(each) || ts.isPropertyDeclaration(each));
    if (!owner) return true;
    if (!isFunctionNode(owner)) return hasModifier(owner, K.StaticKeyword);
    if (followsAwait(owner, node)) return true;
    if (ts.isConstructorDeclaration(owner)) return false;
    const member = ts.isPropertyDeclaration(owner.parent) ? owner.parent : owner;
    return ts.isClassLike(member.parent) ? this.isMethodOutside(member, member.parent) : this.isCallbackOutside(owner);
  }

  private isCallbackOutside(fn: FunctionNode): boolean {
    const call = fn.parent;
    if (!ts.isCallExpression(call)) return false;
    const name = calleeName(call);
    if (this.calls.contextRunners.has(name)) return false;
    if (CALLS_BACK_LATER.has(name)) return true;
    // Methods such as `subscribe` and `map`, and RxJS's operators, make no context. Any other function might.
    const isOperator = shapeOf(call.getSourceFile()).imports.get(name)?.specifier.text.startsWith('rxjs') ?? false;
    const isInClass = ts.findAncestor(call, ts.isClassLike) !== undefined;
    return isInClass && (isOperator || ts.isPropertyAccessExpression(call.expression)) && this.isOutside(call);
  }

  private isMethodOutside(method: ts.NamedDeclaration, type: ts.ClassLikeDeclaration): boolean {
    const name = method.name?.getText() ?? '';
    if (LIFECYCLE_HOOK.test(name)) return true;
    // `HttpClient` calls an interceptor in a context. The router calls a guard's method outside one, unless it is wrapped.
    const mayBeWrapped =
      GUARD_METHOD.test(name) && this.project.files.some(({ text }) => /mapTo(Can|Resolve)/.test(text));
    if (name === 'intercept' || mayBeWrapped) return false;
    if (!this.methods.has(method)) {
      this.methods.set(method, false);
      const uses = this.usesOf(method, name);
      const isOutside = (use: ts.Node): boolean =>
        (ts.isAccessor(method) || (ts.isCallExpression(use.parent) && use.parent.expression === use)) &&
        this.isOutside(use);
      // With no caller in sight, it is a template's, unless a library's base class may call it.
      const isForTemplates = decoratorsOf(type).length > 0 && !hasModifier(method, K.StaticKeyword);
      this.methods.set(method, uses.length > 0 ? uses.every(isOutside) : isForTemplates && !this.extendsLibrary(type));
    }
    return this.methods.get(method) ?? false;
  }

  /** The accesses that may read a member: those of its own symbol, of a base's, or of none that is known. */
  private usesOf(member: ts.NamedDeclaration, name: string): ts.Node[] {
    const { project } = this;
    const uses: ts.Node[] = [];
    const visit = (node: ts.Node): void => {
      if (ts.isPropertyAccessExpression(node) && node.name.text === name) {
        const declarations = project.types.symbolOf(node.name)?.declarations;
        if (declarations?.some((each) => each === member || project.owns(each)) ?? true) uses.push(node);
      }
      ts.forEachChild(node, visit);
    };
    for (const file of project.files) if (!project.isTest(file) && file.text.includes(`.${name}`)) visit(file);
    return uses;
  }

  private extendsLibrary({ heritageClauses }: ts.ClassLikeDeclaration): boolean {
    const base = heritageClauses?.find(({ token }) => token === K.ExtendsKeyword)?.types[0];
    return base !== undefined && !this.project.owns(this.project.types.symbolOf(base.expression)?.valueDeclaration);
  }
}

/** Whether an `await` has always run before a node of the same function does. */
function followsAwait(fn: FunctionNode, node: ts.Node): boolean {
  const awaits = (each: ts.Node): boolean =>
    each.pos < node.pos &&
    !isFunctionNode(each) &&
    ((ts.isAwaitExpression(each) && each.end <= node.pos && isUnconditional(each)) ||
      (ts.forEachChild(each, awaits) ?? false));
  return hasModifier(fn, K.AsyncKeyword) && fn.body !== undefined && awaits(fn.body);
}

/** Whether an expression runs whenever its function does. */
export function isUnconditional(node: ts.Node): boolean {
  const { body } = enclosingFunction(node) ?? {};
  const isPlain = (each: ts.Node): boolean =>
    ts.isExpression(each)
      ? !ts.isConditionalExpression(each) && !(ts.isBinaryExpression(each) && each.operatorToken.kind !== K.EqualsToken)
      : PLAIN_SYNTAX.has(each.kind);
  return ts.findAncestor(node, (each) => each === body || !isPlain(each)) === body;
}

const PLAIN_SYNTAX = new Set([
  ...[K.ExpressionStatement, K.ReturnStatement, K.PropertyAssignment],
  ...[K.VariableStatement, K.VariableDeclarationList, K.VariableDeclaration],
]);
