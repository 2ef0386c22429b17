// Other code's types may be inferred from a function's result, so an edit to its body has to leave that as it was.
import ts from 'typescript';
import { contains } from '../../project/syntax';
import type { Routine } from './differences';

const MAX_PARTS = 500;
const IN_FULL: ts.TypeFormatFlags = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseFullyQualifiedType;
const NAMED = ts.SymbolFlags.Class | ts.SymbolFlags.Interface | ts.SymbolFlags.Enum | ts.SymbolFlags.EnumMember;

/** A text that is the same in two programs where the result is. Undefined where no text tells. */
export function inferredResultOf(program: ts.Program, routine: Routine): string | undefined {
  const checker = program.getTypeChecker();
  const signature = checker.getSignatureFromDeclaration(routine);
  if (!signature) return undefined;
  // A name tells neither which file's type it is, nor what has become of one that the body declares.
  const declarations: ts.Declaration[] = [];
  const parts = new Set([signature.getReturnType()]);
  for (const type of parts) {
    if (parts.size > MAX_PARTS) return undefined;
    const name = type.aliasSymbol ?? (isNamed(type) ? type.getSymbol() : undefined);
    declarations.push(...(name?.declarations ?? []));
    for (const part of partsOf(checker, type)) parts.add(part);
  }
  if (declarations.some((each) => contains(routine, each))) return undefined;
  // The signature shows an inferred type predicate, which its return type does not.
  const written = checker.signatureToString(signature, undefined, IN_FULL);
  return [written, ...new Set(declarations.map((each) => each.getSourceFile().fileName).sort())].join('\n');
}

function isNamed(type: ts.Type): boolean {
  return ((type.getSymbol()?.flags ?? 0) & NAMED) !== 0;
}

/** The types that are spelled out where a type is. */
function partsOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  if (type.aliasSymbol) return type.aliasTypeArguments ?? [];
  if (type.isUnionOrIntersection()) return type.types;
  if (!(type.flags & ts.TypeFlags.Object)) return [];
  if ((type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference)
    return checker.getTypeArguments(type as ts.TypeReference);
  if (isNamed(type)) return [];
  const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()];
  const members = [...type.getProperties(), ...signatures.flatMap(({ parameters }) => parameters)];
  return [
    ...members.map((each) => checker.getTypeOfSymbol(each)),
    ...signatures.map((each) => each.getReturnType()),
    ...checker.getIndexInfosOfType(type).map((each) => each.type),
  ];
}
