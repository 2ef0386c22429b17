// The decorators that say what a parameter asks for, and how.
import type ts from 'typescript';
import { argument, Native, type NativeBody, Obj, type Value } from '../../../evaluator';
import { addTo } from '../../../project/collections';

export const MARKS = ['Inject', 'Optional', 'Self', 'SkipSelf', 'Host', 'Attribute'];

/** `@Inject(TOKEN)`, `@Optional()` and the like, whether on a parameter or in a `deps` list. */
export interface Mark {
  readonly name: string;
  readonly token?: Value;
  readonly written?: ts.Node | undefined;
}

export class Marks {
  /** By class, with the index of the constructor's parameter. */
  readonly onConstructors = new Map<Obj, (Mark & { index: number })[]>();
  /** On properties and on the parameters of methods, where Angular ignores them. */
  readonly ignored: (Mark & { target: ts.Node })[] = [];
  private readonly made = new WeakMap<Obj, Mark>();

  /** The mark that an element of a `deps` list is: `new Optional()`, or `Optional` itself. */
  of(value: Value): Mark | undefined {
    if (!(value instanceof Native)) return undefined;
    return this.made.get(value) ?? (MARKS.includes(value.name) ? { name: value.name } : undefined);
  }

  factory(name: string): NativeBody {
    return (details) => {
      const mark = { name, token: argument(details, 0), written: details.args[0]?.node };
      const decorator = details.rt.native(name, (applied) => {
        const [target, member, index] = [0, 1, 2].map((at) => argument(applied, at));
        const { decorating } = applied.rt;
        if (member !== undefined && decorating) this.ignored.push({ ...mark, target: decorating.node.parent });
        else if (member === undefined && target instanceof Obj && typeof index === 'number')
          addTo(this.onConstructors, target, { ...mark, index });
      });
      this.made.set(decorator, mark);
      return decorator;
    };
  }
}
