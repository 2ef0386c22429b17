// A root for each way in which a test file configures `TestBed`.
import ts from 'typescript';
import { ALWAYS } from '../../../conditions/condition';
import { Arr, ClassValue, Closure, evaluateAt, type Value } from '../../../evaluator';
import { isFailureExpected } from '../../shared/guards';
import { lookupFlags, requestsFor } from '../needs/requests';
import { ProviderList, recipesOf } from '../providers';
import type { Run } from '../run';
import { nameCalled } from '../syntax/calls';
import {
  EDITS,
  SET_UP,
  TEMPLATE_EDITS,
  testBedCalls,
  testingCalls,
  type TestSetting,
  testSettings,
} from '../syntax/test-calls';
import { casesOf, DIRECT, type Entry, flatten, isRecord, listIn } from '../values';
import { AngularRoot } from './root';

const NOT_FOLLOWED = 'the testing module is set up in a way that is not followed';

/** What other files add to a test's module. */
interface Shared {
  /** Those given to `initTestEnvironment`. */
  readonly modules: readonly Entry[];
  /** Those of the CLI's `providersFile`. */
  readonly providers: readonly Entry[];
  /** A call that configures `TestBed`, and that may apply to this test. */
  readonly setUp: ts.Node | undefined;
}

export function testRoots(run: Run): AngularRoot[] {
  const { project } = run;
  const settings = project.files.flatMap((file) => testSettings(project, file));
  if (settings.length === 0) return [];
  const withUses = new Set(
    settings.flatMap(({ uses, wrappers }) => [...uses, ...wrappers]).map((use) => use.getSourceFile()),
  );
  const configuring = project.files.flatMap((file) => [
    ...testBedCalls(project, [...SET_UP, ...EDITS], file),
    ...testingCalls(project, 'withModule', file),
  ]);
  // A file that only configures is a set-up file of the test runner's, or a helper that tests import.
  const setUpFor = (file: ts.SourceFile): ts.Node | undefined =>
    configuring.find((call) => {
      const holder = call.getSourceFile();
      const isSetUpFile = !withUses.has(holder) && !/\.(spec|test)\./.test(holder.fileName);
      return holder !== file && (isSetUpFile || run.reachOf(file).has(holder));
    });
  const environments = project.files.flatMap((file) => testBedCalls(project, ['initTestEnvironment'], file));
  const modules = environments.flatMap((call) => flatten(run.rt, argumentOf(run, call, 0)));
  const providers = exportedProviders(run);
  return settings.flatMap((setting) => {
    const [place] = [...setting.setUp, ...setting.additions, ...setting.uses, ...setting.wrappers];
    return place ? testRoot(run, setting, place, { modules, providers, setUp: setUpFor(place.getSourceFile()) }) : [];
  });
}

/** The CLI's test builder takes a list that is the default export of a file which nothing imports. */
function exportedProviders({ rt, project }: Run): Entry[] {
  const exports = project.imports.entries.flatMap(({ statements }) => statements.filter(ts.isExportAssignment));
  const lists = exports.map(({ expression }) => evaluateAt(rt, expression)).filter((value) => value instanceof Arr);
  return lists.flatMap((list) => flatten(rt, list));
}

function testRoot(
  run: Run,
  { setUp, additions, uses, wrappers }: TestSetting,
  place: ts.Node,
  shared: Shared,
): AngularRoot {
  const { rt, definitions } = run;
  const root = new AngularRoot(run, {
    name: 'the testing module',
    kind: 'test',
    place,
    when: ALWAYS,
    files: new Set(),
  });
  const { registry, elements, environment } = root;
  const named = (names: readonly string[]): ts.CallExpression[] =>
    setUp.filter((call) => names.includes(nameCalled(call)));
  const configs = [...named(['configureTestingModule']), ...additions].map((call) => ({
    call,
    options: argumentOf(run, call, 0),
  }));
  const listed = (key: string): Entry[] =>
    configs.flatMap(({ call, options }) => listIn(rt, options, key, { ...DIRECT, trail: [call] }));

  const overrides = new ProviderList(definitions);
  for (const call of named(['overrideProvider'])) addOverride(root, overrides, call);
  elements.testScope = [...listed('declarations'), ...listed('imports')];
  registry.fill(
    environment,
    root
      .browserProviders()
      .addImports(shared.modules)
      .add(shared.providers)
      .addImports(listed('imports'))
      .add(listed('providers')),
  );
  registry.fill(environment, overrides);
  const edit = named([...EDITS, ...TEMPLATE_EDITS])[0] ?? shared.setUp ?? (configs.length === 0 ? place : undefined);
  if (edit) root.platform.outerGap = () => ({ reason: NOT_FOLLOWED, place: edit });
  for (const use of uses) if (!isFailureExpected(use)) judgeUse(root, use);
  for (const use of wrappers) if (!isFailureExpected(use)) judgeWrapper(root, use);
  root.settle();
  return root;
}

function argumentOf({ rt }: Run, call: ts.CallExpression, index: number): Value {
  const node = call.arguments[index];
  return node && evaluateAt(rt, node);
}

function addOverride({ run, registry }: AngularRoot, list: ProviderList, call: ts.CallExpression): void {
  const { rt } = run;
  const given = argumentOf(run, call, 1);
  const options = isRecord(given) ? given : rt.object({ useValue: given });
  for (const { value: token } of casesOf(rt, argumentOf(run, call, 0))) {
    for (const [recipe, when] of recipesOf(rt, options, token, ALWAYS)) {
      registry.overrides.set(token, recipe);
      list.providers.push({ token, recipe, when, multi: false, node: undefined, trail: [call], viaLibrary: false });
    }
  }
}

function judgeWrapper(root: AngularRoot, use: ts.CallExpression): void {
  const { rt } = root.run;
  const requests = flatten(rt, argumentOf(root.run, use, 0)).flatMap(({ value, node, when }) =>
    requestsFor(rt, value, { place: use, written: node }, when),
  );
  root.ask(requests, root.askerAt(use));
}

function judgeUse(root: AngularRoot, use: ts.CallExpression): void {
  const { run, environment, elements } = root;
  const { rt } = run;
  const asker = root.askerAt(use);
  const first = argumentOf(run, use, 0);
  const method = nameCalled(use);
  if (method === 'runInInjectionContext') {
    if (first instanceof Closure) root.judge(run.consumers.needsOfCallback(first), asker);
  } else if (method === 'createComponent') {
    for (const entry of flatten(rt, first, { ...DIRECT, trail: [use] })) {
      const listed = elements.testScope.find(({ value }) => value === entry.value);
      if (entry.value instanceof ClassValue) elements.place(listed ?? entry, environment);
    }
  } else if (first !== undefined) {
    const flags = lookupFlags(rt, argumentOf(run, use, 1), argumentOf(run, use, 2));
    root.ask(requestsFor(rt, first, { ...flags, place: use, written: use.arguments[0] }), asker);
  }
}
