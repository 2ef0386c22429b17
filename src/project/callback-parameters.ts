// What types the parameter of a method in an object literal, as `injector` in `new Task({ run(injector) {} })`.
// The checker's own way to it would first infer all the type arguments of the call.
import ts from 'typescript';
import type { Types } from './types';

/** The parameter of the member that the method implements. */
export function parameterBehind(types: Types, parameter: ts.ParameterDeclaration): ts.Declaration | undefined {
  const fn = parameter.parent;
  const member = ts.isPropertyAssignment(fn.parent) ? fn.parent : fn;
  const holder = ts.isObjectLiteralExpression(member.parent) ? holderOf(types, member.parent) : undefined;
  const declared = holder && definedTypeOf(types, holder).getProperty(member.name?.getText() ?? '');
  return parameterOf(types, declared, ts.SignatureKind.Call, fn.parameters.indexOf(parameter))?.valueDeclaration;
}

/** `Task`, for a use of that parameter. */
export function calleeTyping(types: Types, name: ts.Expression): ts.Expression | undefined {
  const parameter = ts.isIdentifier(name) ? types.symbolOf(name)?.valueDeclaration : undefined;
  if (!parameter || !ts.isParameter(parameter) || parameter.initializer) return undefined;
  const call = ts.findAncestor(
    parameter.parent.parent,
    (each) => !ts.isPropertyAssignment(each) && !ts.isObjectLiteralExpression(each),
  );
  return call && ts.isCallOrNewExpression(call) ? call.expression : undefined;
}

/** The annotated variable, or the parameter, that an object literal is given to. */
function holderOf(types: Types, literal: ts.ObjectLiteralExpression): ts.Symbol | undefined {
  const { parent } = literal;
  if (ts.isVariableDeclaration(parent)) return parent.type && types.checkersSymbolOf(parent.name);
  if (!ts.isCallOrNewExpression(parent) || !ts.isIdentifier(parent.expression)) return undefined;
  const kind = ts.isNewExpression(parent) ? ts.SignatureKind.Construct : ts.SignatureKind.Call;
  return parameterOf(types, types.checkersSymbolOf(parent.expression), kind, parent.arguments?.indexOf(literal) ?? -1);
}

function parameterOf(
  types: Types,
  callee: ts.Symbol | undefined,
  kind: ts.SignatureKind,
  index: number,
): ts.Symbol | undefined {
  const type = callee && definedTypeOf(types, callee);
  // An option is often a value or else a function that gives one.
  const forms = type?.isUnion() ? type.types : type ? [type] : [];
  const signatures = forms.flatMap((form) => types.checker.getSignaturesOfType(form, kind));
  return signatures.length === 1 ? signatures[0]?.parameters[index] : undefined;
}

function definedTypeOf({ checker }: Types, symbol: ts.Symbol): ts.Type {
  return checker.getNonNullableType(checker.getTypeOfSymbol(symbol));
}
