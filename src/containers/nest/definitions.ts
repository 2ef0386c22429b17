// Each module and class is read once, however many roots hold it.
import { ClassValue, Obj, type Runtime, Unknown } from '../../evaluator';
import { cached, lazily } from '../../project/collections';
import { classDependencies } from './class-dependencies';
import { Definition, readModule, unreadModule } from './module-definition';
import type { Dependency } from './dependencies';
import { type Edited, editedAmong, isEdited } from './edits/edited';
import { enhancersOf } from './enhancers';
import { middlewareOf } from './middleware';
import { classProvider, type Provider } from './providers';
import type { Entry } from './values';

// A token's scope decides whether a later entry for it counts.
const listsEdited = editedAmong(({ type: module, providers, anonymous, controllers }: Definition) => [
  module,
  ...[...providers, ...anonymous, ...controllers].flatMap(({ token, type, isAlias, dependencies }) => [
    token,
    isAlias ? dependencies?.[0]?.token : type,
  ]),
]);

/** Reads modules and classes of one runtime. What is read holds under one condition: that of the root. */
export class Definitions {
  private readonly modules = new Map<Obj, Definition>();
  private readonly dependencies = new Map<ClassValue, Dependency[]>();
  private readonly enhancers = new Map<ClassValue, Provider[]>();
  private readonly middleware = new Map<ClassValue, Entry[]>();
  /** The definitions and the lists of middleware whose reading had an effect, which no edit takes back. */
  private readonly lasting = new Set<unknown>();

  constructor(
    readonly rt: Runtime,
    readonly version: number,
  ) {}

  /** Drops what was read of edited classes. */
  forget(edited: Edited): void {
    for (const cache of [this.dependencies, this.enhancers]) cache.clear();
    // A second call of `configure` need not do what the first did.
    for (const module of this.middleware.keys()) if (isEdited(module, edited)) this.middleware.delete(module);
    this.modules.forEach((definition, value) => {
      if (isEdited(value, edited) || listsEdited(definition, edited)) this.modules.delete(value);
    });
  }

  /** A module class, a dynamic module, or the lists of a testing module. */
  moduleFor(value: Obj): Definition {
    return cached(this.modules, value, () =>
      this.notingRefusal(() =>
        this.rt.task(
          this.rt.flow.path,
          () => readModule(this.rt, value),
          (cause) => unreadModule(value, new Unknown(cause, { source: 'unread' })),
        ),
      ),
    );
  }

  /** What the effects of reading some modules depend on: those that had one, and the order of all. Empty if none had. */
  effectsOf(modules: readonly { readonly definition: Definition }[]): unknown[] {
    if (this.lasting.size === 0) return [];
    const parts = modules.flatMap(({ definition }) => {
      const middleware = definition.type instanceof ClassValue ? this.middleware.get(definition.type) : undefined;
      return [definition.type, ...[definition, middleware].filter((each) => this.lasting.has(each))];
    });
    return parts.length > modules.length ? parts : [];
  }

  dependenciesOf({ type, dependencies }: Provider): readonly Dependency[] {
    if (!(type instanceof ClassValue)) return dependencies ?? [];
    return cached(this.dependencies, type, () => classDependencies(this.rt, type, this.version));
  }

  enhancersOf(host: ClassValue): readonly Provider[] {
    return cached(this.enhancers, host, () => enhancersOf(this.rt, host).map((entry) => classProvider(this.rt, entry)));
  }

  middlewareOf(module: ClassValue): readonly Provider[] {
    const entries = cached(this.middleware, module, () => {
      const read = lazily(() => this.notingRefusal(() => middlewareOf(this.rt, module)));
      if (this.rt.flow.isChangedBy(read)) this.lasting.add(read());
      return read();
    });
    return entries.map((entry) => classProvider(this.rt, entry));
  }

  private notingRefusal<T>(read: () => T): T {
    const { refused } = this.rt.flow;
    const result = read();
    if (this.rt.flow.refused !== refused) this.lasting.add(result);
    return result;
  }
}
