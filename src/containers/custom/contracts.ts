// The interfaces and abstract classes through which a container's class is used.
import ts from 'typescript';
import { cached } from '../../project/collections';
import { isNominal, lineageOf, type TypeDeclaration } from '../../project/lineage';
import { shapeOf } from '../../project/module-shape';
import { installedPackageOf } from '../../project/packages';
import type { Project } from '../../project/project';

export class Contracts {
  private readonly bases = new Map<string, ReadonlySet<ts.Node>>();

  constructor(private readonly project: Project) {}

  /** Whether a declaration has a method, and the class that is named `type` implements it. */
  declares(declaration: TypeDeclaration, type: string, method: string): boolean {
    if (!isNominal(declaration) || !this.isContract(declaration)) return false;
    const members: readonly (ts.ClassElement | ts.TypeElement)[] = declaration.members;
    if (!members.some(({ name }) => name?.getText() === method)) return false;
    const packageName = installedPackageOf(declaration.getSourceFile().fileName);
    const findBases = (): Set<ts.Node> =>
      new Set(this.typesNamed(type, packageName).flatMap((each) => lineageOf(this.project, each)));
    return cached(this.bases, `${type} ${packageName ?? ''}`, findBases).has(declaration);
  }

  /** A general base such as `Map` is not the container's. */
  private isContract(type: ts.ClassLikeDeclaration | ts.InterfaceDeclaration): boolean {
    const { program } = this.project;
    const file = program.getSourceFile(type.getSourceFile().fileName);
    if (!file || program.isSourceFileDefaultLibrary(file)) return false;
    return ts.isInterfaceDeclaration(type) || (ts.getCombinedModifierFlags(type) & ts.ModifierFlags.Abstract) !== 0;
  }

  /** Those outside packages, those that the project imports, and those of one package. */
  private typesNamed(name: string, packageName: string | undefined): TypeDeclaration[] {
    const { program, files, types } = this.project;
    const { checker } = types;
    const inPackage = (wanted: string | undefined): ts.SourceFile[] =>
      program.getSourceFiles().filter(({ fileName }) => installedPackageOf(fileName) === wanted);
    const own = inPackage(undefined).flatMap(typesIn);
    const imports = files.flatMap((file) => [...shapeOf(file).imports.values()]).filter((each) => each.name === name);
    // The command parses a package's declarations only when the checker looks into them, so their statements do not do.
    const modules = [...imports.map(({ specifier }) => specifier), ...(packageName ? inPackage(packageName) : [])];
    const exported = modules.flatMap((node) => {
      const module = checker.getSymbolAtLocation(node);
      const symbol = module && checker.tryGetMemberInModuleExports(name, module);
      const isAlias = symbol && symbol.flags & ts.SymbolFlags.Alias;
      return (isAlias ? checker.getAliasedSymbol(symbol) : symbol)?.declarations ?? [];
    });
    return [...own.filter((type) => type.name?.text === name), ...exported.filter(isNominal)];
  }
}

export function typesIn({ statements }: ts.SourceFile): (ts.ClassLikeDeclaration | ts.InterfaceDeclaration)[] {
  return statements.flatMap((statement) => (isNominal(statement) ? [statement] : []));
}
