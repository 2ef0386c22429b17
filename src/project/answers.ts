// What has been found out about names and types. Each edit brings a checker that knows nothing yet, and one question
// may take it seconds, so an answer stands until its file may see something else.
import type ts from 'typescript';
import { addTo, cached } from './collections';
import type { Project } from './project';

/** A node, or a record of one. */
type Subject = ts.Node | { readonly file: ts.SourceFile };

function fileOf(subject: Subject): ts.SourceFile {
  return 'kind' in subject ? subject.getSourceFile() : subject.file;
}

export class Answers {
  private readonly byQuestion = new Map<unknown, Map<Subject, unknown>>();
  /** Made at the first edit, which a lint job never sees. */
  private subjectsIn: Map<ts.SourceFile, Subject[]> | undefined;

  /** The answer may hold nodes, but nothing of a checker's. */
  to<T>(question: unknown, subject: Subject, find: () => T): T {
    const answers = cached(this.byQuestion, question, () => new Map<Subject, unknown>());
    const known = answers.get(subject);
    if (known !== undefined || answers.has(subject)) return known as T;
    const answer = find();
    answers.set(subject, answer);
    if (this.subjectsIn) addTo(this.subjectsIn, fileOf(subject), subject);
    return answer;
  }

  /** Drops those about some files. */
  forget(files: readonly ts.SourceFile[]): void {
    const subjectsIn = (this.subjectsIn ??= this.indexByFile());
    for (const file of files) {
      for (const subject of subjectsIn.get(file) ?? [])
        for (const answers of this.byQuestion.values()) answers.delete(subject);
      subjectsIn.delete(file);
    }
  }

  forgetAll(): void {
    this.byQuestion.clear();
    this.subjectsIn?.clear();
  }

  private indexByFile(): Map<ts.SourceFile, Subject[]> {
    const index = new Map<ts.SourceFile, Subject[]>();
    for (const answers of this.byQuestion.values())
      for (const subject of answers.keys()) addTo(index, fileOf(subject), subject);
    return index;
  }
}

/** Remembers a function's result for each subject, until an edit to its file or to one that this imports. */
export function remembered<S extends Subject, T>(
  find: (project: Project, subject: S) => T,
): (project: Project, subject: S) => T {
  return (project, subject) => project.answers.to(find, subject, () => find(project, subject));
}
