// Whether a base class's code runs for one subclass. Methods are not run, so this is told from their syntax.
import ts from 'typescript';
import { ALWAYS, type Condition, guess, NEVER } from '../../../conditions/condition';
import { ancestry, ClassValue } from '../../../evaluator';
import type { Project } from '../../../project/project';
import { noteRead } from '../../../project/reads';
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
} from '../../../project/syntax';
import { LIFECYCLE_HOOKS } from '../metadata-keys';
import type { Held } from '../modules';

const CALLED_BY_NEST = new Set([...LIFECYCLE_HOOKS, 'canActivate', 'intercept', 'transform', 'catch', 'use']);

/** A class's own methods are taken to run, and so is any code that it does not inherit. */
export function whereRun(project: Project, owner: Held | undefined, code: ts.Node): Condition {
  const type = owner?.provider.type;
  if (!owner || !(type instanceof ClassValue) || contains(type.node, code)) return ALWAYS;
  const { classes, beyond } = ancestry(type);
  const chain = classes.map(({ node }) => node).filter((node) => project.owns(node));
  const members = chain.flatMap((node) => node.members.filter((each) => !hasModifier(each, K.StaticKeyword)));
  const target = members.find((member) => contains(member, code));
  if (!target) return ALWAYS;
  chain.forEach(noteRead);

  const visible = members.filter((member) => membersNamed(chain, nameOf(member)).includes(member));
  const isEntry = (member: ts.ClassElement): boolean =>
    decoratorsOf(member).length > 0 ||
    CALLED_BY_NEST.has(nameOf(member) ?? '') ||
    (!isHidden(member) && (member.parent === type.node || isCalledOn(project, type.node, member)));
  const entries = [...members.filter((member) => !waitsForCall(member)), ...visible.filter(isEntry)];
  if (reachedFrom(chain, entries).has(target)) return ALWAYS;

  const hasUnseenCaller = beyond !== undefined || chain.length < classes.length || chain.some(hasComputedUse);
  const open = members.filter(
    (member) => nameOf(member) === undefined || (visible.includes(member) && (hasUnseenCaller || !isHidden(member))),
  );
  const reason = `\`${owner.registration.name}\` inherits this code, and is not seen to run it`;
  return reachedFrom(chain, open).has(target) ? guess({ reason, place: code }) : NEVER;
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
    for (const access of findAll(member, isAccess)) {
      const { kind } = unwrap(access.expression);
      if (kind !== K.ThisKeyword && kind !== K.SuperKeyword) continue;
      for (const next of membersNamed(kind === K.ThisKeyword ? chain : bases, keyOf(access))) reached.add(next);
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

/** Whether the project calls a member on something that has the type of this very class. */
function isCalledOn(project: Project, type: ts.ClassLikeDeclaration, member: ts.ClassElement): boolean {
  const name = nameOf(member);
  return (name === undefined ? [] : project.callsNamed([name])).some(({ expression }) => {
    const callee = unwrap(expression);
    if (!isAccess(callee) || callee.expression.kind === K.ThisKeyword || callee.expression.kind === K.SuperKeyword)
      return false;
    const receiver = project.types.checker.getTypeAtLocation(callee.expression).getNonNullableType();
    return receiver.getSymbol()?.valueDeclaration === type;
  });
}
