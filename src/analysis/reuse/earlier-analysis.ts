// Most edits are in code that has no part in wiring. After those, the editor need not wait for a new analysis.
import type ts from 'typescript';
import { cached } from '../../project/collections';
import type { Analysis } from '../analyse';
import { type Edit, editOf } from './edit';
import { editedFiles } from './edited-files';

const editsSince = new WeakMap<Analysis, WeakMap<ts.SourceFile, Edit | undefined>>();
/** How much had been read when an edit was last found to touch none of it. */
const clearedAt = new WeakMap<Edit, number>();

/** The analysis of an earlier program, standing in for that of the current one. */
export class EarlierAnalysis {
  private constructor(
    readonly analysis: Analysis,
    private readonly program: ts.Program,
    /** By the version of the file that was analysed. */
    private readonly edits: ReadonlyMap<ts.SourceFile, Edit>,
  ) {}

  /** Undefined where the programs differ in more than such edits. */
  static of(analysis: Analysis, program: ts.Program): EarlierAnalysis | undefined {
    const versions = editedFiles(analysis, program);
    if (!versions || ![...versions.keys()].every((old) => analysis.project.owns(old))) return undefined;
    const known = cached(editsSince, analysis, () => new WeakMap<ts.SourceFile, Edit | undefined>());
    const edits = new Map<ts.SourceFile, Edit>();
    for (const [old, file] of versions) {
      const edit = cached(known, file, () => editOf(analysis, old, program, file));
      if (!edit) return undefined;
      edits.set(old, edit);
    }
    const earlier = new EarlierAnalysis(analysis, program, edits);
    return earlier.holds ? earlier : undefined;
  }

  /** Whether it rests on none of the edited code. Checks are worked out on demand, so each rule may change that. */
  get holds(): boolean {
    const { reads } = this.analysis.project;
    const isUnread = ({ code, calls, names, changesExports, texts }: Edit): boolean =>
      !(changesExports && reads.listsExports) &&
      !calls.some((name) => reads.calls.has(name)) &&
      !names.some((name) => reads.names.has(name)) &&
      !code.some((each) => reads.covers(each)) &&
      !reads.tellsApart(...texts);
    for (const edit of this.edits.values()) {
      if (clearedAt.get(edit) !== reads.extent && !isUnread(edit)) return false;
      clearedAt.set(edit, reads.extent);
    }
    return true;
  }

  /** Where a range of an analysed file is now. Undefined where it reaches into what was edited. */
  rangeNow(file: ts.SourceFile, [start, end]: readonly [number, number]): [number, number] | undefined {
    const edit = this.edits.get(file);
    if (!edit || end < edit.head) return [start, end];
    return start > file.text.length - edit.tail ? [start + edit.growth, end + edit.growth] : undefined;
  }

  isOnSameLine(node: ts.Node): boolean {
    const [file, start] = [node.getSourceFile(), node.getStart()];
    if (!this.edits.has(file)) return true;
    const [now] = this.rangeNow(file, [start, start + 1]) ?? [];
    const line =
      now === undefined
        ? undefined
        : this.program.getSourceFile(file.fileName)?.getLineAndCharacterOfPosition(now).line;
    return line === file.getLineAndCharacterOfPosition(start).line;
  }
}
