// Flattens provider lists and modules into the providers of one injector, in the order in which Angular meets them.
import type ts from 'typescript';
import { type Condition, implies, NEVER, or } from '../../conditions/condition';
import {
  ClassValue,
  Fn,
  libraryPathOf,
  type Obj,
  type Runtime,
  type Single,
  Unknown,
  type Value,
} from '../../evaluator';
import { unreadClassDecorator } from '../shared/decorators';
import { type Definitions, kindOf } from './definitions';
import { IMPORTED } from './model/primitives';
import { isAngulars, tokenName } from './tokens';
import { casesOf, type Entry, field, fieldNode, isRecord, listIn, type Path, through } from './values';

export type Recipe =
  | { readonly kind: 'class'; readonly type: Single; readonly deps?: Value }
  | { readonly kind: 'factory'; readonly factory: Value; readonly deps: Value }
  | { readonly kind: 'value' | 'alias'; readonly value: Value; readonly node: ts.Node | undefined };

export interface Provider extends Path {
  readonly token: Single;
  readonly node: ts.Node | undefined;
  readonly multi: boolean;
  readonly recipe: Recipe;
}

/** An entry that Angular refuses. */
export interface Refusal extends Pick<Path, 'when' | 'trail'> {
  readonly text: string;
}

/** For a value whose making is not known, and so asks for nothing. */
export const PREBUILT: Recipe = { kind: 'value', value: undefined, node: undefined };

/** The class, the function, the value or the other token that a recipe starts from. */
export function sourceOf(recipe: Recipe): Value {
  return recipe.kind === 'class' ? recipe.type : recipe.kind === 'factory' ? recipe.factory : recipe.value;
}

export function classProvider({ value: type, ...path }: Entry): Provider {
  return { ...path, token: type, multi: false, recipe: { kind: 'class', type } };
}

/** How a provider object, or the options of an injectable, make the value. By default, `type` is constructed. */
export function recipesOf(rt: Runtime, options: Obj, type: Single, given: Condition): [Recipe, Condition][] {
  const deps = field(rt, options, 'deps');
  const written = (key: string): { value: Value; node: ts.Node | undefined } => ({
    value: field(rt, options, key),
    node: fieldNode(options, key),
  });
  const has = (key: string): boolean => options.props.has(key) && field(rt, options, key) !== undefined;
  if (options.props.has('useValue')) return [[{ kind: 'value', ...written('useValue') }, given]];
  const factory = ['useFactory', 'factory'].find(has);
  if (factory) return [[{ kind: 'factory', factory: field(rt, options, factory), deps }, given]];
  if (has('useExisting')) return [[{ kind: 'alias', ...written('useExisting') }, given]];
  if (options.open && !has('useClass')) return [[PREBUILT, given]];
  const types = casesOf(rt, field(rt, options, 'useClass') ?? type, given);
  return types.map(({ value, when }) => [{ kind: 'class', type: value, deps }, when]);
}

export class ProviderList {
  readonly providers: Provider[] = [];
  /** Entries that could not be read. */
  readonly unknowns: Unknown[] = [];
  readonly refusals: Refusal[] = [];
  /** Angular's own modules. Reading them is costly, and matters only for a token that is found nowhere else. */
  readonly folded: Entry[] = [];
  /** The modules and standalone components that were walked, with where they are imported. */
  readonly imported = new Map<Single, Condition>();
  private readonly rt: Runtime;
  /** The modules that lead straight to the one being walked. */
  private importers: readonly Single[] = [];

  constructor(
    private readonly definitions: Definitions,
    /** The component or directive whose list this is. */
    private readonly element?: ClassValue,
  ) {
    this.rt = definitions.rt;
  }

  add(entries: readonly Entry[]): this {
    for (const entry of entries) {
      const { value } = entry;
      if (value instanceof Fn || libraryPathOf(value)) this.providers.push(classProvider(entry));
      else if (value instanceof Unknown) this.unknowns.push(value);
      else if (isRecord(value)) this.addObject(entry, value);
      else this.refuse(entry, `This entry is \`${String(value)}\`, which is no provider.${cycleHint(entry)}`);
    }
    return this;
  }

