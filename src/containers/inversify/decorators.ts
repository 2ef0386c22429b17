// The package's decorators, which fill in a class's marks.
import ts from 'typescript';
import { ALWAYS } from '../../conditions/condition';
import {
  argument,
  call,
  type Call,
  ClassValue,
  defineMetadata,
  Fn,
  getMetadata,
  getOwnMetadata,
  itemsOf,
  type NativeBody,
  type Obj,
  requiredParameters,
  type Value,
} from '../../evaluator';
import { cached } from '../../project/collections';
import { baseOf, constructorOf, excerpt } from '../../project/syntax';
import { mayWire } from '../shared/calls/signature';
import { type Applied, decoratorFactory } from '../shared/decorators';
import { flagOf, optionOf } from '../shared/options';
import { isErased, nameOf } from '../shared/tokens';
import { isAsyncFunction } from './asynchrony';
import { Conflicts } from './conflicts';
import { ClassMarks, lineage, type Mark } from './marks';
import type { InversifySession } from './session';
import { isLegacy } from './version';

type Apply = (session: InversifySession, made: Call, applied: Applied) => void;
type Edit = (made: Call, old: Mark) => Partial<Mark>;

const tokenFrom = (made: Call): NonNullable<Mark['token']> => ({
  value: argument(made, 0),
  written: made.args[0]?.node,
});

const EDITS: Readonly<Record<string, Edit>> = {
  inject: (made) => ({ token: tokenFrom(made) }),
  multiInject: (made) => ({
    token: tokenFrom(made),
    multiple: true,
    chained: flagOf(made.rt, argument(made, 1), 'chained') === ALWAYS,
  }),
  named: (made) => ({ name: argument(made, 0) }),
  tagged: (made, { tags = [] }) => ({ tags: [...tags, { key: argument(made, 0), value: argument(made, 1) }] }),
  createTaggedDecorator: (made, { tags = [] }) => {
    const given = argument(made, 0);
    const list = optionOf(made.rt, given, 'key') === undefined ? itemsOf(made.rt, given) : [{ value: given }];
    const field = (tag: Value, name: string): Value => optionOf(made.rt, tag, name);
    return {
      tags: [...tags, ...list.map(({ value }) => ({ key: field(value, 'key'), value: field(value, 'value') }))],
    };
  },
  optional: () => ({ optional: true }),
  unmanaged: () => ({ isUnmanaged: true }),
  targetName: () => ({}),
};

function marksOf({ marks }: InversifySession, type: Obj): ClassMarks {
  return cached(marks, type, () => new ClassMarks());
}

/** A decorator of a parameter or a property. */
const marking =
  (edit: Edit): Apply =>
  (session, made, { rt, type, member, index }) => {
    const update = <K>(marks: Map<K, Mark>, key: K): void => {
      const old = marks.get(key) ?? { owner: type, node: rt.decorating?.node ?? made.node };
      marks.set(key, { ...old, ...edit(made, old) });
    };
    if (member === undefined && index !== undefined) update(marksOf(session, type).parameters, index);
    else if (member !== undefined && index === undefined) update(marksOf(session, type).properties, member);
    else noteMethodInjection(session, edit === EDITS.inject || edit === EDITS.multiInject ? made : undefined);
  };

const injectable: Apply = (session, made, { rt, type }) => {
  const own = Object.assign(marksOf(session, type), { isInjectable: true, scope: argument(made, 0) });
  if (isLegacy(session.version)) {
    // Some projects read this key to tell whether a class is injectable.
    const copied = getMetadata(type, 'design:paramtypes') ?? rt.array([]);
    defineMetadata(rt, type, undefined, 'inversify:paramtypes', copied);
  }
  for (const [index, { value }] of itemsOf(rt, getOwnMetadata(type, 'design:paramtypes')).entries())
    if (!(value instanceof Fn && isErased(rt, value)))
      own.typed.set(index, { owner: type, token: { value }, node: made.node });
};

