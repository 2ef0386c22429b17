// A program with no application in it: all that it declares is checked as far as an unknown host allows.
import ts from 'typescript';
import { ALWAYS, type Cause } from '../../../conditions/condition';
import { ClassValue, Closure, isProjects, runUncalled, type Single, unread } from '../../../evaluator';
import { cached } from '../../../project/collections';
import { isAbstract } from '../../shared/tokens';
import { isDeclarable, isExtended, kindOf } from '../definitions';
import { classProvider, ProviderList } from '../providers';
import type { Run } from '../run';
import { keyAbove } from '../syntax/references';
import { type Entry, entryAt, flatten, isRecord } from '../values';
import type { Held } from './injectors';
import { checkModules } from './module-checks';
import { AngularRoot } from './root';

const UNKNOWN_HOST: Cause = {
  reason:
    "no application in this program uses it, and its host may supply the token. Name the application in `settings['di-verify'].roots`",
  place: undefined,
};

const MAX_COPIES = 100;

export function openRoot(run: Run): AngularRoot | undefined {
  const { rt, project, definitions } = run;
  run.loadAll();
  const { classes, surplus } = withFewCopies(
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
  registry.fill(environment, root.browserProviders());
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
  for (const type of classes.filter((each) => isDeclarable(each) && !inModules.has(each) && !isOnlyBase(run, each))) {
    const own = elements.standaloneInjector(entryOf(type), environment);
    elements.sharedFor(entryOf(type), ALWAYS).environments.add(own);
  }
  root.settle();
  // The host may list any other service. Each gets an injector of its own, so that it is not taken to be provided.
  const built = new Set([...registry.built.keys()].map(({ registration }) => registration.definition));
  for (const type of classes) {
    if (kindOf(type) !== 'Injectable' || built.has(type.node) || isAbstract(type) || isMadeOtherwise(run, type))
      continue;
    const provider = classProvider(entryOf(type));
    registry.build(registry.hold(registry.environment('its host', type.node, environment), provider));
  }
  root.settle();
  for (const type of surplus) countUnjudged(root, type);
  checkModules(registry);
  return root;
}

/** An endless loop may declare one class thousands of times. `surplus` has one of each class's copies that are left out. */
function withFewCopies(all: readonly ClassValue[]): { classes: ClassValue[]; surplus: ClassValue[] } {
  const copies = new Map<ts.Node, ClassValue[]>();
  const classes = all.filter((type) => cached(copies, type.node, () => []).push(type) <= MAX_COPIES);
  return { classes, surplus: [...copies.values()].flatMap((each) => each[MAX_COPIES] ?? []) };
}

/** A copy may ask for other tokens than those before it, so that it is not judged has to be counted. */
function countUnjudged(root: AngularRoot, { node, name }: ClassValue): void {
  const place = node.name ?? node;
  const token = unread(`only the first ${MAX_COPIES} copies of a class are checked`, place);
  root.ask([{ token, when: ALWAYS, place, written: place }], { ...root.askerAt(place), name });
}

/** What the static methods of a module, such as `forRoot()`, return. */
function formsOf({ rt }: Run, module: ClassValue): Entry[] {
  const methods = [...module.props.values()].map(({ value }) => value).filter((each) => each instanceof Closure);
  const results = methods.flatMap(({ node }) => flatten(rt, runUncalled(rt, node, module)));
  return results.filter(({ value }) => isRecord(value) && value.props.get('ngModule')?.value === module);
}

/** No template can name a directive that has no selector. */
function isOnlyBase({ rt, definitions }: Run, type: ClassValue): boolean {
  return (
    isAbstract(type) ||
    (kindOf(type) === 'Directive' && definitions.option(type, 'selector') === undefined && isExtended(rt, type))
  );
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
  const isListed = (node: ts.Node): boolean => ts.isArrayLiteralExpression(node.parent) || keyAbove(node) === 'provide';
  return isOwnService && !references.all.some(({ node, declaration }) => declaration === token.node && isListed(node));
}
