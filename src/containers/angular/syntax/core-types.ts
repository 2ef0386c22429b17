// Whether a type is, or holds, one of those that @angular/core declares.
import type ts from 'typescript';
import { installedPackageOf } from '../../../project/packages';

export const INJECTOR_TYPES = ['Injector', 'EnvironmentInjector', 'DestroyableInjector'];

/** For a union or an intersection, one part is enough. */
export function isCoreType(type: ts.Type, names: readonly string[]): boolean {
  if (type.isUnionOrIntersection()) return type.types.some((part) => isCoreType(part, names));
  const { name = '', declarations = [] } = type.getSymbol() ?? {};
  return (
    names.includes(name) &&
    declarations.some((each) => installedPackageOf(each.getSourceFile().fileName) === '@angular/core')
  );
}

/** The type itself or one of its properties. */
export function holdsCoreType(checker: ts.TypeChecker, type: ts.Type, names: readonly string[]): boolean {
  const properties = checker.getNonNullableType(type).getProperties();
  return isCoreType(type, names) || properties.some((each) => isCoreType(checker.getTypeOfSymbol(each), names));
}
