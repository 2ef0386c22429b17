// Whether a type is, or holds, one of those that @angular/core declares.
import type ts from 'typescript';
import { isNominal, lineageOf } from '../../../project/lineage';
import { installedPackageOf } from '../../../project/packages';
import type { Project } from '../../../project/project';

export const INJECTOR_TYPES = ['Injector', 'EnvironmentInjector', 'DestroyableInjector'];

/** What extends or implements one counts too. For a union or an intersection, one part is enough. */
export function isCoreType(project: Project, type: ts.Type, names: readonly string[]): boolean {
  if (type.isUnionOrIntersection()) return type.types.some((part) => isCoreType(project, part, names));
  return (type.getSymbol()?.declarations ?? [])
    .filter(isNominal)
    .flatMap((each) => lineageOf(project, each))
    .some(
      (each) =>
        names.includes(each.name?.text ?? '') && installedPackageOf(each.getSourceFile().fileName) === '@angular/core',
    );
}

/** The type itself or one of its properties. */
export function holdsCoreType(project: Project, type: ts.Type, names: readonly string[]): boolean {
  const { checker } = project.types;
  const properties = checker.getNonNullableType(type).getProperties();
  return (
    isCoreType(project, type, names) ||
    properties.some((each) => isCoreType(project, checker.getTypeOfSymbol(each), names))
  );
}
