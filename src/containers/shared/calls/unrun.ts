// Registrations in code that did not run here, but may really run.
import ts from 'typescript';
import type { Cause } from '../../../conditions/condition';
import { alternatives, type Single, unread } from '../../../evaluator';
import { cached, addTo } from '../../../project/collections';
import { shapeOf } from '../../../project/module-shape';
import type { Project } from '../../../project/project';
import { isNominal, lineageOf, ownersOfMember } from '../../../project/receivers';
import {
  decoratorsOf,
  enclosingFunction,
  forEachPart,
  type FunctionNode,
  hasModifier,
  K,
  nameOfFunction,
  functionsAround,
} from '../../../project/syntax';
import { type ApiUse, writtenTokens } from './api-calls';
import type { Session } from './session';

export interface Unrun {
  readonly token: Single;
  readonly cause: Cause;
}

/** `isInert` tells the functions that only the model itself calls, such as the body of a module that nothing loads. */
export function unrunRegistrations(
  session: Session,
  calls: readonly ApiUse[],
  isInert: (fn: FunctionNode) => boolean,
): Unrun[] {
  const { rt, context, wiringCalls } = session;
  const [unknownLoad] = rt.modules.unknownLoads;
  // A framework may have loaded files that the entry does not import.
  const reach = new Set(rt.project.imports.reachOf(context.entry));
  for (const file of rt.project.files) {
    if (!reach.has(file) && rt.modules.hasRun(file))
      for (const each of rt.project.imports.reachOf(file)) reach.add(each);
  }
  const takingTokens = new Set(
    calls.flatMap(({ node, token }) =>
      functionsAround(node).filter((fn) => fn.parameters.some(({ name }) => name.getText() === token?.getText())),
    ),
  );
  const verdicts = new Map<FunctionNode, boolean>();

  const mayRun = (node: ts.Node): boolean => {
    const fn = enclosingFunction(node);
    if (!fn) return !rt.modules.hasRun(node.getSourceFile());
    if (!verdicts.has(fn)) verdicts.set(fn, false).set(fn, mayBeCalled(fn));
    return verdicts.get(fn) === true;
  };
  const mayBeCalled = (fn: FunctionNode): boolean => {
    const name = nameOfFunction(fn) ?? (ts.isConstructorDeclaration(fn) ? fn.parent.name : undefined);
    if (isInert(fn)) return false;
    // All calls of a facade are known, so what they have passed by in it is dead.
    const callers = rt.closures.has(fn) && !rt.called.has(fn) ? undefined : facadeCallers(fn);
    if (callers) return callers.some(({ node }) => !wiringCalls.has(node) && mayRun(node));
    if (!name || unknownLoad) return true;
    const isMember = ts.isClassLike(fn.parent) && !hasModifier(fn, K.StaticKeyword);
    // A framework may call a method through its interface, a decorator or a hook's name. A host may call an export.
    // A facade's method that nothing calls would hide every token, so its callers are told more exactly.
    const isFacade = takingTokens.has(fn);
    const mayBeInherited = (type: ts.ClassLikeDeclaration): boolean =>
      isFacade ? hasForeignBase(rt.project, type) : type.heritageClauses !== undefined;
    const isHook = isMember && (mayBeInherited(fn.parent) || /^on[A-Z]/.test(name.text));
    if (isHook || decoratorsOf(fn).length > 0 || isExportedBy(context.entry, name)) return true;
    return mentionsOf(name).some((each) => !isFacade || !isLibrarysMember(rt.project, each));
  };
  const callersByFacade = new Map<FunctionNode, ApiUse[]>();
  for (const use of calls) if (use.facade) addTo(callersByFacade, use.facade, use);
  const facadeCallers = (fn: FunctionNode): ApiUse[] | undefined =>
    [fn, ...functionsAround(fn)].map((each) => callersByFacade.get(each)).find(Boolean);
  const mentions = new Map<string, ts.Identifier[]>();
  const mentionsOf = (name: ts.Identifier): ts.Identifier[] =>
    cached(mentions, name.text, () => [...reach].flatMap((file) => usesIn(file, name.text))).filter(
      (each) => each !== name,
    );

  return calls
    .filter(
      ({ node, isWrapped }) =>
        !isWrapped &&
        !wiringCalls.has(node) &&
        (unknownLoad !== undefined || reach.has(node.getSourceFile())) &&
        mayRun(node),
    )
    .flatMap((use) => {
      const { node } = use;
      const cause = { reason: 'it may be registered by code whose caller could not be followed', place: node };
      const tokens = use.token ? writtenTokens(rt, use) : [unread(cause.reason, node)];
      return tokens
        .flatMap((token) => alternatives(token))
        .flatMap(({ value }) => session.tokensRegisteredBy?.(use, value) ?? [value])
        .map((token) => ({ token, cause }));
    });
}

function hasForeignBase(project: Project, type: ts.ClassLikeDeclaration): boolean {
  const isOwn = ({ expression }: ts.ExpressionWithTypeArguments): boolean =>
    project.types.symbolOf(expression)?.declarations?.some((each) => isNominal(each) && project.owns(each)) ?? false;
  return lineageOf(project, type).some(
    (each) => isNominal(each) && each.heritageClauses?.some(({ types }) => !types.every(isOwn)),
  );
}

// A facade's methods often have the names of the container's own.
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
  if (file.text.includes(name)) visit(file);
  return uses;
}
