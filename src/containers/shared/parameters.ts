import ts from 'typescript';
import { isNullish } from '../../project/syntax';

export function mayBeOmitted({ questionToken, initializer, dotDotDotToken }: ts.ParameterDeclaration): boolean {
  return (questionToken ?? initializer ?? dotDotDotToken) !== undefined;
}

/** Whether a constructor is written to work where a container passes nothing for a parameter. */
export function copesWithNothing(parameter: ts.ParameterDeclaration): boolean {
  const { type } = parameter;
  return mayBeOmitted(parameter) || (type !== undefined && ts.isUnionTypeNode(type) && type.types.some(isNullish));
}
