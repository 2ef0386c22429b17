// Which code surely runs outside an injection context, where `inject()` throws. What cannot be told is taken to be inside.
import ts from 'typescript';
import { isCallee } from '../../../evaluator';
import { shapeOf } from '../../../project/module-shape';
import type { Project } from '../../../project/project';
import {
  baseOf,
  classAround,
  decoratorsOf,
  type FunctionNode,
  hasModifier,
  isFunctionNode,
  K,
  keyOf,
} from '../../../project/syntax';
import { angularName, nameCalled } from './calls';
import type { InjectionCalls } from './injection-calls';
import { followsAwait } from './order';
import { findReactiveCalls, type Reactive } from './reactive-calls';

export const LIFECYCLE_HOOK = /^ng(OnInit|OnChanges|OnDestroy|DoCheck|After(View|Content)(Init|Checked))$/;
const SERVICE_MARKS = ['Injectable', 'Service'];
const GUARD_METHOD = /^(can(Activate|ActivateChild|Deactivate|Match|Load)|resolve)$/;
const WRAPS_GUARD = /mapTo(Can|Resolve)/;
const CALLS_BACK_LATER = /^(set(Timeout|Interval)|queueMicrotask|requestAnimationFrame|addEventListener|then)$/;
const KEEPS_CALLBACK = /^(push|unshift|splice|concat|set|add|next|emit|resolve)$/;
const MAKES_NO_CONTEXT = /\/(lib\.[\w.]+\.d\.ts$|rxjs\/|@angular\/core\/)/;
/** A resource calls these from an effect. */
const LOADERS = /^(loader|stream)$/;

export class Contexts {
  private readonly members = new Map<ts.Node, boolean>();

  constructor(
    private readonly project: Project,
    private readonly calls: InjectionCalls,
    /** Whether a service's member that no code calls is taken to be a template's. */
    private readonly servesTemplates: boolean,
    readonly reactiveCalls: ReadonlyMap<ts.CallExpression, Reactive> = findReactiveCalls(project),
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
    const option = ts.isPropertyAssignment(fn.parent) ? fn.parent : fn;
    const isOption = ts.isObjectLiteralExpression(option.parent);
    const call = isOption ? option.parent.parent : fn.parent;
    if (!ts.isCallExpression(call)) return false;
    const { callsBack } = this.reactiveCalls.get(call) ?? {};
    if (callsBack === 'atOnce') return this.isOutside(call);
    if (callsBack)
      return (
        callsBack === 'later' || (isOption && LOADERS.test(option.name?.getText() ?? '')) || this.isReadOutside(call)
      );
    if (isOption) return false;
    const name = nameCalled(call);
    if (this.calls.contextRunners.has(name)) return false;
    if (CALLS_BACK_LATER.test(name)) return true;
    // RxJS's operators make no context. Any other function might, or might keep the callback for one.
    const isOperator = shapeOf(call.getSourceFile()).imports.get(name)?.specifier.text.startsWith('rxjs') ?? false;
    const isInClass = classAround(call) !== undefined;
    return isInClass && (isOperator || this.isPlainMethod(call.expression)) && this.isOutside(call);
  }

  /** A method such as `subscribe` or `map`, which calls back and makes no context. */
  private isPlainMethod(callee: ts.Expression): boolean {
    if (!ts.isPropertyAccessExpression(callee) || KEEPS_CALLBACK.test(callee.name.text)) return false;
    const [declaration] = this.project.types.symbolOf(callee.name)?.declarations ?? [];
    if (!declaration || ts.isFunctionDeclaration(declaration)) return false;
    return MAKES_NO_CONTEXT.test(declaration.getSourceFile().fileName);
  }

  private isReadOutside(signal: ts.CallExpression): boolean {
    const { parent } = signal;
    return ts.isPropertyDeclaration(parent) ? this.isCalledOutside(parent, parent.parent) : this.isOutside(signal);
  }

  private isMethodOutside(method: ts.NamedDeclaration, type: ts.ClassLikeDeclaration): boolean {
    const name = method.name?.getText() ?? '';
    // A decorator that is not Angular's may run the method in a context.
    if (decoratorsOf(method).some((each) => !this.angularNameOf(each))) return false;
    // Of a service's hooks, Angular calls only the last.
    if (LIFECYCLE_HOOK.test(name) && (name === 'ngOnDestroy' || !this.mayBeService(type))) return true;
    // `HttpClient` calls an interceptor in a context. The router calls a guard's method outside one, unless it is wrapped.
    const mayBeWrapped = GUARD_METHOD.test(name) && this.project.filesWith(WRAPS_GUARD).length > 0;
    return name !== 'intercept' && !mayBeWrapped && this.isCalledOutside(method, type);
  }

