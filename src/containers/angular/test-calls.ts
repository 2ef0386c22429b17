// Pairs each use of `TestBed` with the calls that configure it, by how a test file nests them.
import ts from 'typescript';
import { shapeOf } from '../../project/module-shape';
import type { Project } from '../../project/project';
import { contains, enclosingFunction, unwrap } from '../../project/syntax';
import { calleeName } from './calls';

export const SET_UP = ['configureTestingModule', 'overrideProvider'];
/** These edit a definition in ways that are not followed. */
export const EDITS = ['overrideComponent', 'overrideDirective', 'overrideModule', 'overridePipe'];
export const TEMPLATE_EDITS = ['overrideTemplate', 'overrideTemplateUsingTestingModule'];
const USES = ['inject', 'get', 'createComponent', 'runInInjectionContext'];

export interface TestSetting {
  readonly setUp: readonly ts.CallExpression[];
  readonly uses: ts.CallExpression[];
}

export function testBedCalls(project: Project, names: readonly string[], file: ts.SourceFile): ts.CallExpression[] {
  if (!file.text.includes('TestBed')) return [];
  const isOnTestBed = (node: ts.Expression): boolean => {
    const inner = unwrap(node);
    if (ts.isCallExpression(inner)) {
      const { expression: callee } = inner;
      const isChained = ts.isPropertyAccessExpression(callee) && !USES.includes(callee.name.text);
      return isChained ? isOnTestBed(callee.expression) : calleeName(inner) === 'getTestBed';
    }
    return ts.isIdentifier(inner) && project.types.symbolOf(inner)?.name === 'TestBed';
  };
  return project
    .callsNamed(names, [file])
    .filter(ts.isCallExpression)
    .filter(({ expression }) => ts.isPropertyAccessExpression(expression) && isOnTestBed(expression.expression))
    .sort((a, b) => a.end - b.end);
}

/** Calls of the testing package's `inject([...tokens], callback)`. */
function wrapperCalls(project: Project, file: ts.SourceFile): ts.CallExpression[] {
  const imports = [...shapeOf(file).imports].filter(([, { specifier }]) => specifier.text === '@angular/core/testing');
  // `withModule` adds providers that are not followed.
  if (imports.some(([, { name }]) => name === 'withModule')) return [];
  const locals = imports.filter(([, { name }]) => name === 'inject').map(([local]) => local);
  const calls = project.callsNamed(locals, [file]).filter(ts.isCallExpression);
  return calls.filter(({ expression }) => ts.isIdentifier(expression));
}

/** The uses in a file, grouped by the calls that configure them. */
export function testSettings(project: Project, file: ts.SourceFile): TestSetting[] {
  const configuring = testBedCalls(project, [...SET_UP, ...EDITS, ...TEMPLATE_EDITS], file);
  const resets = testBedCalls(project, ['resetTestingModule'], file);
  const settings = new Map<string, TestSetting>();
  for (const use of [...testBedCalls(project, USES, file), ...wrapperCalls(project, file)]) {
    const isReset = (call: ts.Node): boolean =>
      resets.some(
        (reset) => call.end < reset.end && reset.end < use.end && contains(enclosingFunction(reset) ?? file, use),
      );
    const setUp = configuring.filter((call) => mayApply(call, use) && !isReset(call));
    const key = setUp.map(({ end }) => end).join();
    const setting = settings.get(key) ?? { setUp, uses: [] };
    settings.set(key, setting);
    setting.uses.push(use);
  }
  return [...settings.values()];
}

function mayApply(call: ts.Node, use: ts.Node): boolean {
  // Who calls a helper is not followed, so it may come before, or after, any other part of the file.
  if (helperAround(call) !== helperAround(use)) return true;
  const hook = ts.findAncestor(call, (node) => ts.isCallExpression(node) && calleeName(node).startsWith('before'));
  if (hook) return contains(enclosingFunction(hook) ?? hook.getSourceFile(), use);
  return call.end < use.end && contains(enclosingFunction(call) ?? call.getSourceFile(), use);
}

/** The named function, such as `setUp()`, that some code is in. */
function helperAround(node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(node, (each) => ts.isFunctionLike(each) && !ts.isCallExpression(each.parent));
}
