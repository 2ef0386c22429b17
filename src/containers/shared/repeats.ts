// A suite may have thousands of tests that make one call, such as `logIn(app)`. To run one of them is enough.
import ts from 'typescript';
import { localDeclaration } from '../../evaluator';
import { cached } from '../../project/collections';
import type { Invocation } from '../../project/file-facts';
import type { Project } from '../../project/project';
import { noteRead } from '../../project/reads';
import { enclosingFunction, findAll, functionsAround, isAccess, isAssigned } from '../../project/syntax';
import { calledName } from './callers';
import { identifiersIn, outermost } from './syntax';

export class Repeats {
  /** The writes that keep a call from being a repeat. They have to run for it to tell anything new. */
  readonly writes = new Set<ts.Node>();
  /** The names by which helpers make their queries, which need not be their parameters. */
  private readonly helpersNames = new Set<string>();
  private readonly writesByFile = new Map<ts.SourceFile, Map<string, ts.Node[]>>();

  /** `changes` are the calls that lead to a new container. */
  constructor(
    private readonly project: Project,
    private readonly changes: readonly ts.Node[],
  ) {}

  /** For a query, or a call that leads to one, in a function that is called by name. */
  noteInHelper(call: ts.Node): void {
    for (const { text } of findAll(call, ts.isIdentifier)) this.helpersNames.add(text);
  }

  /** Leaves out a callback's call if one beside it has made the same call of outer names, which still mean the same. */
  leaveOut(calls: readonly Invocation[]): Invocation[] {
    const made = new Map<ts.Node, Map<string, Invocation>>();
    return calls.filter((call) => {
      const fn = enclosingFunction(call);
      if (!fn || !ts.isCallExpression(fn.parent)) return true;
      const names = findAll(call, ts.isIdentifier);
      if (names.some((name) => localDeclaration(fn, name))) return true;
      const byText = cached(made, enclosingFunction(fn) ?? fn.getSourceFile(), () => new Map<string, Invocation>());
      const last = byText.get(call.getText());
      byText.set(call.getText(), call);
      return !last || this.mayDiffer(last, call, names);
    });
  }

  private mayDiffer(last: Invocation, call: Invocation, names: readonly ts.Identifier[]): boolean {
    const file = call.getSourceFile();
    const isBetween = (node: ts.Node): boolean =>
      last.pos <= node.pos && node.pos < call.pos && node.getSourceFile() === file;
    const watched = [...names.map(({ text }) => text), ...this.helpersNames];
    const writes = watched.flatMap((name) => this.writesTo(name, file)).filter(isBetween);
    for (const write of writes) this.writes.add(write);
    return writes.length > 0 || this.changes.some(isBetween);
  }

  /** In a file and those that it imports: the writes to a name or its members, and the mentions of functions that lead to one. */
  private writesTo(name: string, file: ts.SourceFile): ts.Node[] {
    const byName = cached(this.writesByFile, file, () => new Map<string, ts.Node[]>());
    return cached(byName, name, () => {
      const files = [file, ...this.project.imports.importsOf(file)];
      files.filter(this.project.isTest).forEach(noteRead);
      const mentionsOf = (text: string): ts.MemberName[] => files.flatMap((each) => identifiersIn(each, text));
      const found = mentionsOf(name).filter(isWrittenTo);
      const writers = new Set<string>();
      for (const write of found) {
        for (const { text } of functionsAround(write).flatMap((fn) => calledName(fn) ?? [])) {
          if (!writers.has(text)) found.push(...mentionsOf(text));
          writers.add(text);
        }
      }
      return found;
    });
  }
}

function isWrittenTo(node: ts.Expression): boolean {
  const { parent } = outermost(node);
  return isAssigned(node) || (isAccess(parent) && isWrittenTo(parent));
}
