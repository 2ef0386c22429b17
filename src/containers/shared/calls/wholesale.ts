// Where functions are reached without their names, as by `Object.values(parts)` or `parts[key]`.
import ts from 'typescript';
import { addTo, cached } from '../../../project/collections';
import { factsOf } from '../../../project/file-facts';
import { shapeOf } from '../../../project/module-shape';
import type { Project } from '../../../project/project';
import { type FunctionNode, nameOfFunction } from '../../../project/syntax';
import { filesOutsideTests } from '../files';
import { identifiersIn, outermost } from '../syntax';
import { moduleAt, reExportedBy } from './re-exports';

/** The same for all sessions. Holders are told by name, which errs towards too many uses. */
export class Wholesale {
  private readonly byHolder = new Map<string, ts.Node[]>();
  private byModule: ReadonlyMap<ts.SourceFile, ts.Node[]> | undefined;

  constructor(private readonly project: Project) {}

  /** The places that take the whole of the module, namespace or object literal that a function is a member of. */
  usesOf(fn: FunctionNode): readonly ts.Node[] {
    const name = nameOfFunction(fn);
    if (!name) return [];
    const { parent } = fn;
    const owner = ts.isVariableDeclaration(parent) ? parent.parent.parent.parent : parent;
    if (ts.isSourceFile(owner)) {
      const isExported = [...shapeOf(owner).exports.values()].includes(name.text);
      return isExported ? ((this.byModule ??= usesOfModules(this.project)).get(owner) ?? []) : [];
    }
    const holder = holderOf(owner)?.getText();
    if (holder === undefined) return [];
    return cached(this.byHolder, holder, () => usesOfName(this.project, holder, filesOutsideTests(this.project)));
  }
}

/** The name of the namespace whose body a node is, or of the variable or field that an object literal is kept in. */
function holderOf(owner: ts.Node): ts.Node | undefined {
  if (ts.isModuleBlock(owner)) return owner.parent.name;
  return ts.isObjectLiteralExpression(owner) ? (outermost(owner).parent as ts.NamedDeclaration).name : undefined;
}

function usesOfModules(project: Project): Map<ts.SourceFile, ts.Node[]> {
  const files = filesOutsideTests(project);
  const uses = new Map<ts.SourceFile, ts.Node[]>();
  const add = (specifier: ts.StringLiteralLike, find: () => ts.Node[]): void => {
    const module = moduleAt(project, specifier);
    const places = module ? find() : [];
    if (!module || places.length === 0) return;
    const sources = new Set([module]);
    for (const source of sources) {
      for (const place of places) addTo(uses, source, place);
      for (const next of reExportedBy(project, source)) sources.add(next);
    }
  };
  for (const file of files) {
    const { imports, exports } = shapeOf(file);
    for (const [local, { name, specifier }] of imports)
      if (name === undefined) add(specifier, () => usesOfName(project, local, [file]));
    for (const [exported, source] of exports) {
      const imported = typeof source === 'string' ? imports.get(source) : source;
      if (imported && imported.name === undefined) add(imported.specifier, () => usesOfName(project, exported, files));
    }
    for (const specifier of factsOf(file).lateImports)
      add(specifier, () => usesOfLoad(project, specifier.parent as ts.CallExpression));
  }
  return uses;
}

function usesOfLoad(project: Project, load: ts.CallExpression): ts.Node[] {
  const { parent } = outermost(load);
  const isPromise = load.expression.kind === ts.SyntaxKind.ImportKeyword;
  if (isPromise && !ts.isAwaitExpression(parent)) return [load];
  const module = outermost(ts.isAwaitExpression(parent) ? parent : load);
  const { parent: user } = module;
  if (ts.isVariableDeclaration(user) && ts.isIdentifier(user.name))
    return usesOfName(project, user.name.text, [load.getSourceFile()]);
  return isTakenWhole(module) ? [load] : [];
}

function usesOfName(project: Project, name: string, files: readonly ts.SourceFile[]): ts.Node[] {
  return project
    .filesWith(name, files)
    .flatMap((file) => identifiersIn(file, name))
    .flatMap((identifier): ts.Expression | [] => {
      const { parent } = identifier;
      if ((parent as ts.NamedDeclaration).name !== identifier) return identifier;
      if (ts.isPropertyAccessExpression(parent)) return parent;
      return ts.isShorthandPropertyAssignment(parent) ? identifier : [];
    })
    .filter(isTakenWhole);
}

/** False where an object is only typed, dropped or asked for members by their names. */
function isTakenWhole(object: ts.Expression): boolean {
  const whole = outermost(object);
  const { parent } = whole;
  if (ts.isElementAccessExpression(parent)) return !ts.isStringLiteralLike(parent.argumentExpression);
  if (ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name))
    return parent.name.elements.some(({ dotDotDotToken }) => dotDotDotToken);
  return !(
    ts.isPropertyAccessExpression(parent) ||
    ts.isQualifiedName(parent) ||
    ts.isTypeQueryNode(parent) ||
    ts.isExpressionStatement(parent)
  );
}
