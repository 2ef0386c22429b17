// Registrations in code that did not run here, but may really run.
import ts from 'typescript';
import type { Cause } from '../../../conditions/condition';
import { alternatives, type Single, unread } from '../../../evaluator';
import { cached } from '../../../project/collections';
import { shapeOf } from '../../../project/module-shape';
import {
  decoratorsOf,
  enclosingFunction,
  forEachPart,
  type FunctionNode,
  hasModifier,
  K,
  nameOfFunction,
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
    if (!name || unknownLoad) return true;
    const isMember = ts.isClassLike(fn.parent) && !hasModifier(fn, K.StaticKeyword);
    // A framework may call a method through an interface, a decorator or a hook's name, and
    // a host may call what an entry exports.
    const isHook = isMember && (fn.parent.heritageClauses !== undefined || /^on[A-Z]/.test(name.text));
    if (isHook || decoratorsOf(fn).length > 0 || isExportedBy(context.entry, name)) return true;
    return mentionsOf(name).length > 0;
  };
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
