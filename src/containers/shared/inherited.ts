// Whether a base class's code runs for one subclass. Methods are not run, so this is told from their syntax.
import ts from 'typescript';
import { ALWAYS, type Condition, guess, NEVER } from '../../conditions/condition';
import { ancestry, ClassValue, type Value } from '../../evaluator';
import { cached, perNode } from '../../project/collections';
import type { Project } from '../../project/project';
import { noteRead } from '../../project/reads';
import { ownersOfMember } from '../../project/receivers';
import {
  contains,
  decoratorsOf,
  findAll,
  hasModifier,
  isAccess,
  isFunctionNode,
  isHidden,
  K,
  keyOf,
  unwrap,
} from '../../project/syntax';
import { mentionsOf } from './syntax';

/**
 * A class's own methods are taken to run, and so is any code that it does not inherit. `hooks` are the methods that
 * the container calls.
 */
export function whereRun(project: Project, type: Value, code: ts.Node, hooks?: ReadonlySet<string>): Condition {
  if (!(type instanceof ClassValue) || contains(type.node, code)) return ALWAYS;
  const { classes, beyond } = ancestry(type);
  const chain = classes.map(({ node }) => node).filter((node) => project.owns(node));
  const members = chain.flatMap((node) => node.members.filter((each) => !hasModifier(each, K.StaticKeyword)));
  const target = members.find((member) => contains(member, code));
  if (!target) return ALWAYS;
  chain.forEach(noteRead);

  const visible = members.filter((member) => isVisible(chain, member));
  const leadsThere = (entries: readonly ts.ClassElement[]): boolean => reachedFrom(chain, entries).has(target);
  const isEntry = (member: ts.ClassElement): boolean =>
    leadsThere([member]) && (hooks?.has(nameOf(member) ?? '') === true || isCalledFromOutside(project, type, member));
  if (leadsThere(members.filter((member) => !waitsForCall(member))) || visible.some(isEntry)) return ALWAYS;

  const hasUnseenCaller = beyond !== undefined || chain.length < classes.length || chain.some(hasComputedUse);
  const open = members.filter(
    (member) => nameOf(member) === undefined || (visible.includes(member) && (hasUnseenCaller || !isHidden(member))),
  );
  return leadsThere(open) ? notSeenToRun(type, code) : NEVER;
}

/** Where a function is called on an instance from outside. For a container that runs the class's own calls. */
export function whereCalled(project: Project, type: ClassValue | undefined, fn: ts.Node): Condition {
  const member = ts.isPropertyDeclaration(fn.parent) ? fn.parent : fn;
  if (!type || member.parent === type.node || !ts.isClassElement(member) || !member.name) return ALWAYS;
  const chain = ancestry(type).classes.map(({ node }) => node);
  if (!chain.some((each) => each === member.parent)) return ALWAYS;
  return isVisible(chain, member) && isCalledFromOutside(project, type, member)
    ? ALWAYS
    : notSeenToRun(type, member.name);
}

function isVisible(chain: readonly ts.ClassLikeDeclaration[], member: ts.ClassElement): boolean {
  return membersNamed(chain, nameOf(member)).includes(member);
}

function isCalledFromOutside(project: Project, type: ClassValue, member: ts.ClassElement): boolean {
  if (decoratorsOf(member).length > 0) return true;
  return !isHidden(member) && (member.parent === type.node || isUsedOn(project, type, member));
}

function notSeenToRun({ name }: ClassValue, place: ts.Node): Condition {
  return guess({ reason: `\`${name}\` inherits this code, and is not seen to run it`, place });
}

function nameOf({ name }: ts.ClassElement): string | undefined {
  return name && !ts.isComputedPropertyName(name) ? name.text : undefined;
}

/** False for a constructor, and for a field whose value is worked out when the instance is made. */
function waitsForCall(member: ts.ClassElement): boolean {
  if (!ts.isPropertyDeclaration(member)) return !ts.isConstructorDeclaration(member);
  return !member.initializer || isFunctionNode(unwrap(member.initializer));
}

/** What a name means on an instance of the first of some classes. A field hides a method, even a subclass's. */
function membersNamed(chain: readonly ts.ClassLikeDeclaration[], name: string | undefined): ts.ClassElement[] {
  const named = chain
    .flatMap(({ members }) => [...members])
    .filter((each) => name !== undefined && nameOf(each) === name && !hasModifier(each, K.StaticKeyword));
  // Each class has private names of its own.
  if (name?.startsWith('#')) return named;
  const nearest = named.find((each) => ts.isPropertyDeclaration(each) && each.initializer) ?? named[0];
  return named.filter(({ parent }) => parent === nearest?.parent);
}

function reachedFrom(chain: readonly ts.ClassLikeDeclaration[], entries: readonly ts.ClassElement[]): Set<ts.Node> {
  const reached = new Set(entries);
  for (const member of reached) {
    const bases = chain.slice(chain.findIndex((each) => each === member.parent) + 1);
    for (const access of findAll(member, isAccess).filter(isOnSelf)) {
      const owners = unwrap(access.expression).kind === K.ThisKeyword ? chain : bases;
      for (const next of membersNamed(owners, keyOf(access))) reached.add(next);
    }
  }
  return reached;
}

/** Whether a class uses `this` other than to name a member, as in `this[name]()` and `const self = this`. */
function hasComputedUse(type: ts.ClassLikeDeclaration): boolean {
  return findAll(type).some(
    ({ kind, parent }) => kind === K.ThisKeyword && !(isAccess(parent) && keyOf(parent) !== undefined),
  );
}

/** By a member's name, the classes on whose instances other code uses it. It lasts as long as the types do. */
const usersUnder = perNode<Project['types'], Map<string, ReadonlySet<ts.Node | undefined>>>(() => new Map());

/** Whether the project uses a member on something that has the type of this very class. */
function isUsedOn(project: Project, type: ClassValue, member: ts.ClassElement): boolean {
  const name = nameOf(member);
  if (name === undefined) return false;
  return cached(usersUnder(project.types), name, () => {
    const accesses = mentionsOf(project, name)
      .map(({ parent }) => parent)
      .filter(ts.isPropertyAccessExpression)
      .filter((access) => access.name.text === name && !isOnSelf(access));
    return new Set(accesses.map((access) => ownersOfMember(project, access)[0]?.declaration));
  }).has(type.node);
}

function isOnSelf({ expression }: ts.AccessExpression): boolean {
  const { kind } = unwrap(expression);
  return kind === K.ThisKeyword || kind === K.SuperKeyword;
}
