// A program with no application in it: all that it declares is checked as far as an unknown host allows.
import ts from 'typescript';
import { ALWAYS, type Cause } from '../../conditions/condition';
import { ClassValue, Closure, isProjects, runUncalled, type Single } from '../../evaluator';
import { isAbstract } from '../shared/tokens';
import { browserProviders } from './applications';
import { isDeclarable, isExtended, kindOf } from './definitions';
import type { Held } from './injectors';
import { checkModules } from './module-checks';
import { classProvider, ProviderList } from './providers';
import { keyOf } from './references';
import { AngularRoot } from './root';
import type { Run } from './run';
import { type Entry, entryAt, flatten, isRecord } from './values';

const UNKNOWN_HOST: Cause = {
  reason:
    "no application in this program uses it, and its host may supply the token. Name the application in `settings['di-verify'].roots`",
  place: undefined,
};

const MAX_COPIES = 100;

export function openRoot(run: Run): AngularRoot | undefined {
  const { rt, project, definitions } = run;
  run.loadAll();
  const classes = withFewCopies(
    rt.classes.filter((type) => kindOf(type) && !project.isTest(type.node.getSourceFile())),
  );
  const place = classes[0]?.node;
  if (!place) return undefined;
  const root = new AngularRoot(run, {
    name: 'its host',
    kind: 'open',
    place,
    when: ALWAYS,
    files: new Set(project.files),
  });
  const { registry, elements, environment } = root;
  const entryOf = (type: ClassValue): Entry & { value: ClassValue } => entryAt(type, type.node.name ?? type.node);
  registry.fill(environment, browserProviders(run, place));
  const inModules = new Set<Single>();
  root.platform.outerGap = (token, consumer) =>
    isForgotten(run, inModules, token, consumer) ? undefined : UNKNOWN_HOST;

  for (const module of classes.filter((type) => kindOf(type) === 'NgModule')) {
    const own = registry.environment(module.name, module.node, environment);
    const list = new ProviderList(definitions).addImports([entryOf(module), ...formsOf(run, module).slice(0, 1)]);
    registry.fill(own, list);
    for (const { recipe } of list.providers) if (recipe.kind === 'class') inModules.add(recipe.type);
    for (const entry of definitions.list(module, 'declarations')) {
      if (!isDeclarable(entry.value)) continue;
      inModules.add(entry.value);
      elements.sharedFor({ ...entry, value: entry.value }, ALWAYS).environments.add(own);
    }
  }
  for (const type of classes.filter((each) => isDeclarable(each) && !inModules.has(each) && !isAbstract(each))) {
    const own = elements.standaloneInjector(entryOf(type), environment);
    elements.sharedFor(entryOf(type), ALWAYS).environments.add(own);
  }
  root.settle();
  // The host may list any other service. Each gets an injector of its own, so that it is not taken to be provided.
  const built = new Set([...registry.built.keys()].map(({ registration }) => registration.definition));
  for (const type of classes.filter(
    (each) => kindOf(each) === 'Injectable' && !built.has(each.node) && !isAbstract(each),
  )) {
    const provider = classProvider(entryOf(type));
    if (isMadeOtherwise(run, type)) continue;
    registry.build(registry.hold(registry.environment('its host', type.node, environment), provider));
  }
  root.settle();
  checkModules(registry);
  return root;
}

/** An endless loop may declare one class thousands of times, and each copy has the same sites. */
function withFewCopies(classes: readonly ClassValue[]): ClassValue[] {
  const counts = new Map<ts.Node, number>();
  return classes.filter(({ node }) => {
    const count = counts.get(node) ?? 0;
    counts.set(node, count + 1);
    return count < MAX_COPIES;
  });
}

/** What the static methods of a module, such as `forRoot()`, return. */
function formsOf({ rt }: Run, module: ClassValue): Entry[] {
  const methods = [...module.props.values()].map(({ value }) => value).filter((each) => each instanceof Closure);
  const results = methods.flatMap(({ node }) => flatten(rt, runUncalled(rt, node, module)));
  return results.filter(({ value }) => isRecord(value) && value.props.get('ngModule')?.value === module);
}

/** A factory, a subclass or a plain `new` may be all that ever calls its constructor. */
function isMadeOtherwise({ rt, definitions, references }: Run, type: ClassValue): boolean {
  const options = definitions.injectable(type);
  const hasRecipe = isRecord(options) && [...options.props.keys()].some((key) => String(key).startsWith('use'));
  return hasRecipe || references.isConstructed(type) || isExtended(rt, type);
}

/** A module's own service that nothing in the program lists, so that no import could bring it to the host. */
function isForgotten(
  { rt, references }: Run,
  inModules: ReadonlySet<Single>,
  token: Single,
  consumer: Held | undefined,
): boolean {
  const recipe = consumer?.provider.recipe;
  if (recipe?.kind !== 'class' || !inModules.has(recipe.type) || !(token instanceof ClassValue)) return false;
  const isOwnService =
    isProjects(rt, token) &&
    kindOf(token) === 'Injectable' &&
    !isAbstract(token) &&
    rt.project.lists(token.node.getSourceFile());
  const isListed = (node: ts.Node): boolean => ts.isArrayLiteralExpression(node.parent) || keyOf(node) === 'provide';
  return isOwnService && !references.all.some(({ node, declaration }) => declaration === token.node && isListed(node));
}
