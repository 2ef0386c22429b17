import ts from 'typescript';
import { remembered } from './answers';
import { declarationsOfType } from './declarations';

export type TypeDeclaration = ts.ClassLikeDeclaration | ts.InterfaceDeclaration | ts.TypeAliasDeclaration;

export function isNominal(node: ts.Node): node is ts.ClassLikeDeclaration | ts.InterfaceDeclaration {
  return ts.isClassLike(node) || ts.isInterfaceDeclaration(node);
}

/** A declaration and all that it extends or implements. */
export const lineageOf = remembered((project, start: TypeDeclaration): readonly TypeDeclaration[] => {
  const found = new Set([start]);
  for (const declaration of found) {
    const bases = isNominal(declaration) ? (declaration.heritageClauses ?? []).flatMap(({ types }) => types) : [];
    for (const { expression } of bases) {
      for (const base of declarationsOfType(project, expression)) if (isNominal(base)) found.add(base);
    }
  }
  return [...found];
});
