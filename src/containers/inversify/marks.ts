// What Inversify's decorators record on classes.
import type ts from 'typescript';
import { Fn, type Key, type Obj, type Value } from '../../evaluator';
import type { Query } from './records';

/** All that the decorators of one parameter or property say. */
export interface Mark extends Query {
  /** The class that declares it. */
  readonly owner: Obj;
  /** Unset where there is `@named` or the like, but nothing names a token. */
  readonly token?: { readonly value: Value; readonly written?: ts.Node | undefined };
  readonly isUnmanaged?: boolean;
  /** One of the decorators. */
  readonly node: ts.Node | undefined;
}

export class ClassMarks {
  readonly parameters = new Map<number, Mark>();
  readonly properties = new Map<Key, Mark>();
  /** From version 7: the marks that `@injectable()` makes of parameter types. */
  readonly typed = new Map<number, Mark>();
  isInjectable = false;
  /** The argument of `@injectable`. */
  scope: Value;
  hasPreDestroy = false;
  /** It has a `@postConstruct()` method that is `async`. */
  startsAsynchronously = false;

  ofParameter(index: number): Mark | undefined {
    return this.parameters.get(index) ?? this.typed.get(index);
  }
}

/** A class and those that it extends, nearest first, as far as they can be read. */
export function lineage(type: Obj): Obj[] {
  const found = new Set([type]);
  for (const { proto } of found) if (proto instanceof Fn) found.add(proto);
  return [...found];
}
