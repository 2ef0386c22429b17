// Objects of the framework of which only some members are modelled.
import { ALWAYS, type Cause } from '../../conditions/condition';
import {
  argument,
  ClassValue,
  getProperty,
  isCallee,
  type ModelledExport,
  type NativeBody,
  Obj,
  outside,
  type Runtime,
  setElementOf,
  unread,
} from '../../evaluator';

/** An object whose other methods do nothing and return it. Its other fields are unknown. */
export function fluent(rt: Runtime, methods: Readonly<Record<string, NativeBody>>): Obj {
  const object = rt.withMethods(rt.object(), methods);
  object.readMissing = (key, node) => {
    if (key === 'then') return undefined;
    return isCallee(node)
      ? rt.native(String(key), ({ self }) => self)
      : unread("this member of the framework's object is not followed", node);
  };
  return unchangedByEscape(object);
}

export function instanceOf(rt: Runtime, prototype: Obj): Obj {
  return unchangedByEscape(new Obj(rt.flow, prototype));
}

/** Handing it to unread code changes nothing that is modelled. */
function unchangedByEscape(object: Obj): Obj {
  object.onEscape = () => undefined;
  return object;
}

/** Gives one of the framework's classes a modelled prototype, so that what is added to the class reaches that. */
export function macroable(prototype: Obj): ModelledExport {
  return (rt, real) => {
    const type = real();
    if (!(type instanceof ClassValue)) return type;
    return rt.withMethods(type.hide('prototype', prototype), {
      macro: (details) => {
        setElementOf(rt, prototype, argument(details, 0), argument(details, 1), details.node);
      },
      getter: (details) => {
        const [name, get] = [argument(details, 0), argument(details, 1)];
        if (typeof name === 'string') prototype.props.set(name, { value: undefined, when: ALWAYS, hidden: true, get });
      },
    });
  };
}

/** Makes the members that an object does not model unknown. A call of one of those is not an escape. */
export function withUnknownRest(rt: Runtime, object: Obj, label: string, onEscape?: (cause: Cause) => void): Obj {
  const rest = outside(reasonForRest(label), undefined, { label, truthy: true });
  object.readMissing = (key, node) => (key === 'then' ? undefined : getProperty(rt, rest, key, node));
  object.onEscape = (cause) => {
    if (!isCallOnRest(cause, label)) onEscape?.(cause);
  };
  return object;
}

export function isCallOnRest({ reason }: Cause, label: string): boolean {
  return reason === reasonForRest(label);
}

function reasonForRest(label: string): string {
  return `\`${label}\` answers only at run time`;
}
