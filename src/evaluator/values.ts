import type ts from 'typescript';
import { ALWAYS, type Cause, type Condition } from '../conditions/condition';
import type { FunctionNode } from '../project/syntax';
import { noteLook, noteRecall, noteWrite } from './accesses';
import { type Author, type Authored, currentAuthor, NOBODY } from './authors';
import type { Move } from './key-order';
import type { Runtime } from './runtime';
import type { Scope } from './scope';

export type Key = string | symbol;
export type Primitive = undefined | null | boolean | number | string | symbol;
/** A value that does not depend on a condition. */
export type Single = Primitive | Obj | Unknown;
export type Value = Single | Choice;

/** `yes` where the condition holds, `no` elsewhere. */
export class Choice {
  /** The number of tests in it. */
  readonly size: number;

  constructor(
    readonly when: Condition,
    readonly yes: Value,
    readonly no: Value,
  ) {
    this.size = when.weight + (yes instanceof Choice ? yes.size : 0) + (no instanceof Choice ? no.size : 0);
  }
}

/** How an unknown came about: as a member of something, or as the result of a call. */
export type Origin =
  | { readonly kind: 'member'; readonly object: Single; readonly key: Key }
  | { readonly kind: 'call'; readonly callee: Single; readonly args: readonly Item[] }
  | { readonly kind: 'library'; readonly packageName: string; readonly load: () => Value };

export interface UnknownFacts {
  /** `environment` and `outside` are real run-time inputs; `unread` is code that was not followed. */
  readonly source: 'environment' | 'outside' | 'unread';
  /** `data` is anything that JSON can hold. */
  readonly type?: 'string' | 'number' | 'data' | undefined;
  /** Of the project's classes and symbols, it can be only those that these values lead to. Unset: anything. */
  readonly inputs?: readonly Value[] | undefined;
  readonly origin?: Origin;
  /** The expression that it is the value of. */
  readonly node?: ts.Node | undefined;
  readonly label?: string | undefined;
  /** Neither null nor undefined. */
  readonly defined?: boolean;
  readonly truthy?: boolean;
  readonly prefix?: string;
  readonly suffix?: string;
  /** A random string or a serial number, equal only to itself. */
  readonly random?: boolean;
  /** A variable of the environment that the project has written to, so that it matters when it is read. */
  readonly isRewritten?: boolean;
}

export class Unknown {
  readonly author = currentAuthor();
  /** Members, call results and tests already made from this value, so that asking twice gives one answer. */
  derived: Map<unknown, Unknown> | undefined = undefined;
  private ownTests: Map<unknown, Condition> | undefined = undefined;

  constructor(
    readonly cause: Cause,
    public facts: UnknownFacts,
  ) {}

  get tests(): Map<unknown, Condition> | undefined {
    noteRecall(this);
    return this.ownTests;
  }

  set tests(tests: Map<unknown, Condition> | undefined) {
    this.ownTests = tests;
  }
}

/** An element of an array or an argument of a call. */
export interface Item {
  readonly value: Value;
  readonly when: Condition;
  /** The expression that put it there. */
  readonly node: ts.Node | undefined;
  /** Stands for any number of elements, each described by `value`. */
  readonly many?: boolean | undefined;
  /** The outermost spread that it came through. */
  readonly via?: ts.Node | undefined;
}

export function item(value: Value, node?: ts.Node): Item {
  return { value, when: ALWAYS, node };
}

export function valuesOf(items: readonly { readonly value: Value }[]): Value[] {
  return items.map(({ value }) => value);
}

export interface Property {
  readonly value: Value;
  /** Where the property exists. */
  readonly when: Condition;
  readonly node?: ts.Node | undefined;
  readonly get?: Value;
  readonly set?: Value;
  readonly hidden?: boolean;
  readonly moves?: readonly Move[] | undefined;
}

/** The point at which something was made. A later write is conditional only on what has changed since. */
export interface Moment extends Authored {
  readonly path: Condition;
  readonly era: number;
}

export const START: Moment = { path: ALWAYS, era: 0, author: NOBODY };

type Metadata = Map<Key | undefined, Map<Single, Value | (() => Value)>>;

export class Obj implements Moment {
  readonly path: Condition;
  readonly era: number;
  readonly author: Author;
  isShared = false;
  reader: Author | undefined = undefined;
  private ownProps: Map<Key, Property> | undefined = undefined;
  private ownMetadata: Metadata | undefined = undefined;
  /** Set where it may have properties besides the known ones. */
  open: Unknown | undefined = undefined;

  constructor(
    now: Moment,
    public proto: Obj | Unknown | null,
    readonly node?: ts.Node,
  ) {
    this.path = now.path;
    this.era = now.era;
    this.author = now.author;
  }

  // Made on demand: most arrays and functions never get a property.
  get props(): Map<Key, Property> {
    noteLook(this);
    return (this.ownProps ??= new Map<Key, Property>());
  }

  property(key: Key): Property | undefined {
    noteLook(this);
    return this.ownProps?.get(key);
  }

  /** `Reflect` metadata, by member and then by key. */
  get metadata(): Metadata | undefined {
    noteLook(this);
    return this.ownMetadata;
  }

  set metadata(metadata: Metadata | undefined) {
    this.ownMetadata = metadata;
  }

  /** Only for plain objects, lists and collections: the others have state that changes in more ways. */
  save(): (() => void) | undefined {
    return this.constructor === Obj ? this.saveFields() : undefined;
  }

  protected saveFields(): (() => void) | undefined {
    if (this.ownMetadata || this.onEscape) return undefined;
    const saved = { ownProps: new Map(this.ownProps), ownMetadata: undefined, open: this.open, proto: this.proto };
    return () => Object.assign(this, saved);
  }

