// Where the project names a class as a value, outside the lists that Angular reads.
import ts from 'typescript';
import { classAt, type ClassValue, evaluateAt, type Runtime, type Single } from '../../../evaluator';
import { addTo } from '../../../project/collections';
import { declarationOf, isTypeStatement } from '../../../project/declarations';
import { factsOf } from '../../../project/file-facts';
import { shapeOf } from '../../../project/module-shape';
import type { Project } from '../../../project/project';
import { classAround, constructorOf, decoratorsOf, K, unwrap } from '../../../project/syntax';
import { filesOutsideTests } from '../../shared/files';
import { casesOf } from '../values';
import { nameCalled } from './calls';
import { isLooseList } from './loose-lists';

export interface Reference {
  readonly node: ts.Expression;
  readonly declaration: ts.ClassDeclaration;
}

/** Calls that take a class as a token or as a query, and do not render it. */
const NAMING_CALLS = /^(inject|get|(view|content)Child(ren)?|required|forwardRef|directive|bootstrapApplication)$/;
const NAMING_KEYS = new Set(['provide', 'useExisting', 'read']);

export class References {
  /** The `providers` that are handed to a call. They are found here, since that spares a second walk over all files. */
  readonly looseLists: ts.Expression[] = [];
  /** References to classes with a decorator that stand in a list, as an argument or as any other value. */
  readonly all: Reference[] = [];

  constructor(private readonly rt: Runtime) {
    const { project } = rt;
    const files = filesOutsideTests(project);
    const classes = files.flatMap(({ statements }) => statements.filter(ts.isClassDeclaration));
    const names = new Map<string, ts.ClassDeclaration[]>();
    for (const each of classes) if (each.name && decoratorsOf(each).length > 0) addTo(names, each.name.text, each);
    const visit = (node: ts.Node): void => {
      if (node.kind === K.Identifier) {
        const candidates = names.get((node as ts.Identifier).text);
        if (candidates) this.add(node as ts.Identifier, candidates);
      } else if (!holdsNoValue(node)) {
        if (isLooseList(project, node))
          this.looseLists.push(ts.isPropertyAssignment(node) ? node.initializer : node.name);
        ts.forEachChild(node, visit);
      }
    };
    for (const name of ['providers', ...names.keys()]) project.reads.patterns.add(name);
    for (const file of names.size > 0 ? files : []) {
      const first = this.all.length;
      ts.forEachChild(file, visit);
      const named = this.all.slice(first);
      for (const node of factsOf(file).lateImports)
        for (const declaration of classesLoadedBy(project, node, named)) this.all.push({ node, declaration });
    }
  }

  /** The references by which a component may be handed to code that creates it. */
  handedIn(files: ReadonlySet<ts.SourceFile>): Reference[] {
    return this.all.filter((each) => files.has(each.node.getSourceFile()) && isHanded(each));
  }

  /** Whether the project builds a class by hand. */
  isConstructed(type: ClassValue): boolean {
    return this.all.some(({ node, declaration }) => declaration === type.node && ts.isNewExpression(node.parent));
  }

  classOf({ declaration }: Reference): ClassValue | undefined {
    return classAt(this.rt, declaration);
  }

  /** The class whose method is given a component, as `MatDialog` is in `this.dialog.open(Editor)`. */
  openerOf({ node: { parent: call } }: Reference): Single {
    if (!ts.isCallExpression(call) || !ts.isPropertyAccessExpression(call.expression)) return undefined;
    const receiver = unwrap(call.expression.expression);
    const declaration = ts.isIdentifier(receiver)
      ? this.rt.project.types.symbolOf(receiver)?.valueDeclaration
      : fieldBehind(receiver);
    const { initializer = receiver, type } = (declaration ?? {}) as { initializer?: ts.Expression; type?: ts.TypeNode };
    const isInjected = ts.isCallExpression(initializer) && nameCalled(initializer) === 'inject';
    const name = isInjected
      ? initializer.arguments[0]
      : type && ts.isTypeReferenceNode(type)
        ? type.typeName
        : undefined;
    return name && ts.isIdentifier(name) ? casesOf(this.rt, evaluateAt(this.rt, name))[0]?.value : undefined;
  }

