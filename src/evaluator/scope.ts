import type { Condition } from '../conditions/condition';
import { noteLook } from './accesses';
import type { Author } from './authors';
import type { FileModule } from './modules/file-module';
import type { ClassValue, Item, Moment, Obj, Value } from './values';

export interface Binding {
  value: Value;
  /** Computes the value at each read: an import, or a variable of code that is read out of order. */
  read?: (() => Value) | undefined;
  /** Whether it is imported from outside the project. */
  readonly isLibrarys?: () => boolean;
}

/** What `this`, `super` and `arguments` mean in a function and in the arrow functions inside it. */
export interface Receiver {
  self: Value;
  readonly args?: readonly Item[];
  readonly home?: Obj | undefined;
  /** Set in a plain function under `new`. */
  readonly newTarget?: Value;
  /** Set in a constructor: its class, the one that `new` named, and the object that `new` made. */
  readonly constructing?: { readonly owner: ClassValue; readonly target: Value; readonly blank: Obj };
}

export class Scope implements Moment {
  readonly path: Condition;
  readonly era: number;
  readonly author: Author;
  isShared = false;
  reader: Author | undefined = undefined;
  readonly bindings = new Map<string, Binding>();

  constructor(
    now: Moment,
    readonly module: FileModule,
    readonly parent?: Scope,
    readonly receiver: Receiver | undefined = parent?.receiver,
  ) {
    this.path = now.path;
    this.era = now.era;
    this.author = now.author;
  }

  child(now: Moment, receiver?: Receiver): Scope {
    return new Scope(now, this.module, this, receiver);
  }

  declare(name: string, value: Value): void {
    this.bindings.set(name, { value });
  }

  save(): () => void {
    const saved = [...this.bindings.values()].map((binding) => ({ binding, value: binding.value }));
    return () => {
      for (const { binding, value } of saved) binding.value = value;
    };
  }

  ownerOf(name: string): Scope | undefined {
    return this.bindings.has(name) ? this : this.parent?.ownerOf(name);
  }

  find(name: string): Binding | undefined {
    const binding = this.bindings.get(name);
    // A function that names only imports and globals is its file's all the same.
    if (binding || (!this.parent && this.module.isProject)) noteLook(this);
    return binding ?? (this.parent ? this.parent.find(name) : this.module.importOf(name));
  }
}

export function readBinding(binding: Binding): Value {
  return binding.read ? binding.read() : binding.value;
}