  /** Walks modules. The providers that `forRoot()` and the like return come after those of all the modules. */
  addImports(entries: readonly Entry[]): this {
    for (const entry of entries) {
      const { value } = entry;
      if (!isRecord(value)) this.addModule(entry);
      else for (const module of listIn(this.rt, value, 'ngModule', entry)) this.addModule(module);
    }
    for (const entry of entries) if (isRecord(entry.value)) this.add(listIn(this.rt, entry.value, 'providers', entry));
    return this;
  }

  /** Adds all that the folded modules hold. */
  unfold(): this {
    for (const entry of this.folded) this.addModule(entry, true);
    return this;
  }

  private addModule(entry: Entry, unfolds = false): void {
    if (isAngulars(entry.value) && !unfolds) {
      if (!this.folded.some(({ value, when }) => value === entry.value && implies(entry.when, when)))
        this.folded.push(entry);
      return;
    }

    const { value: type, when } = entry;
    const { definitions } = this;
    const unread = type instanceof Unknown ? type : unreadClassDecorator(type);
    if (unread) this.unknowns.push(unread);
    const kind = kindOf(type);
    const { importers } = this;
    if (importers.includes(type)) {
      this.refuse(
        entry,
        `\`${tokenName(type)}\` imports itself by way of this entry, which Angular refuses even with \`forwardRef\`.`,
      );
    }
    const before = this.imported.get(type) ?? NEVER;
    if (!(type instanceof ClassValue) || implies(when, before)) return;
    if (kind !== 'NgModule' && (kind !== 'Component' || definitions.isStandalone(type) === false)) return;
    this.imported.set(type, or(before, when));
    // A compiler leaves out those imports of a component that its template does not use.
    this.importers = kind === 'NgModule' ? [...importers, type] : [];
    this.addImports(definitions.importsOf(type).map((each) => through(entry, each)));
    this.importers = importers;
    if (kind !== 'NgModule') return;
    this.providers.push(classProvider(entry));
    this.add(definitions.list(type, 'providers').map((each) => through(entry, each)));
  }

  private addObject(entry: Entry, object: Obj): void {
    const { rt } = this;
    if (object.props.has(IMPORTED)) {
      const sources = listIn(rt, object, IMPORTED, entry);
      for (const source of sources.filter(({ value }) => kindOf(value) === 'Component')) {
        this.refuse(
          source,
          `\`importProvidersFrom\` takes modules, and \`${tokenName(source.value)}\` is a component.`,
        );
      }
      this.addImports(sources);
    } else if (object.props.has('ɵproviders')) {
      if (this.element) {
        const text = `Environment providers cannot be listed in \`${this.element.name}\`. Move this entry to the application's or a route's \`providers\`.`;
        this.refuse(entry, text);
      }
      this.add(listIn(rt, object, 'ɵproviders', entry));
    } else if (object.props.has('ngModule')) {
      this.refuse(entry, 'A module with providers is no provider. Wrap it in `importProvidersFrom(...)`.');
      this.addImports([entry]);
    } else {
      this.addCustom(entry, object);
    }
  }

  private addCustom(entry: Entry, object: Obj): void {
    const { rt } = this;
    const { node, trail, viaLibrary } = entry;
    const multi = Boolean(field(rt, object, 'multi'));
    for (const { value: token, when: given } of casesOf(rt, field(rt, object, 'provide'), entry.when)) {
      for (const [recipe, when] of recipesOf(rt, object, token, given)) {
        const isUnmade = recipe.kind === 'class' && !(recipe.type instanceof Fn || recipe.type instanceof Unknown);
        if (isUnmade) {
          const text = `The provider of \`${tokenName(token)}\` has no \`useClass\`, \`useValue\`, \`useFactory\` or \`useExisting\` that is defined.`;
          this.refuse({ ...entry, when }, text);
        }
        this.providers.push({ token, node, trail, viaLibrary, when, multi, recipe: isUnmade ? PREBUILT : recipe });
      }
    }
  }

  private refuse({ when, trail, node }: Entry, text: string): void {
    // What looks wrong inside a library is likelier a misreading.
    if (this.rt.project.owns(node)) this.refusals.push({ when, trail, text });
  }
}

export function cycleHint({ value, node }: Entry): string {
  const isName = value === undefined && node !== undefined && /^[A-Z][\w.]*$/.test(node.getText());
  return isName ? ' Most likely its file and this one import each other.' : '';
}
