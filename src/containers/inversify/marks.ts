// What Inversify's decorators record on classes.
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
  type Key,
  type NativeBody,
  type Obj,
  requiredParameters,
  type Value,
} from '../../evaluator';
import { cached } from '../../project/collections';
import { constructorOf, excerpt } from '../../project/syntax';
import { mayWire } from '../shared/calls/signature';
import { type Applied, decoratorFactory } from '../shared/decorators';
import { flagOf, optionOf } from '../shared/options';
import { isErased, nameOf } from '../shared/tokens';
import { isAsyncFunction } from './asynchrony';
import { Conflicts } from './conflicts';
import type { Query } from './records';
import type { InversifySession } from './session';
import { isLegacy } from './version';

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
}

/** A class and those that it extends, nearest first, as far as they can be read. */
export function lineage(type: Obj): Obj[] {
  const found = new Set([type]);
  for (const { proto } of found) if (proto instanceof Fn) found.add(proto);
  return [...found];
}

const isExtends = ({ token }: ts.HeritageClause): boolean => token === ts.SyntaxKind.ExtendsKeyword;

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

export function decorators(session: InversifySession): Record<string, NativeBody> {
  const marksOf = (type: Obj): ClassMarks => cached(session.marks, type, () => new ClassMarks());
  const marking = (edit: Edit) => (made: Call, applied: Applied) => {
    const { rt, type, member, index } = applied;
    const update = <K>(marks: Map<K, Mark>, key: K): void => {
      const old = marks.get(key) ?? { owner: type, node: rt.decorating?.node ?? made.node };
      marks.set(key, { ...old, ...edit(made, old) });
    };
    if (member === undefined && index !== undefined) update(marksOf(type).parameters, index);
    else if (member !== undefined && index === undefined) update(marksOf(type).properties, member);
    else noteMethodInjection(session, edit === EDITS.inject || edit === EDITS.multiInject ? made : undefined);
  };
  const extending =
    (depth: number) =>
    (made: Call, { rt, type }: Applied) => {
      const wants = (name: string): boolean => optionOf(rt, argument(made, 0), name) !== false;
      const own = marksOf(type);
      if (depth === 1 && type instanceof ClassValue && !type.node.heritageClauses?.some(isExtends))
        session.reject(made.node, `\`${type.name}\` has no base class, so \`@injectFromBase()\` throws. Remove it.`);
      const bases = lineage(type).slice(1).slice(0, depth);
      // A subclass without a constructor has the base's parameters as its own sites, and is reported there.
      const unmarked =
        type instanceof ClassValue && constructorOf(type.node)
          ? bases.find((base) => hasUnmarkedParameter(session, base))
          : undefined;
      if (unmarked)
        session.reject(
          made.node,
          `A parameter of \`${nameOf(unmarked)}\` has no token, so inheriting from it throws. Give it \`@inject(...)\` or \`@unmanaged()\`.`,
        );
      // What is there already wins, so in a hierarchy the topmost class does.
      for (const base of bases.toReversed().map(marksOf)) {
        if (wants('extendConstructorArguments')) fill(own.parameters, [...base.parameters, ...base.typed], own.typed);
        if (wants('extendProperties')) fill(own.properties, base.properties);
      }
    };
  const appliers = {
    ...Object.fromEntries(Object.entries(EDITS).map(([name, edit]) => [name, marking(edit)])),
    injectable: (made: Call, { rt, type }: Applied) => {
      const own = Object.assign(marksOf(type), { isInjectable: true, scope: argument(made, 0) });
      // Some projects read this key to tell whether a class is injectable.
      if (isLegacy(session.version))
        defineMetadata(
          rt,
          type,
          undefined,
          'inversify:paramtypes',
          getMetadata(type, 'design:paramtypes') ?? rt.array([]),
        );
      const types = getOwnMetadata(type, 'design:paramtypes');
      for (const [index, { value }] of types === undefined ? [] : itemsOf(rt, types).entries()) {
        if (!(value instanceof Fn && isErased(rt, value)))
          own.typed.set(index, { owner: type, token: { value }, node: made.node });
      }
    },
    injectFromBase: extending(1),
    injectFromHierarchy: extending(Infinity),
    postConstruct: (_: Call, { target, type, member }: Applied) => {
      if (member !== undefined && isAsyncFunction(target.props.get(member)?.value))
        marksOf(type).startsAsynchronously = true;
    },
    preDestroy: (_: Call, { type }: Applied) => {
      marksOf(type).hasPreDestroy = true;
    },
  };
  const conflicts = new Conflicts(session);
  const factoryOf =
    (name: string, apply: (made: Call, applied: Applied) => void): NativeBody =>
    (made) => {
      const decorator = decoratorFactory(name, apply)(made);
      return made.rt.native(name, (applied) => {
        conflicts.note(name, made, applied);
        call(applied.rt, decorator, undefined, applied.args, applied.node);
        // Version 6 lets `injectable()(Plain)` stand for the class.
        return name === 'injectable' ? argument(applied, 0) : undefined;
      });
    };
  return Object.fromEntries(Object.entries(appliers).map(([name, apply]) => [name, factoryOf(name, apply)]));
}

function hasUnmarkedParameter({ rt, marks }: InversifySession, type: Obj): boolean {
  if (!(type instanceof ClassValue) || !rt.project.owns(type.node) || type.decorations.some(mayWire)) return false;
  const own = marks.get(type);
  return Array.from({ length: requiredParameters(type) }).some(
    (_, index) => !own?.parameters.has(index) && !own?.typed.has(index),
  );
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
