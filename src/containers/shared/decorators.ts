import {
  argument,
  type Call,
  ClassValue,
  type Key,
  type NativeBody,
  Obj,
  type Runtime,
  type Unknown,
  type Value,
} from '../../evaluator';

/** One application of a decorator. */
export interface Applied {
  readonly rt: Runtime;
  readonly target: Obj;
  /** The class, whether the target is that or its prototype. */
  readonly type: Obj;
  readonly member: Key | undefined;
  readonly index: number | undefined;
  readonly descriptor: Value;
}

/** The body of a modelled decorator factory such as `Inject`. `made` is the call that makes the decorator. */
export function decoratorFactory(name: string, apply: (made: Call, applied: Applied) => void): NativeBody {
  return (made) =>
    made.rt.native(name, (details) => {
      const { rt } = details;
      const [target, member, third] = [argument(details, 0), argument(details, 1), argument(details, 2)];
      if (!(target instanceof Obj)) return undefined;
      const constructor = target.property('constructor')?.value;
      apply(made, {
        rt,
        target,
        type: constructor instanceof Obj ? constructor : target,
        member: typeof member === 'string' || typeof member === 'symbol' ? member : undefined,
        index: typeof third === 'number' ? third : undefined,
        descriptor: third,
      });
      return undefined;
    });
}

/** A decorator of a class that could not be read, and that may do anything that the container's do. */
export function unreadClassDecorator(type: Value): Unknown | undefined {
  const decorations = type instanceof ClassValue ? type.decorations : [];
  const own = decorations.filter(({ member, index }) => member === undefined && index === undefined);
  return own.find(({ unread }) => unread?.facts.source === 'unread')?.unread;
}
