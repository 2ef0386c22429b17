// Most edits are inside methods that have no part in wiring. After one, a file that had no findings still has none,
// and the editor need not wait for a new analysis. No program or analysis is kept for this.
import ts from 'typescript';
import { cached } from '../project/collections';
import { factsOf } from '../project/file-facts';
import { readLibraryFile } from '../project/library-files';
import { hasModifier, K } from '../project/syntax';
import type { Analysis } from './analyse';
import { keyOf, type Settings } from './settings';

let lastId = 0;
const ids = new WeakMap<ts.SourceFile, number>();
const idOf = (file: ts.SourceFile): number => cached(ids, file, () => ++lastId);

/** The rules that found nothing in one file, and all that this rested on. */
export class Baseline {
  private readonly silent = new Set<string>();
  private readonly options: string;
  private readonly others: readonly number[];
  private readonly libraries = new Map<string, string>();
  private readonly followed = new Set<string>();
  private readonly watchedCalls = new Set<string>();
  private outline: string | undefined;

  constructor(program: ts.Program, file: ts.SourceFile) {
    this.options = JSON.stringify(program.getCompilerOptions());
    this.others = othersIn(program, file);
  }

  isSilent(rule: string): boolean {
    return this.silent.has(rule);
  }

  /** Notes a rule that found nothing, unless the analysis cannot say what it rests on. */
  addSilent(rule: string, { project, wirings, isWidened }: Analysis, file: ts.SourceFile): void {
    if (isWidened || wirings.length === 0 || wirings.some(({ dependsOn }) => !dependsOn)) return;
    // Checks are worked out on demand, so each rule may have made the analysis read more.
    for (const method of methodsOf(file))
      if (wirings.some(({ dependsOn }) => dependsOn?.(method))) this.followed.add(nameOfMethod(method));
    for (const { fileName, stamp } of project.librariesRead) this.libraries.set(fileName, stamp);
    for (const name of project.callNamesAsked) this.watchedCalls.add(name);
    this.outline = this.outlineOf(file);
    this.silent.add(rule);
  }

  holdsFor(program: ts.Program, file: ts.SourceFile): boolean {
    if (this.outline !== this.outlineOf(file) || JSON.stringify(program.getCompilerOptions()) !== this.options)
      return false;
    const others = othersIn(program, file);
    return (
      others.length === this.others.length &&
      others.every((id, index) => id === this.others[index]) &&
      [...this.libraries].every(([fileName, stamp]) => readLibraryFile(fileName).stamp === stamp)
    );
  }

  /** The file's code without what cannot bear on any finding. */
  private outlineOf(file: ts.SourceFile): string {
    const { calls, usedAsValue, lateImports } = factsOf(file);
    const watched = [
      ...lateImports,
      ...[...calls].flatMap(([name, nodes]) => (this.watchedCalls.has(name) ? nodes : [])),
    ];
    const isIdle = (method: ts.MethodDeclaration): boolean =>
      !this.followed.has(nameOfMethod(method)) &&
      hasFixedType(method) &&
      !watched.some(({ pos }) => pos >= method.pos && pos < method.end);
    const idleBodies = methodsOf(file)
      .filter(isIdle)
      .flatMap(({ body }) => body ?? []);
    const parts = file.statements
      .filter((statement) => !isUnusedConstant(statement))
      .map((statement) => {
        const cuts = idleBodies
          .filter(({ pos }) => pos >= statement.pos && pos < statement.end)
          .flatMap(({ pos, end }) => [pos, end]);
        const bounds = [statement.getStart(), ...cuts, statement.end];
        return bounds
          .map((bound, index) => (index % 2 === 0 ? file.text.slice(bound, bounds[index + 1]) : ''))
          .join('');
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
    ts.isIdentifier(name) &&
    initializer !== undefined &&
    ts.isLiteralExpression(initializer) &&
    file.text.split(name.text).length === 2;
  return ts.isExternalModule(file) && statement.declarationList.declarations.every(isUnused);
}

let last: { readonly fileName: string; readonly key: string; baseline?: Baseline } | undefined;

/** Only a file that is linted twice in a row has one: a run over many files would pay for baselines in vain. */
export function baselineFor(program: ts.Program, file: ts.SourceFile, settings: Settings): Baseline | undefined {
  const key = keyOf(settings);
  if (last?.fileName !== file.fileName || last.key !== key) last = { fileName: file.fileName, key };
  else if (!last.baseline?.holdsFor(program, file)) last.baseline = new Baseline(program, file);
  return last.baseline;
}
