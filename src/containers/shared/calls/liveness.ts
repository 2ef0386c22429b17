// Whether code that did not run in a session may really run.
import ts from 'typescript';
import { NEVER } from '../../../conditions/condition';
import { alternatives, evaluateAt, Unknown } from '../../../evaluator';
import { isNominal, lineageOf } from '../../../project/lineage';
import { shapeOf } from '../../../project/module-shape';
import type { Project } from '../../../project/project';
import {
  decoratorsOf,
  enclosingFunction,
  type FunctionNode,
  functionsAround,
  hasModifier,
  K,
  unwrap,
} from '../../../project/syntax';
import { calledName } from '../callers';
import { computedLoadsIn } from './computed-loads';
import type { Facades } from './facades';
import { preconditionOf } from './preconditions';
import type { Session } from './session';

/** Frameworks and dispatchers call such a method of any object that has it, with no trace in the project's source. */
const HOOK_NAME = /^on[A-Z]/;

export class Liveness {
  private readonly facades: Facades;
  private knownReach: ReadonlySet<ts.SourceFile> | undefined;
  private loadsLate: boolean | undefined;
  private readonly verdicts = new Map<FunctionNode, boolean>();

  constructor(private readonly session: Session) {
    this.facades = session.context.registrars.facades;
  }

  mayRun(node: ts.Node): boolean {
    const file = node.getSourceFile();
    // A part of another application is not what a loader of plugins looks for.
    const mayBePlugin = (): boolean => !this.session.context.isInApplication(file) && this.mayServiceLoad();
    return (this.reach.has(file) || this.loadsUnknownFiles || mayBePlugin()) && this.mayBeReached(node);
  }

  /** Whether a method that was not followed may lead to a call. */
  mayServiceRun(call: ts.Node): boolean {
    const { rt, context } = this.session;
    for (const fn of context.registrars.leadingTo([call]))
      if (fn.body && isInstanceCode(fn) && !rt.called.has(fn) && this.mayRun(fn.body)) return true;
    return false;
  }

  /** Whether such a method loads files by a computed name, as a loader of plugins does. */
  private mayServiceLoad(): boolean {
    if (this.loadsLate === undefined) {
      // A loader cannot be what loads itself.
      this.loadsLate = false;
      this.loadsLate = computedLoadsIn(this.session.rt.project, this.reach).some((load) => this.mayServiceRun(load));
    }
    return this.loadsLate;
  }

  private get reach(): ReadonlySet<ts.SourceFile> {
    return (this.knownReach ??= reachOf(this.session));
  }

  private get loadsUnknownFiles(): boolean {
    return this.session.rt.modules.unknownLoads.length > 0;
  }

  private mayBeReached(node: ts.Node): boolean {
    const { session, verdicts } = this;
    const fn = enclosingFunction(node);
    if (!fn) return !session.rt.modules.hasRun(node.getSourceFile()) || isInField(node) || this.isOnUnknown(node);
    // A facade that calls itself is not thereby called.
    if (!verdicts.has(fn)) verdicts.set(fn, false).set(fn, this.mayBeCalled(fn));
    return verdicts.get(fn) === true;
  }

  /** A call at a file's top level was made, but not followed, if it is on something that the container handed out. */
  private isOnUnknown(node: ts.Node): boolean {
    const { session } = this;
    const callee = ts.isCallExpression(node) ? unwrap(node.expression) : undefined;
    if (!callee || !ts.isPropertyAccessExpression(callee) || preconditionOf(session, node) === NEVER) return false;
    const receiver = session.unrecorded(() => evaluateAt(session.rt, callee.expression));
    return alternatives(receiver).some(({ value }) => value instanceof Unknown);
  }

  private mayBeCalled(fn: FunctionNode): boolean {
    const { rt, context, wiringCalls } = this.session;
    if (context.isInert(fn)) return false;
    // All calls of a facade are known, so what they passed by in it is dead, apart from functions that they made.
    const calls = [fn, ...functionsAround(fn)].map((each) => this.facades.get(each)).find((each) => each?.length);
    if (calls && (rt.called.has(fn) || !rt.closures.has(fn)))
      return calls.some(({ node }) => !wiringCalls.has(node) && this.mayBeReached(node));
    const name = calledName(fn);
    if (!name || this.loadsUnknownFiles || !this.reach.has(fn.getSourceFile())) return true;
    // A default export is imported under any name.
    if (hasModifier(name.parent, K.DefaultKeyword) || isExportedBy(context.entry, name)) return true;
    return this.mayBeHook(fn, name) || this.isMentioned(fn, name);
  }

  /** A framework may call a method through its interface, a decorator or a hook's name. */
  private mayBeHook(fn: FunctionNode, name: ts.Identifier): boolean {
    const { parent } = fn;
    if (decoratorsOf(fn).length > 0) return true;
    if (!ts.isClassLike(parent) || hasModifier(fn, K.StaticKeyword)) return false;
    // A class's decorator may register it under another token, or have it built at once.
    if (ts.isConstructorDeclaration(fn) && decoratorsOf(parent).length > 0 && !this.facades.has(fn)) return true;
    // A facade that is wrongly taken to be called hides every token, so its class is looked at more closely.
    const isInherited = this.facades.has(fn)
      ? hasForeignBase(this.session.rt.project, parent)
      : parent.heritageClauses !== undefined;
    return isInherited || HOOK_NAME.test(name.text);
  }

  private isMentioned(fn: FunctionNode, { text }: ts.Identifier): boolean {
    const { mentions } = this.session.context.registrars;
    return this.facades.has(fn) ? mentions.hasOfFacade(text, this.reach) : mentions.hasAny(text, this.reach);
  }
}

/** The files that the entry may import, and those of any that a framework has loaded beside it. */
function reachOf({ rt: { project, modules }, context }: Session): Set<ts.SourceFile> {
  const reach = new Set(project.imports.reachOf(context.entry));
  for (const file of project.files) {
    if (!reach.has(file) && modules.hasRun(file)) for (const each of project.imports.reachOf(file)) reach.add(each);
  }
  return reach;
}

/** A constructor, a method or an accessor of a class's instances, or a method of an object literal. */
function isInstanceCode(fn: FunctionNode): boolean {
  const member = ts.isPropertyDeclaration(fn.parent) ? fn.parent : fn;
  return ts.isClassElement(member) && !hasModifier(member, K.StaticKeyword);
}

/** The initializer of an instance's field runs whenever the container builds its class. */
function isInField(node: ts.Node): boolean {
  const field = ts.findAncestor(node, ts.isPropertyDeclaration);
  return field?.initializer !== undefined && node.pos >= field.initializer.pos && !hasModifier(field, K.StaticKeyword);
}

function hasForeignBase(project: Project, type: ts.ClassLikeDeclaration): boolean {
  const isOwn = ({ expression }: ts.ExpressionWithTypeArguments): boolean =>
    project.types.symbolOf(expression)?.declarations?.some((each) => isNominal(each) && project.owns(each)) ?? false;
  return lineageOf(project, type).some(
    (each) => isNominal(each) && each.heritageClauses?.some(({ types }) => !types.every(isOwn)),
  );
}

function isExportedBy(entry: ts.SourceFile, { text }: ts.Identifier): boolean {
  const { exports, stars } = shapeOf(entry);
  return stars.length > 0 || [...exports].some(([name, source]) => name === text || source === text);
}
