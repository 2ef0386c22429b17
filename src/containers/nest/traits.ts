// What a class is for, as far as that bears on its lifetime and on whether it is used.
import ts from 'typescript';
import { ancestry, type ClassValue, getMetadata, Native, perClass } from '../../evaluator';
import { constructorOf, K } from '../../project/syntax';
import { packageOf } from '../shared/tokens';
import { methodsOf } from './enhancers';
import { KEYS, LIFECYCLE_HOOKS } from './metadata-keys';

export const traitsOf = perClass((type) => ({
  singletonAs: singletonRole(type),
  actsByItself: actsByItself(type),
}));

/** Some classes work only as singletons: their library skips any other. */
function singletonRole(type: ClassValue): string | undefined {
  if (getMetadata(type, KEYS.gateway) === true) return 'a gateway';
  const { classes } = ancestry(type);
  if (classes.some((each) => packageOf(each) === '@nestjs/passport' && each.name.includes('Strategy')))
    return 'a Passport strategy';
  return [...methodsOf(type).values()].some((method) => getMetadata(method, KEYS.scheduled) !== undefined)
    ? 'a scheduled job'
    : undefined;
}

const PLAIN_DECORATORS = new Set(['Injectable', 'Inject', 'Optional']);

/** Found by discovery, hooked into the lifecycle, or handing itself to something when it is built. */
function actsByItself(type: ClassValue): boolean {
  const { classes, beyond } = ancestry(type);
  const isMarked = ({ decorations, prototype }: ClassValue): boolean =>
    decorations.some(
      ({ maker, member, index }) =>
        index === undefined &&
        (member === undefined || prototype.props.has(member)) &&
        !(maker instanceof Native && PLAIN_DECORATORS.has(maker.name)),
    );
  const hasHook = ({ node }: ClassValue): boolean =>
    node.members.some(({ name }) => LIFECYCLE_HOOKS.includes((name as ts.Identifier | undefined)?.text ?? ''));
  const doesWork = ({ node }: ClassValue): boolean => constructorOf(node)?.body?.statements.some(isEffect) ?? false;
  return (
    beyond !== undefined ||
    classes.some((each) => packageOf(each) !== undefined || isMarked(each) || hasHook(each) || doesWork(each))
  );
}

function isEffect(statement: ts.Statement): boolean {
  if (!ts.isExpressionStatement(statement)) return !ts.isVariableStatement(statement);
  const { expression } = statement;
  return (
    !ts.isBinaryExpression(expression) &&
    !(ts.isCallExpression(expression) && expression.expression.kind === K.SuperKeyword)
  );
}
