// A base class may have methods that only some of its subclasses use, and the others need not supply what those read.
import ts from 'typescript';
import { ALWAYS, type Condition, guess } from '../../conditions/condition';
import { ancestry, memberNode, type Runtime, type Value } from '../../evaluator';
import { cached } from '../../project/collections';
import { ownersOfMember } from '../../project/receivers';
import { decoratorsOf, type FunctionNode, K, unwrap } from '../../project/syntax';
import { classOfInstance } from '../shared/calls/instances';
import { mentionsOf } from './uses';

export class InheritedMethods {
  private readonly users = new Map<string, ReadonlySet<ts.Node | undefined>>();

  constructor(private readonly rt: Runtime) {}

  /** Where a function is called on an object from outside. That is a guess for a base's method that is not seen to be. */
  whereCalled(fn: FunctionNode, self: Value): Condition {
    const member = ts.isPropertyDeclaration(fn.parent) ? fn.parent : fn;
    const type = classOfInstance(this.rt, self, undefined);
    const classes = type ? ancestry(type).classes : [];
    const depth = classes.findIndex(({ node }) => node === member.parent);
    if (!type || depth < 1 || !member.name) return ALWAYS;
    const name = member.name.getText();
    const isOverridden = classes.slice(0, depth).some((each) => memberNode(each, name));
    return !isOverridden && (decoratorsOf(member).length > 0 || this.usersOf(name).has(type.node))
      ? ALWAYS
      : guess({ reason: `nothing is seen to use this inherited member on \`${type.name}\``, place: member.name });
  }

  /** The classes on whose instances other code uses a member of some name. */
  private usersOf(name: string): ReadonlySet<ts.Node | undefined> {
    const { project } = this.rt;
    return cached(this.users, name, () => {
      const accesses = mentionsOf(project, name)
        .map(({ parent }) => parent)
        .filter(ts.isPropertyAccessExpression)
        .filter((access) => access.name.text === name && !isSelf(unwrap(access.expression)));
      return new Set(accesses.map((access) => ownersOfMember(project, access)[0]?.declaration));
    });
  }
}

function isSelf({ kind }: ts.Node): boolean {
  return kind === K.ThisKeyword || kind === K.SuperKeyword;
}