  /** Whether a method, an accessor or a signal is only ever called outside a context. */
  private isCalledOutside(member: ts.NamedDeclaration, type: ts.ClassLikeDeclaration): boolean {
    if (!this.members.has(member)) {
      this.members.set(member, false);
      const uses = this.usesOf(member, member.name?.getText() ?? '');
      const isOutside = (use: ts.Node): boolean => (ts.isAccessor(member) || isUsedAtOnce(use)) && this.isOutside(use);
      this.members.set(member, uses.length > 0 ? uses.every(isOutside) : this.isForTemplates(member, type));
    }
    return this.members.get(member) ?? false;
  }

  /** A member with no caller in sight is a template's, unless a library or an unknown host may call it. */
  private isForTemplates(member: ts.NamedDeclaration, type: ts.ClassLikeDeclaration): boolean {
    const isInSight = decoratorsOf(type).length > 0 && (this.servesTemplates || !this.mayBeService(type));
    if (!isInSight || hasModifier(member, K.StaticKeyword)) return false;
    return !this.extendsLibrary(type) && !this.isLibraryHook(member, type);
  }

  /** The accesses that may read a member: those of its own symbol, of a base's, or of none that is known. */
  private usesOf(member: ts.NamedDeclaration, name: string): ts.Node[] {
    const { project } = this;
    const uses: ts.Node[] = [];
    const isFilledField = (node: ts.Node): boolean => ts.isPropertyDeclaration(node) && node.initializer !== undefined;
    const mayBeIt = (other: ts.Node): boolean =>
      other === member || (project.owns(other) && !(isFilledField(other) && isFilledField(member)));
    const visit = (node: ts.Node): void => {
      if (ts.isPropertyAccessExpression(node) && node.name.text === name) {
        const declarations = project.types.symbolOf(node.name)?.declarations;
        if (declarations?.some(mayBeIt) ?? true) uses.push(node);
      } else if (readsByName(node, name)) uses.push(node);
      ts.forEachChild(node, visit);
    };
    for (const file of project.filesWith(name)) if (!project.isTest(file)) visit(file);
    return uses;
  }

  /** Whether a member belongs to an interface of a library other than Angular. */
  private isLibraryHook({ name }: ts.NamedDeclaration, { heritageClauses }: ts.ClassLikeDeclaration): boolean {
    const { project } = this;
    const contracts = heritageClauses?.find(({ token }) => token === K.ImplementsKeyword)?.types ?? [];
    return contracts
      .flatMap(
        (each) => project.types.checker.getTypeAtLocation(each).getProperty(name?.getText() ?? '')?.declarations ?? [],
      )
      .some((each) => !each.getSourceFile().fileName.includes('/@angular/') && !project.owns(each));
  }

  private extendsLibrary(type: ts.ClassLikeDeclaration): boolean {
    const base = baseOf(type);
    return base !== undefined && !this.project.owns(this.project.types.symbolOf(base.expression)?.valueDeclaration);
  }

  /** Where no decorator is Angular's, one of them may apply `@Injectable()`. */
  private mayBeService(type: ts.ClassLikeDeclaration): boolean {
    const names = decoratorsOf(type).map((each) => this.angularNameOf(each));
    return names.length > 0 && names.every((name) => name === undefined || SERVICE_MARKS.includes(name));
  }

  private angularNameOf({ expression }: ts.Decorator): string | undefined {
    return angularName(this.project, ts.isCallExpression(expression) ? expression.expression : expression);
  }
}

/** `const { name } = object` or `object['name']`. */
function readsByName(node: ts.Node, name: string): boolean {
  if (ts.isElementAccessExpression(node)) return keyOf(node) === name;
  return (
    ts.isBindingElement(node) &&
    ts.isObjectBindingPattern(node.parent) &&
    (node.propertyName ?? node.name).getText() === name
  );
}

/** `member()`, or `member.value()` as a resource is read. `bind` puts the call off, and `asReadonly` the read. */
function isUsedAtOnce(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isPropertyAccessExpression(parent))
    return !/^(bind|asReadonly)$/.test(parent.name.text) && isUsedAtOnce(parent);
  return isCallee(node);
}
