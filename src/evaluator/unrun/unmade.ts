// An object that code which is not run would make does not exist. What it would hold is told from its declarations.
import ts from 'typescript';
import { addTo, cached, joined, perNode } from '../../project/collections';
import { noteRead } from '../../project/reads';
import {
  constructorOf,
  type FunctionNode,
  hasModifier,
  isFunctionNode,
  K,
  keyOf,
  parametersOf,
  unwrap,
} from '../../project/syntax';
import { capturesOf, type Code, type Store } from './captures';
import { InnerFunction } from './functions';
import { type Arguments, type Given, LateGiven } from './given';
import { invocationOf } from './invocations';
import { argumentsOf, membersAt, peek } from './peek';
import { ClassValue, Closure, Obj, START, type Value } from '../values';

/** What an object has under a key, or without one, under any. `links` counts the names that were followed to get here. */
type Members = (key: string | undefined, links: number) => readonly Obj[];

export class Unmade extends Obj {
  /** What the code that was traced so far assigns to its members, by the expression. */
  private readonly stored = new Map<ts.Node, Members>();
  private isFilled = false;

  constructor(
    proto: Obj | null,
    node: ts.Node | undefined,
    private readonly declared: Members,
  ) {
    super(START, proto, node);
  }

  store(code: Code, { target, value }: Store, given: Given): void {
    const name = keyOf(target);
    this.stored.set(value, (key, links) =>
      key === undefined || name === undefined || name === key ? peek(code, value, given, links + 3) : [],
    );
  }

  ownAt(key: string | undefined, links: number): Obj[] {
    const found = [...this.declared(key, links)];
    for (const members of this.stored.values()) found.push(...members(key, links));
    return found;
  }

  /** Whether any member is an object. Once it is, it stays so. */
  holdsObject(links: number): boolean {
    return (this.isFilled ||= this.ownAt(undefined, links).length > 0);
  }
}

export class UnmadeList extends Unmade {
  constructor(readonly elements: readonly Obj[]) {
    super(null, undefined, (key) => (key === undefined ? elements : []));
  }
}

export class UnmadeInstance extends Unmade {
  /** Whoever supplies it accounts for what its methods do by themselves, so only what they are handed is traced. */
  isAccountedFor = false;
  private readonly functions = new Map<ts.Node, Closure>();

  /** `args` are those of its constructor, and `injected` is what its maker sets afterwards. */
  constructor(
    readonly type: ClassValue,
    node: ts.Node | undefined,
    readonly args: (links: number) => Arguments,
    readonly answer: Given['answer'],
    injected: Members = () => [],
  ) {
    super(type.prototype, node, (key, links) => [...this.fieldsAt(key, links), ...injected(key, links)]);
  }

  /** Its class and those of the project that it extends, each with what its constructor gets. */
  stages(links = 0): [ClassValue, Given][] {
    const stages: [ClassValue, Given][] = [];
    for (let type: Value = this.type; type instanceof ClassValue && type.scope.module.isProject; type = type.parent) {
      const heir = stages.at(-1);
      const args = (): Arguments => (heir ? argumentsOfBase(...heir, links) : this.args(links));
      stages.push([type, new LateGiven([this], args, this.answer)]);
    }
    return stages;
  }

  private fieldsAt(key: string | undefined, links: number): Obj[] {
    if (key !== undefined && this.type.prototype.property(key)) return [];
    return this.stages(links).flatMap(([type, given]) => {
      const all = fieldValuesOf(type.node);
      return (key === undefined ? joined(all.values()) : (all.get(key) ?? [])).flatMap(([member, value]) =>
        isFunctionNode(value) ? this.functionAt(type, value) : peek(memberCode(type, member), value, given, links + 1),
      );
    });
  }

  private functionAt({ scope, prototype: home }: ClassValue, node: FunctionNode): Closure {
    return cached(this.functions, node, () => new Closure(START, node, scope.child(START, { self: this, home })));
  }
}

/** By a field's name: the expressions that it is set to at construction, each with the member that it is in. */
const fieldValuesOf = perNode((type: ts.ClassLikeDeclaration) => {
  const values = new Map<string, [ts.ClassElement, ts.Expression][]>();
  for (const field of type.members.filter(isInstanceField)) {
    const { name, initializer } = field;
    if (initializer && ts.isMemberName(name)) addTo(values, name.text, [noteRead(field), unwrap(initializer)]);
  }
  const node = constructorOf(type);
  if (!node) return values;
  for (const each of node.parameters)
    if (ts.isParameterPropertyDeclaration(each, node)) addTo(values, each.name.text, [node, each.name]);
  for (const { target, value } of capturesOf(node).stores) {
    const key = target.expression.kind === K.ThisKeyword ? keyOf(target) : undefined;
    if (key !== undefined) addTo(values, key, [node, value]);
  }
  return values;
});

export function memberCode({ scope, prototype }: ClassValue, node: ts.Node): Code {
  return { node, scope, home: prototype };
}

export function isInstanceField(member: ts.ClassElement): member is ts.PropertyDeclaration {
  return ts.isPropertyDeclaration(member) && !hasModifier(member, K.StaticKeyword);
}

/** Whether a member is a constructor, or a field whose initializer is more than a function or a literal. */
export function runsAtConstruction(member: ts.ClassElement): boolean {
  if (!isInstanceField(member)) return ts.isConstructorDeclaration(member) && member.body !== undefined;
  const value = member.initializer && unwrap(member.initializer);
  return value !== undefined && !isFunctionNode(value) && !ts.isToken(value) && !ts.isLiteralExpression(value);
}

function argumentsOfBase(type: ClassValue, given: Given, links: number): Arguments {
  const node = type.parent instanceof ClassValue ? constructorOf(type.node) : undefined;
  // A constructor that takes `...args` is there to hand them on, as a mixin's is.
  if (!node || parametersOf(node)[0]?.dotDotDotToken) return given.args;
  const call = capturesOf(node).invocations.find(({ callee }) => callee.kind === K.SuperKeyword);
  return call ? argumentsOf(memberCode(type, node), call, given, links + 1) : [];
}

/** What `new` or an object literal would make. */
export function unmadeAt(
  code: Code,
  node: ts.NewExpression | ts.ObjectLiteralExpression,
  given: Given,
  links: number,
): Unmade[] {
  if (ts.isObjectLiteralExpression(node)) {
    const members: Members = (key, at) => node.properties.flatMap((each) => entryAt(code, each, key, given, at + 1));
    return [new Unmade(null, node, members)];
  }
  return peek(code, node.expression, given, links + 1)
    .filter((type) => type instanceof ClassValue)
    .filter(({ scope }) => scope.module.isProject)
    .map(
      (type) =>
        new UnmadeInstance(type, node, (at) => argumentsOf(code, invocationOf(node), given, at + 1), given.answer),
    );
}

function entryAt(
  code: Code,
  entry: ts.ObjectLiteralElementLike,
  key: string | undefined,
  given: Given,
  links: number,
): Obj[] {
  if (ts.isSpreadAssignment(entry)) return membersAt(peek(code, entry.expression, given, links), key, links);
  const { name } = entry;
  if (key !== undefined && !ts.isComputedPropertyName(name) && name.text !== key) return [];
  if (ts.isShorthandPropertyAssignment(entry)) return peek(code, entry.name, given, links);
  if (ts.isMethodDeclaration(entry)) return [new InnerFunction(entry, [code, given])];
  return ts.isPropertyAssignment(entry) ? peek(code, entry.initializer, given, links) : [];
}
