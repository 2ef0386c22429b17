// The objects that a container hands out, and the class of one whose method it is asked to call.
import ts from 'typescript';
import {
  classAt,
  ClassValue,
  Obj,
  outside,
  type Runtime,
  type Unknown,
  type UnknownFacts,
  unread,
  type Value,
} from '../../../evaluator';
import { K } from '../../../project/syntax';
import { outermost } from '../syntax';
import { isAbstract } from '../tokens';

/** What a lookup gives. Nothing is known of it but `facts`. */
export function madeByContainer(node: ts.Node | undefined, facts: Partial<UnknownFacts> = {}): Unknown {
  return outside('it is made by the container at run time', node, { inputs: undefined, ...facts });
}

/** For a lookup that the code treats as a flag. Nothing says that it is ever set, so a test of it is a guess. */
export function flagAt(lookup: ts.Node | undefined, token: Value): Unknown | undefined {
  const isFlag =
    lookup !== undefined && !(token instanceof ClassValue) && ts.isExpression(lookup) && isUsedAsFlag(lookup);
  return isFlag ? unread('it is a flag that the container supplies', lookup) : undefined;
}

const TESTS_ITS_LEFT = new Set([
  K.AmpersandAmpersandToken,
  K.EqualsEqualsEqualsToken,
  K.ExclamationEqualsEqualsToken,
  K.EqualsEqualsToken,
  K.ExclamationEqualsToken,
]);

function isUsedAsFlag(lookup: ts.Expression): boolean {
  if (ts.isCallExpression(lookup) && lookup.typeArguments?.[0]?.kind === K.BooleanKeyword) return true;
  const written = outermost(lookup);
  const { parent } = written;
  if (ts.isConditionalExpression(parent)) return parent.condition === written;
  if (ts.isBinaryExpression(parent)) return parent.left === written && TESTS_ITS_LEFT.has(parent.operatorToken.kind);
  return ts.isIfStatement(parent) || ts.isSwitchStatement(parent) || ts.isPrefixUnaryExpression(parent);
}

/** From the object itself where it was seen to be made, and otherwise from the type of the expression `written`. */
export function classOfInstance(rt: Runtime, object: Value, written: ts.Node | undefined): ClassValue | undefined {
  const prototype = object instanceof Obj ? object.proto : undefined;
  const constructor = prototype instanceof Obj ? prototype.props.get('constructor')?.value : undefined;
  if (constructor instanceof ClassValue) return constructor;
  const { project } = rt;
  const declaration = project.owns(written)
    ? project.types.checker.getTypeAtLocation(written).getSymbol()?.valueDeclaration
    : undefined;
  const type = project.owns(declaration) && ts.isClassLike(declaration) ? classAt(rt, declaration) : undefined;
  return type && !isAbstract(type) ? type : undefined;
}
