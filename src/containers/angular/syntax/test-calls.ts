// Pairs each use of `TestBed` with the calls that configure it, by how a test file nests them.
import ts from 'typescript';
import { cached } from '../../../project/collections';
import { shapeOf } from '../../../project/module-shape';
import type { Project } from '../../../project/project';
import { contains, enclosingFunction, unwrap } from '../../../project/syntax';
import { nameCalled } from './calls';

export const SET_UP = ['configureTestingModule', 'overrideProvider'];
/** These edit a definition in ways that are not followed. */
export const EDITS = ['overrideComponent', 'overrideDirective', 'overrideModule', 'overridePipe'];
export const TEMPLATE_EDITS = ['overrideTemplate', 'overrideTemplateUsingTestingModule'];
const USES = ['inject', 'get', 'createComponent', 'runInInjectionContext'];

export interface TestSetting {
  /** Calls on `TestBed`. */
  readonly setUp: readonly ts.CallExpression[];
  /** Calls of `withModule`, which add to those. */
  readonly additions: readonly ts.CallExpression[];
  /** Calls on `TestBed`. */
  readonly uses: ts.CallExpression[];
  /** Calls of `inject([...tokens], callback)`. */
  readonly wrappers: ts.CallExpression[];
}

export function testBedCalls(project: Project, names: readonly string[], file: ts.SourceFile): ts.CallExpression[] {
  if (!file.text.includes('TestBed')) return [];
  const isOnTestBed = (node: ts.Expression): boolean => {
    const inner = unwrap(node);
    if (ts.isCallExpression(inner)) {
      const { expression: callee } = inner;
      const isChained = ts.isPropertyAccessExpression(callee) && !USES.includes(callee.name.text);
      return isChained ? isOnTestBed(callee.expression) : nameCalled(inner) === 'getTestBed';
    }
    return ts.isIdentifier(inner) && project.types.symbolOf(inner)?.name === 'TestBed';
  };
  return project
    .callsNamed(names, [file])
    .filter(ts.isCallExpression)
    .filter(({ expression }) => ts.isPropertyAccessExpression(expression) && isOnTestBed(expression.expression))
    .sort((a, b) => a.end - b.end);
}

/** Calls of a function that the testing package exports. */
export function testingCalls(project: Project, name: string, file: ts.SourceFile): ts.CallExpression[] {
  const imports = new Map(
    [...shapeOf(file).imports].filter(([, { specifier }]) => specifier.text === '@angular/core/testing'),
  );
  if (imports.size === 0) return [];
  const isIt = ({ expression: callee }: ts.CallExpression): boolean => {
    const isMember = ts.isPropertyAccessExpression(callee);
    const imported = imports.get((isMember ? callee.expression : callee).getText());
    return (
      imported !== undefined &&
      (isMember ? imported.name === undefined && callee.name.text === name : imported.name === name)
    );
  };
  return project
    .callsNamed([...new Set([name, ...imports.keys()])], [file])
    .filter(ts.isCallExpression)
    .filter(isIt);
}

/** The uses in a file, grouped by the calls that configure them. */
export function testSettings(project: Project, file: ts.SourceFile): TestSetting[] {
  const configuring = testBedCalls(project, [...SET_UP, ...EDITS, ...TEMPLATE_EDITS], file);
  const resets = testBedCalls(project, ['resetTestingModule'], file);
  const adding = testingCalls(project, 'withModule', file);
  const settings = new Map<string, TestSetting>();
  const settingOf = (use: ts.CallExpression): TestSetting => {
    const isReset = (call: ts.Node): boolean =>
      resets.some(
        (reset) => call.end < reset.end && reset.end < use.end && contains(enclosingFunction(reset) ?? file, use),
      );
    const setUp = configuring.filter((call) => mayApply(call, use) && !isReset(call));
    const additions = adding.filter((call) => mayAdd(project, call, use));
    const key = [...setUp, ...additions].map(({ end }) => end).join();
    return cached(settings, key, () => ({ setUp, additions, uses: [], wrappers: [] }));
  };
  const chained = (adding.length > 0 ? project.callsNamed(['inject'], [file]) : [])
    .filter(ts.isCallExpression)
    .filter((use) => adding.some((call) => isCalledOn(project, call, use)));
  for (const use of testBedCalls(project, USES, file)) settingOf(use).uses.push(use);
  for (const use of [...testingCalls(project, 'inject', file), ...chained]) settingOf(use).wrappers.push(use);
  return [...settings.values()];
}

/** Whether a method is called on the result of a call, directly or through a variable. */
function isCalledOn(project: Project, call: ts.Node, { expression: callee }: ts.CallExpression): boolean {
  if (!ts.isPropertyAccessExpression(callee)) return false;
  const receiver = unwrap(callee.expression);
  return ts.isIdentifier(receiver)
    ? project.types.symbolOf(receiver)?.valueDeclaration === call.parent
    : receiver === call;
}

/** `withModule` configures only for the function that it wraps, unless that is a hook's or is written elsewhere. */
function mayAdd(project: Project, call: ts.CallExpression, use: ts.CallExpression): boolean {
  if (contains(call, use) || isCalledOn(project, call, use)) return true;
  if (hookAround(call)) return mayApply(call, use);
  const wrapped = call.arguments[1];
  if (wrapped && !ts.isFunctionLike(wrapped) && !ts.isCallExpression(wrapped)) return true;
  return helperAround(call) !== helperAround(use);
}

function mayApply(call: ts.Node, use: ts.Node): boolean {
  // Who calls a helper is not followed, so it may come before, or after, any other part of the file.
  if (helperAround(call) !== helperAround(use)) return true;
  // A hook that runs after each test finds what any of them has configured.
  const closing = hookAround(use, 'after');
  if (closing && contains(enclosingFunction(closing) ?? closing.getSourceFile(), call)) return true;
  const hook = hookAround(call);
  if (hook) return contains(enclosingFunction(hook) ?? hook.getSourceFile(), use);
  return call.end < use.end && contains(enclosingFunction(call) ?? call.getSourceFile(), use);
}

function hookAround(node: ts.Node, time = 'before'): ts.Node | undefined {
  return ts.findAncestor(node, (each) => ts.isCallExpression(each) && nameCalled(each).startsWith(time));
}

/** The named function, such as `setUp()`, that some code is in. */
function helperAround(node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(node, (each) => ts.isFunctionLike(each) && !ts.isCallExpression(each.parent));
}