/** A decorator that copies the marks of up to `depth` bases. */
const inheriting =
  (depth: number): Apply =>
  (session, made, { rt, type }) => {
    const wants = (name: string): boolean => optionOf(rt, argument(made, 0), name) !== false;
    const own = marksOf(session, type);
    if (depth === 1 && type instanceof ClassValue && !baseOf(type.node))
      session.reject(made.node, `\`${type.name}\` has no base class, so \`@injectFromBase()\` throws. Remove it.`);
    const bases = lineage(type).slice(1, depth + 1);
    // A subclass without a constructor has the base's parameters as its own sites, and is reported there.
    const hasConstructor = type instanceof ClassValue && constructorOf(type.node) !== undefined;
    const unmarked = hasConstructor ? bases.find((base) => hasUnmarkedParameter(session, base)) : undefined;
    if (unmarked)
      session.reject(
        made.node,
        `A parameter of \`${nameOf(unmarked)}\` has no token, so inheriting from it throws. Give it \`@inject(...)\` or \`@unmanaged()\`.`,
      );
    // What is there already wins, so in a hierarchy the topmost class does.
    for (const base of bases.toReversed().map((each) => marksOf(session, each))) {
      if (wants('extendConstructorArguments')) fill(own.parameters, [...base.parameters, ...base.typed], own.typed);
      if (wants('extendProperties')) fill(own.properties, base.properties);
    }
  };

const DECORATORS: Readonly<Record<string, Apply>> = {
  ...Object.fromEntries(Object.entries(EDITS).map(([name, edit]) => [name, marking(edit)])),
  injectable,
  injectFromBase: inheriting(1),
  injectFromHierarchy: inheriting(Infinity),
  postConstruct: (session, _, { target, type, member }) => {
    if (member !== undefined && isAsyncFunction(target.props.get(member)?.value))
      marksOf(session, type).startsAsynchronously = true;
  },
  preDestroy: (session, _, { type }) => {
    marksOf(session, type).hasPreDestroy = true;
  },
};

export function decorators(session: InversifySession): Record<string, NativeBody> {
  const conflicts = new Conflicts(session);
  const factoryOf =
    (name: string, apply: Apply): NativeBody =>
    (made) => {
      const decorator = decoratorFactory(name, apply.bind(undefined, session))(made);
      return made.rt.native(name, (applied) => {
        conflicts.note(name, made, applied);
        call(applied.rt, decorator, undefined, applied.args, applied.node);
        // Version 6 lets `injectable()(Plain)` stand for the class.
        return name === 'injectable' ? argument(applied, 0) : undefined;
      });
    };
  return Object.fromEntries(Object.entries(DECORATORS).map(([name, apply]) => [name, factoryOf(name, apply)]));
}

function hasUnmarkedParameter({ rt, marks }: InversifySession, type: Obj): boolean {
  if (!(type instanceof ClassValue) || !rt.project.owns(type.node) || type.decorations.some(mayWire)) return false;
  const own = marks.get(type);
  return Array.from({ length: requiredParameters(type) }).some((_, index) => !own?.ofParameter(index));
}

function fill<K>(marks: Map<K, Mark>, inherited: Iterable<[K, Mark]>, taken?: ReadonlyMap<K, Mark>): void {
  for (const [key, mark] of inherited) if (!marks.has(key) && !taken?.has(key)) marks.set(key, mark);
}

/** Any mark is refused there. `naming` is the call of one that names a token. */
function noteMethodInjection({ rt, methodInjections }: InversifySession, naming: Call | undefined): void {
  const place = rt.decorating?.node.parent;
  // A setter's parameter is no different: only the setter itself may be marked.
  if (!rt.project.owns(place) || !ts.isParameter(place)) return;
  const noted = methodInjections.findIndex((each) => each.place === place);
  const token = excerpt(naming?.args[0]?.node ?? place.name);
  if (noted < 0 || naming)
    methodInjections[noted < 0 ? methodInjections.length : noted] = { place, token, effect: 'rejected' };
}
