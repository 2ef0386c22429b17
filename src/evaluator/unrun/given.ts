// What a function that is not run would be called on, and with.
import type ts from 'typescript';
import { joined } from '../../project/collections';
import type { Code } from './captures';
import type { Obj } from '../values';

/** The objects that each argument may be. `isOpen`: the last entry stands for all later positions too, as after a spread. */
export type Arguments = readonly (readonly Obj[])[] & { readonly isOpen?: boolean };

export interface Given {
  readonly self: readonly Obj[];
  readonly args: Arguments;
  /** What a call or a read gives, where a model knows that, as of a lookup. It holds for the functions that are called too. */
  readonly answer?: ((code: Code, node: ts.Node) => readonly Obj[] | undefined) | undefined;
  /** The objects that it makes, so that a variable which is named twice is one object. */
  made?: Map<ts.Node, Obj[]>;
  /** What its variables and calls were found to give, and after how many links. */
  found?: Map<ts.Node, { readonly links: number; readonly objects: Obj[] }> | undefined;
}

export type Run = readonly [Code, Given];

/** Works the arguments out only if they are asked for, as few are. */
export class LateGiven implements Given {
  private known: Arguments | undefined;

  constructor(
    readonly self: readonly Obj[],
    private readonly workOut: () => Arguments,
    readonly answer: Given['answer'],
  ) {}

  get args(): Arguments {
    if (!this.known) {
      // An argument may be made from the call's own result, as in `state = next({ state })`.
      this.known = [];
      this.known = this.workOut();
    }
    return this.known;
  }
}

export function argumentAt(args: Arguments, index: number): readonly Obj[] {
  return args[args.isOpen ? Math.min(index, args.length - 1) : index] ?? [];
}

/** All that a rest parameter at an index may hold. */
export function argumentsFrom(args: Arguments, index: number): Obj[] {
  return joined([argumentAt(args, index), ...args.slice(index + 1)]);
}

/** Arguments whose positions are not known from an index on. With -1, all are known. */
export function openFrom(args: Arguments, index: number): Arguments {
  return index < 0 ? args : Object.assign([...args.slice(0, index), argumentsFrom(args, index)], { isOpen: true });
}

export function followedBy(first: Arguments, later: Arguments): Arguments {
  const all = [...first, ...later];
  return openFrom(all, first.isOpen ? first.length - 1 : later.isOpen ? all.length - 1 : -1);
}