  private add(name: ts.Identifier, candidates: readonly ts.ClassDeclaration[]): void {
    const { parent } = name;
    const isShorthand = ts.isShorthandPropertyAssignment(parent);
    const isMember = ts.isPropertyAccessExpression(parent) && parent.name === name;
    if ((parent as { name?: ts.Node }).name === name && !isShorthand && !isMember) return;
    const statements = isMember
      ? undefined
      : declarationOf(this.rt.project, name.getSourceFile(), name.text)?.statements;
    // A name that is taken from a lazy import is matched by its spelling: its type would cost far more.
    const isImported = !isMember && shapeOf(name.getSourceFile()).imports.has(name.text);
    const classes = statements?.filter(ts.isClassDeclaration) ?? (isImported ? [] : candidates);
    for (const declaration of classes) this.all.push({ node: isMember ? parent : name, declaration });
  }
}

/** A file that is loaded late hands over its default export, or the only value that it exports, with no need to name it. */
function classesLoadedBy(
  project: Project,
  specifier: ts.StringLiteralLike,
  named: readonly Reference[],
): ts.ClassDeclaration[] {
  const file = project.fileFor(specifier.text, specifier.getSourceFile(), specifier);
  if (!file) return [];
  const { exports } = shapeOf(file);
  const statementsOf = (local: unknown): readonly ts.Statement[] | undefined =>
    typeof local === 'string' ? declarationOf(project, file, local)?.statements : undefined;
  const classesOf = (local: unknown): ts.ClassDeclaration[] =>
    (statementsOf(local) ?? []).filter(ts.isClassDeclaration).filter((each) => decoratorsOf(each).length > 0);
  if (exports.has('default')) return classesOf(exports.get('default'));
  const values = [...exports.values()].filter((local) => !statementsOf(local)?.every(isTypeStatement));
  const classes = values.length === 1 ? classesOf(values[0]) : [];
  return classes.filter((each) => !named.some(({ declaration }) => declaration === each));
}

/** The field or parameter property that `this.name` reads, if the class around it declares one. */
function fieldBehind(node: ts.Expression): ts.Node | undefined {
  const type = classAround(node);
  if (!type || !ts.isPropertyAccessExpression(node) || node.expression.kind !== K.ThisKeyword) return undefined;
  const fields = [...type.members, ...(constructorOf(type)?.parameters ?? [])];
  return fields.find(({ name }) => name?.getText() === node.name.text);
}

function holdsNoValue({ kind }: ts.Node): boolean {
  if (kind <= K.LastToken || (kind >= K.FirstTypeNode && kind <= K.LastTypeNode)) return true;
  return kind === K.ImportDeclaration || kind === K.ExportDeclaration || kind === K.InterfaceDeclaration;
}

/** The key of the property whose value a node is. */
export function keyAbove({ parent }: ts.Node): string | undefined {
  return ts.isPropertyAssignment(parent) ? parent.name.getText() : undefined;
}

function isHanded({ node, declaration }: Reference): boolean {
  const { parent } = node;
  if (ts.isPropertyAccessExpression(parent) || ts.isExpressionWithTypeArguments(parent)) return false;
  if (ts.isNewExpression(parent) && parent.expression === node) return false;
  if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === K.InstanceOfKeyword) return false;
  const user = ts.isArrowFunction(parent) ? parent.parent : parent;
  if (ts.isExportAssignment(parent) || (ts.isCallExpression(user) && NAMING_CALLS.test(nameCalled(user)))) return false;
  if (NAMING_KEYS.has(keyAbove(node) ?? '')) return false;
  const decorator = ts.findAncestor(node, ts.isDecorator);
  if (!decorator) return true;
  // A class names itself only as a token, as in `provideAccessor(Slider)`.
  if (decorator.parent === declaration) return false;
  return ts.findAncestor(node, (each) => (each === decorator.expression ? 'quit' : isPassedOn(each))) !== undefined;
}

/** A part of a decorator's metadata that is not for Angular: a provider's value, or a call such as `forRoot(...)`. */
function isPassedOn(node: ts.Node): boolean {
  return ts.isCallExpression(node) || ['useValue', 'useFactory'].includes(keyAbove(node) ?? '');
}
