// An injected option may decide both what is provided and whether a call runs. Methods are not run, so this is told from syntax.
import ts from 'typescript';
import type { Cause } from '../../../conditions/condition';
import type { Project } from '../../../project/project';
import { noteRead } from '../../../project/reads';
import {
  classAround,
  contains,
  enclosingFunction,
  findAll,
  functionsAround,
  isAssignment,
  isFunctionNode,
} from '../../../project/syntax';
import { holdsAtEveryCall } from '../../shared/helper-calls';
import { testsAround } from '../../shared/reaching';
import { identifiersIn, outermost } from '../../shared/syntax';
import type { NestRoot } from '../root';
import { isFactory } from './holders';
import { asksContainer } from './holdings';
import { VISITS_ALL } from './loops';
import { originOf, variableOrField } from './origin';

const SWITCHED = 'whether it runs depends on something injected, which may also decide what is provided';

/**
 * Set where something injected decides on a call, as in `if (this.options.mail)`. What awaits is taken to be about
 * data, unless it asks the container.
 */
export function whyMayBeOff(root: NestRoot, call: ts.CallExpression): Cause | undefined {
  const { project } = root.definitions.rt;
  const consumer = functionsAround(call).find((fn) => isFactory([root], fn)) ?? classAround(call);
  if (!consumer) return undefined;
  const followed = { plain: new Set<ts.Node>(), awaited: new Set<ts.Node>() };
  const isInjected = (node: ts.Node, isAwaited: boolean): boolean => {
    const declaration = variableOrField(project, node);
    if (!declaration) return false;
    const origin = originOf(project, node as ts.Expression);
    // The parameters of a `forRoot` or a mixin around it are options too.
    if (origin && (ts.isClassLike(origin) || contains(origin, consumer)))
      return !isAwaited || asksContainer(root, consumer, node, declaration);
    // A variable or a member, even an inherited one, may stand for the test.
    const isNear = contains(consumer, declaration) || (ts.isClassElement(declaration) && project.owns(declaration));
    const seen = isAwaited ? followed.awaited : followed.plain;
    if (!isNear || seen.has(declaration)) return false;
    seen.add(declaration);
    return sourcesOf(project, declaration, call).some((source) => isSwitch(source, isAwaited));
  };
  const isSwitch = (code: ts.Node, isAwaited = false): boolean => {
    const parts = findAll(noteRead(code));
    const awaits = isAwaited || parts.some(ts.isAwaitExpression);
    return parts.some((part) => isInjected(part, awaits));
  };
  const isSwitched = (code: ts.Node): boolean => decidersOf(code, consumer).some((decider) => isSwitch(decider));
  return holdsAtEveryCall(call, isSwitched) ? { reason: SWITCHED, place: call } : undefined;
}

/** What decides whether some code runs: the tests around it, the lists that it runs for, and the keys that pick it. */
function decidersOf(code: ts.Node, top: ts.Node): ts.Node[] {
  const deciders: ts.Node[] = testsAround(code, top).map(({ test }) => test);
  for (let node = code; node !== top && !ts.isSourceFile(node); node = node.parent)
    deciders.push(...(listFor(node) ?? keysFor(node, top)));
  return deciders;
}

function listFor(body: ts.Node): ts.Node[] | undefined {
  const { parent } = body;
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent))
    return parent.statement === body ? [parent.expression] : undefined;
  const callee = isFunctionNode(body) && ts.isCallExpression(parent) ? parent.expression : undefined;
  return callee && ts.isPropertyAccessExpression(callee) && VISITS_ALL.has(callee.name.text)
    ? [callee.expression]
    : undefined;
}

/** `driver` in `makers[driver]()`, for a function in the table `makers`. */
function keysFor(fn: ts.Node, top: ts.Node): ts.Node[] {
  const table = ts.isPropertyAssignment(fn.parent) ? fn.parent.parent : fn.parent;
  if (!isFunctionNode(fn) || !ts.isObjectLiteralExpression(table)) return [];
  const written = outermost(table);
  const uses = usesOf(written.parent, top);
  return [written, ...uses].flatMap(({ parent }) =>
    ts.isElementAccessExpression(parent) ? parent.argumentExpression : [],
  );
}

/** The code that gives a variable or a member its value. A field that only keeps the call's result says nothing. */
function sourcesOf(project: Project, declaration: ts.Node, call: ts.CallExpression): ts.Node[] {
  if (ts.isBindingElement(declaration)) return [ts.walkUpBindingElementsAndPatterns(declaration)];
  const isLikeCall = (node: ts.Node): boolean =>
    ts.isCallExpression(node) && node.expression.getText() === call.expression.getText();
  const writes = usesOf(declaration, enclosingFunction(declaration) ?? declaration.parent).flatMap((use) => {
    const { parent } = use;
    const isWrite = isAssignment(parent) && parent.left === use && variableOrField(project, use) === declaration;
    return isWrite && !findAll(parent.right).some(isLikeCall) ? parent.right : [];
  });
  return [declaration, ...writes];
}

/** The expressions in some code that have the name of a variable or a field. */
function usesOf(declaration: ts.Node, scope: ts.Node): ts.Node[] {
  if (!ts.isVariableDeclaration(declaration) && !ts.isPropertyDeclaration(declaration)) return [];
  return identifiersIn(noteRead(scope), declaration.name.getText()).map((name) =>
    ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name,
  );
}
