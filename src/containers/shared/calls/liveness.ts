// Whether code that did not run in a session may really run.
import ts from 'typescript';
import { cached } from '../../../project/collections';
import { shapeOf } from '../../../project/module-shape';
import type { Project } from '../../../project/project';
import { isNominal, lineageOf } from '../../../project/lineage';
import { ownersOfMember } from '../../../project/receivers';
import {
  decoratorsOf,
  enclosingFunction,
  forEachPart,
  type FunctionNode,
  functionsAround,
  hasModifier,
  K,
} from '../../../project/syntax';
import { calledName } from '../callers';
import type { Facades } from './facades';
import type { Session } from './session';

/** Frameworks and dispatchers call such a method of any object that has it, with no trace in the project's source. */
const HOOK_NAME = /^on[A-Z]/;

export class Liveness {
  private readonly facades: Facades;
  private readonly reach: Set<ts.SourceFile>;
  private readonly verdicts = new Map<FunctionNode, boolean>();
  private readonly mentions = new Map<string, ts.Identifier[]>();

  constructor(private readonly session: Session) {
    this.facades = session.context.registrars.facades;
    const { project, modules } = session.rt;
    this.reach = new Set(project.imports.reachOf(session.context.entry));
    // A framework may have loaded files that the entry does not import.
    for (const file of project.files) {
      if (!this.reach.has(file) && modules.hasRun(file))
        for (const each of project.imports.reachOf(file)) this.reach.add(each);
    }
  }

  mayRun(node: ts.Node): boolean {
    return (this.loadsUnknownFiles || this.reach.has(node.getSourceFile())) && this.mayBeReached(node);
  }

  private get loadsUnknownFiles(): boolean {
    return this.session.rt.modules.unknownLoads.length > 0;
  }

  private mayBeReached(node: ts.Node): boolean {
    const { session, verdicts } = this;
    const fn = enclosingFunction(node);
    if (!fn) return !session.rt.modules.hasRun(node.getSourceFile());
    // A facade that calls itself is not thereby called.
    if (!verdicts.has(fn)) verdicts.set(fn, false).set(fn, this.mayBeCalled(fn));
    return verdicts.get(fn) === true;
  }

  private mayBeCalled(fn: FunctionNode): boolean {
    const { rt, context, wiringCalls } = this.session;
    if (context.isInert(fn)) return false;
    // All calls of a facade are known, so what they passed by in it is dead, apart from functions that they made.
    const calls = [fn, ...functionsAround(fn)].map((each) => this.facades.get(each)).find((each) => each?.length);
    if (calls && (rt.called.has(fn) || !rt.closures.has(fn)))
      return calls.some(({ node }) => !wiringCalls.has(node) && this.mayBeReached(node));
    const name = calledName(fn);
    if (!name || this.loadsUnknownFiles || isExportedBy(context.entry, name)) return true;
    return this.mayBeHook(fn, name) || this.isMentioned(fn, name);
  }

  /** A framework may call a method through its interface, a decorator or a hook's name. */
  private mayBeHook(fn: FunctionNode, name: ts.Identifier): boolean {
    const { parent } = fn;
    if (decoratorsOf(fn).length > 0) return true;
    if (!ts.isClassLike(parent) || hasModifier(fn, K.StaticKeyword)) return false;
    // A facade that is wrongly taken to be called hides every token, so its class is looked at more closely.
    const isInherited = this.facades.has(fn)
      ? hasForeignBase(this.session.rt.project, parent)
      : parent.heritageClauses !== undefined;
    return isInherited || HOOK_NAME.test(name.text);
  }

  private isMentioned(fn: FunctionNode, name: ts.Identifier): boolean {
    const { project } = this.session.rt;
    const isFacade = this.facades.has(fn);
    // Calls are indexed, which spares most names a search through all the text.
    if (!isFacade && project.callsNamed([name.text]).some((call) => this.reach.has(call.getSourceFile()))) return true;
    const all = cached(this.mentions, name.text, () =>
      project.filesWith(name.text, this.reach).flatMap((file) => usesIn(file, name.text)),
    );
    // A facade's methods often have the names of the container's own.
    return all.some((each) => !isFacade || !isLibrarysMember(project, each));
  }
}

function hasForeignBase(project: Project, type: ts.ClassLikeDeclaration): boolean {
  const isOwn = ({ expression }: ts.ExpressionWithTypeArguments): boolean =>
    project.types.symbolOf(expression)?.declarations?.some((each) => isNominal(each) && project.owns(each)) ?? false;
  return lineageOf(project, type).some(
    (each) => isNominal(each) && each.heritageClauses?.some(({ types }) => !types.every(isOwn)),
  );
}

function isLibrarysMember(project: Project, name: ts.Identifier): boolean {
  const { parent } = name;
  const owners = ts.isPropertyAccessExpression(parent) && parent.name === name ? ownersOfMember(project, parent) : [];
  return owners.length > 0 && owners.every(({ packageName }) => packageName !== undefined);
}

function isExportedBy(entry: ts.SourceFile, { text }: ts.Identifier): boolean {
  const { exports, stars } = shapeOf(entry);
  return stars.length > 0 || [...exports].some(([name, source]) => name === text || source === text);
}

function usesIn(file: ts.SourceFile, name: string): ts.Identifier[] {
  const uses: ts.Identifier[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isIdentifier(node)) {
      const isDeclaration =
        (node.parent as { name?: ts.Node }).name === node &&
        !ts.isPropertyAccessExpression(node.parent) &&
        !ts.isShorthandPropertyAssignment(node.parent);
      if (node.text === name && !isDeclaration) uses.push(node);
    } else if (!ts.isImportDeclaration(node) || node.getText().includes(`${name} as `)) {
      forEachPart(node, visit);
    }
  };
  visit(file);
  return uses;
}
