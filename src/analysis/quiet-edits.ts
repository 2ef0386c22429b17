// Most edits are inside methods that have no part in wiring. After one, a file that had no findings still has none,
// and the editor need not wait for a new analysis. No program or analysis is kept for this.
import ts from 'typescript';
import { factsOf } from '../project/file-facts';
import { cached } from '../project/collections';
import type { LibraryFile } from '../project/library-files';
import { readLibraryFile } from '../project/library-files';
import { hasModifier, K } from '../project/syntax';
import type { Analysis } from './analyse';

let lastId = 0;
const ids = new WeakMap<ts.SourceFile, number>();
const idOf = (file: ts.SourceFile): number => cached(ids, file, () => ++lastId);

/** What one file's findings rested on when they were last worked out. */
export class Baseline {
  /** The rules, each with its options, that found nothing in the file. */
  readonly silent = new Set<string>();
  private readonly fileName: string;
  private readonly options: string;
  private readonly others: readonly number[];
  private readonly libraries: readonly Pick<LibraryFile, 'fileName' | 'stamp'>[];
  private readonly followed: ReadonlySet<string>;
  private readonly watchedCalls: ReadonlySet<string>;
  private readonly outline: string;

  private constructor({ project, wirings }: Analysis, file: ts.SourceFile) {
    const followed = methodsOf(file).filter((method) => wirings.some((wiring) => wiring.dependsOn?.(method)));
    this.fileName = file.fileName;
    this.options = JSON.stringify(project.options);
    this.others = othersIn(project.program, file);
    this.libraries = project.librariesRead.map(({ fileName, stamp }) => ({ fileName, stamp }));
    this.followed = new Set(followed.map(nameOfMethod));
    this.watchedCalls = new Set(project.callNamesAsked);
    this.outline = this.outlineOf(file);
  }

  /** Undefined where the analysis does not say what it rests on, or reads files outside the program. */
  static of(analysis: Analysis, program: ts.Program, file: ts.SourceFile): Baseline | undefined {
    const { project, wirings, settings } = analysis;
    const isAccountedFor = project.program === program && settings.roots.length === 0 && wirings.every(({ dependsOn }) => dependsOn);
    return isAccountedFor && wirings.length > 0 ? new Baseline(analysis, file) : undefined;
  }

  holdsFor(program: ts.Program, file: ts.SourceFile): boolean {
    if (file.fileName !== this.fileName || JSON.stringify(program.getCompilerOptions()) !== this.options) return false;
    const others = othersIn(program, file);
    return (
      others.length === this.others.length &&
      others.every((id, index) => id === this.others[index]) &&
      this.outlineOf(file) === this.outline &&
      this.libraries.every(({ fileName, stamp }) => readLibraryFile(fileName).stamp === stamp)
    );
  }

  /** The file's code without what cannot bear on any finding. */
  private outlineOf(file: ts.SourceFile): string {
    const { calls, usedAsValue, lateImports } = factsOf(file);
    const watched = [...lateImports, ...[...calls].flatMap(([name, nodes]) => (this.watchedCalls.has(name) ? nodes : []))];
    const isIdle = (method: ts.MethodDeclaration): boolean =>
      !this.followed.has(nameOfMethod(method)) && hasFixedType(method) && !watched.some(({ pos }) => pos >= method.pos && pos < method.end);
    const idleBodies = methodsOf(file).filter(isIdle).flatMap(({ body }) => body ?? []);
    const parts = file.statements
      .filter((statement) => !isUnusedConstant(statement))
      .map((statement) => {
        const cuts = idleBodies.filter(({ pos }) => pos >= statement.pos && pos < statement.end).flatMap(({ pos, end }) => [pos, end]);
        const bounds = [statement.getStart(), ...cuts, statement.end];
        return bounds.map((bound, index) => (index % 2 === 0 ? file.text.slice(bound, bounds[index + 1]) : '')).join('');
      });
    return [...parts, ...[...usedAsValue].sort()].join('\n');
  }
}

function othersIn(program: ts.Program, file: ts.SourceFile): number[] {
  return program.getSourceFiles().map((each) => (each === file ? 0 : idOf(each)));
}

function methodsOf(file: ts.SourceFile): ts.MethodDeclaration[] {
  return file.statements
    .filter(ts.isClassDeclaration)
    .flatMap(({ members }) => members.filter(ts.isMethodDeclaration))
    .filter((method) => !hasModifier(method, K.StaticKeyword));
}

function nameOfMethod({ parent, name }: ts.MethodDeclaration): string {
  return `${(parent as ts.ClassDeclaration).name?.text ?? ''}.${name.getText()}`;
}

// Other code's types may be inferred from what a method returns.
function hasFixedType({ type, body }: ts.MethodDeclaration): boolean {
  return type !== undefined || !/\b(return\b(?!\s*;)|yield\b)/.test(body?.getText() ?? '');
}

function isUnusedConstant(statement: ts.Statement): boolean {
  if (!ts.isVariableStatement(statement) || statement.modifiers) return false;
  const file = statement.getSourceFile();
  const isUnused = ({ name, initializer }: ts.VariableDeclaration): boolean =>
    ts.isIdentifier(name) && initializer !== undefined && ts.isLiteralExpression(initializer) && file.text.split(name.text).length === 2;
  return ts.isExternalModule(file) && statement.declarationList.declarations.every(isUnused);
}
