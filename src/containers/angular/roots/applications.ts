// Turns each start into a root.
import type ts from 'typescript';
import { ALWAYS, guessIn } from '../../../conditions/condition';
import { ClassValue, type Single, Unknown, type Value } from '../../../evaluator';
import { fileNameOf } from '../../shared/files';
import { kindOf } from '../definitions';
import type { Start } from '../model/starts';
import { type Creation, Needs } from '../needs/requests';
import { ProviderList } from '../providers';
import type { Run } from '../run';
import { looseGap } from '../search/gaps';
import { DIRECT, type Entry, entryAt, flatten, listIn } from '../values';
import { checkModules } from './module-checks';
import { AngularRoot } from './root';
import { placeRoutes } from './routes';

const SERVER_ENGINES = /@angular\/ssr|@nguniversal/;

/** Modules with `bootstrap` that no call in the program starts, as when a server's entry only exports one. */
export function unstartedModules(run: Run): Start[] {
  const { rt, project, definitions, starts } = run;
  const files = project.filesWith(/\bbootstrap\s*:/).filter((file) => !project.isTest(file));
  for (const file of files) rt.modules.ofSource(file).load();
  const modules = rt.classes.filter(
    (type) =>
      kindOf(type) === 'NgModule' &&
      files.includes(type.node.getSourceFile()) &&
      definitions.list(type, 'bootstrap').length > 0,
  );
  const tops = [
    ...starts.flatMap(({ module }) => flatten(rt, module)),
    ...modules.flatMap((type) => definitions.importsOf(type)),
  ];
  const { imported } = new ProviderList(definitions).addImports(tops);
  return modules
    .filter((type) => !imported.has(type))
    .map((module) => ({ trail: [module.node.name ?? module.node], when: ALWAYS, module, needs: new Needs() }));
}

/** Undefined if what is started cannot be read. */
export function applicationRoot(run: Run, start: Start): AngularRoot | undefined {
  const { rt, definitions } = run;
  const [place] = start.trail;
  if (!place) return undefined;
  const path = { ...DIRECT, trail: [place] };
  const given = (value: Value): Entry[] => (value === undefined ? [] : flatten(rt, value, path));
  const [modules, components] = [given(start.module), given(start.component)];
  const tops = [...modules, ...components].map(({ value }) => value);
  if (tops.some((top) => top instanceof Unknown)) return undefined;

  const files = new Set(
    [...start.trail, ...tops.flatMap(declarationOf)].flatMap((node) => [...run.reachOf(node.getSourceFile())]),
  );
  const name = tops.find((top) => top instanceof ClassValue)?.name ?? 'the application';
  const when = guessIn(start.when) ? ALWAYS : start.when;
  const root = new AngularRoot(run, { name, kind: 'application', place, when, files });
  const { registry, elements, environment, platform } = root;
  registry.fill(platform, new ProviderList(definitions).add(given(start.platformProviders)));
  platform.outerGap = (token) => looseGap(run, token, (list) => SERVER_ENGINES.test(list.getSourceFile().text));
  const list = root
    .browserProviders()
    .add(listIn(rt, start.options, 'applicationProviders', path))
    .addImports(modules)
    .add(listIn(rt, start.config, 'providers', path));
  registry.fill(environment, list);

  for (const { value: module } of modules) {
    if (!(module instanceof ClassValue)) continue;
    const listed = definitions.list(module, 'bootstrap');
    if (listed.length === 0) run.consumers.runBootstrapHook(start.needs, module);
    components.push(...listed);
  }
  const { requests, creations } = start.needs;
  components.push(...creations.filter(isAtTop).map(({ type, when, place }) => entryAt(type, place, when)));
  const placed = components.flatMap((entry) => elements.place(entry, environment) ?? []);
  placeRoutes(root, environment, placed.find((each) => elements.mayHoldOutlet(each)) ?? placed[0]);
  // What another application is seen to bootstrap is not handed to this one.
  const started = new Set(run.starts.flatMap(({ needs }) => needs.creations.filter(isAtTop).map((each) => each.place)));
  elements.placeHanded(
    run.references.handedIn(files).filter(({ node }) => !started.has(node.parent)),
    environment,
  );
  root.judge({ requests, creations: creations.filter((each) => !isAtTop(each)) }, root.askerAt(place));
  root.settle();
  checkModules(registry);
  return root;
}

/** The injectors that top-level code makes with no application above them. */
export function standaloneRoot(run: Run): AngularRoot | undefined {
  const { topLevel } = run.recorder;
  const place = topLevel.requests[0]?.place;
  if (!place) return undefined;
  const root = new AngularRoot(run, {
    name: fileNameOf(place),
    kind: 'application',
    place,
    when: ALWAYS,
    files: new Set(),
  });
  root.judge(topLevel, { ...root.askerAt(place), injector: root.anywhere });
  root.settle();
  return root;
}

/** Created straight under the application's injector, as a bootstrapped component is. */
function isAtTop({ environment, element }: Creation): boolean {
  return environment.source.kind === 'root' && !element;
}

function declarationOf(type: Single): ts.Node[] {
  return type instanceof ClassValue && type.scope.module.isProject ? [type.node] : [];
}