  /** Lets a model answer for the properties that the object lacks. */
  readMissing?(key: Key, node: ts.Node | undefined): Value;
  /** Tells a model of a read whose key is not known, or of a read of all properties. */
  onUnknownRead?(node: ts.Node | undefined): void;
  /** Tells a model that the object was handed to code that cannot be read. */
  onEscape?(cause: Cause): void;

  define(key: Key, value: Value, node?: ts.Node): this {
    this.props.set(key, { value, when: ALWAYS, node });
    return this;
  }

  hide(key: Key, value: Value): this {
    this.props.set(key, { value, when: ALWAYS, hidden: true });
    return this;
  }
}

export class Arr extends Obj {
  constructor(
    now: Moment,
    private ownItems: Item[],
    node?: ts.Node,
  ) {
    super(now, null, node);
  }

  get items(): Item[] {
    noteLook(this);
    return this.ownItems;
  }

  set items(items: Item[]) {
    noteWrite(this);
    this.ownItems = items;
  }

  override save(): (() => void) | undefined {
    const [restore, items] = [this.saveFields(), [...this.ownItems]];
    if (!restore) return undefined;
    return () => {
      restore();
      this.ownItems = items;
    };
  }
}

/** A Map or a Set. A Set's values are its keys. */
export class Collection extends Obj {
  private readonly ownEntries = new Map<Value, Item & Pick<Property, 'moves'>>();
  /** Some key is unknown or conditional, so a key that is not found may still be there. */
  vague = false;

  constructor(
    now: Moment,
    readonly kind: 'Map' | 'Set',
  ) {
    super(now, null);
  }

  get entries(): Collection['ownEntries'] {
    noteLook(this);
    return this.ownEntries;
  }

  override save(): (() => void) | undefined {
    const [restore, saved] = [this.saveFields(), { ownEntries: new Map(this.ownEntries), vague: this.vague }];
    if (!restore) return undefined;
    return () => {
      restore();
      Object.assign(this, saved);
    };
  }
}

/** Promises are settled at once: `await` and `then` go on in source order. */
export class Promised extends Obj {
  /** It was seen to fail, so what waits for its value may never run. */
  isRejected = false;

  constructor(
    now: Moment,
    public value: Value,
  ) {
    super(now, null);
  }
}

export class Pattern extends Obj {
  constructor(
    now: Moment,
    readonly regExp: RegExp,
  ) {
    super(now, null);
  }
}

export abstract class Fn extends Obj {
  /** The name that it was declared with. */
  name = '';
}

export class Closure extends Fn {
  declare readonly node: FunctionNode;
  /** For a method: a decorator that may have wrapped it, and was not followed. */
  unreadDecorator: ts.Node | undefined = undefined;

  constructor(
    now: Moment,
    node: FunctionNode,
    readonly scope: Scope,
    /** The object whose prototype `super` reads. */
    readonly home?: Obj,
  ) {
    super(now, null, node);
  }
}

/** A method as its class declares it, for those that look at its code. A call runs what a decorator put in its place. */
export class ReplacedMethod extends Closure {
  constructor(
    now: Moment,
    { node, scope, home, name }: Closure,
    readonly replacement: Value,
  ) {
    super(now, node, scope, home);
    this.name = name;
  }
}

/** A decorator that was applied to a class, to a member (`member`) or to a parameter (`index`). */
export interface Decoration {
  readonly node: ts.Node;
  readonly member: Key | undefined;
  readonly index: number | undefined;
  /** The function that the decorator expression calls, or the decorator itself where there is no call. */
  readonly maker: Value;
  readonly args: readonly Item[];
  /** Set where the decorator, or something it handed its target to, could not be read. */
  unread?: Unknown;
}

export class ClassValue extends Fn {
  declare readonly node: ts.ClassLikeDeclaration;
  readonly prototype: Obj;
  readonly decorations: Decoration[] = [];
  /** Members whose decorators have not been applied yet. */
  deferredMembers: ts.ClassElement[] | undefined = undefined;
  /** What it extends; undefined for a base class. */
  parent: Value = undefined;

  constructor(
    now: Moment,
    node: ts.ClassLikeDeclaration,
    readonly scope: Scope,
  ) {
    super(now, null, node);
    this.prototype = new Obj(now, null, node).hide('constructor', this);
    this.hide('prototype', this.prototype);
  }

  /** Becomes a class that has just been made, so that whatever names this one now means that. Every field has to be initialised for this. */
  become(successor: ClassValue): this {
    Object.assign(this, successor).prototype.hide('constructor', this);
    return this;
  }
}

export interface Call {
  readonly rt: Runtime;
  readonly self: Value;
  readonly args: readonly Item[];
  readonly node: ts.Node | undefined;
}

export type NativeBody = (call: Call) => Value;

/** A function that a built-in or a container's model implements. Under `new`, `self` is the fresh instance. */
export class Native extends Fn {
  constructor(
    now: Moment,
    name: string,
    readonly body: NativeBody,
  ) {
    super(now, null);
    this.name = name;
  }
}

/** What `bind` gives. */
export class Bound extends Native {
  constructor(
    now: Moment,
    body: NativeBody,
    readonly target: Value,
    readonly self: Value,
    readonly args: readonly Item[],
  ) {
    super(now, 'bound', body);
  }
}

export function isKey(value: Value): value is Key {
  return typeof value === 'string' || typeof value === 'symbol';
}

/** The key that a primitive stands for in `object[value]`. */
export function keyFrom(value: Primitive): Key {
  return typeof value === 'symbol' ? value : String(value);
}

export function isPrimitive(value: Value): value is Primitive {
  return value === null || typeof value !== 'object';
}
