// What has been found out about names and types. Each edit brings a checker that knows nothing yet, and one question
// may take it seconds, so an answer stands until its file may see something else.
import type ts from 'typescript';
import { addTo, cached } from './collections';
import type { Project } from './project';
import type { Versions } from './revision';
import { TypeReach } from './type-reach';

/** A node, or a record of one. */
type Subject = ts.Node | { readonly file: ts.SourceFile };

export class Answers {
  private readonly byQuestion = new Map<unknown, Map<Subject, unknown>>();
  private readonly subjectsIn = new Map<ts.SourceFile, Subject[]>();
  private reach: TypeReach | undefined;

  /** The answer may hold nodes, but nothing of a checker's. */
  to<T>(question: unknown, subject: Subject, find: () => T): T {
    const answers = cached(this.byQuestion, question, () => new Map<Subject, unknown>());
    const known = answers.get(subject);
    if (known !== undefined || answers.has(subject)) return known as T;
    const answer = find();
    answers.set(subject, answer);
    addTo(this.subjectsIn, 'kind' in subject ? subject.getSourceFile() : subject.file, subject);
    return answer;
  }

  /** Drops those that an edit may have changed. The project has the edited versions already. */
  forgetAfter(project: Project, versions: Versions): void {
    const reached = (this.reach ??= new TypeReach(project)).of(project, versions);
    const files = reached && [...reached].flatMap((name) => project.program.getSourceFile(name) ?? []);
    for (const file of files ? [...versions.keys(), ...files] : this.subjectsIn.keys()) {
      for (const subject of this.subjectsIn.get(file) ?? [])
        for (const answers of this.byQuestion.values()) answers.delete(subject);
      this.subjectsIn.delete(file);
    }
  }

  /** For when imports may lead to other files than before. */
  forgetAll(): void {
    this.byQuestion.clear();
    this.subjectsIn.clear();
    this.reach = undefined;
  }
}

/** Remembers a function's result for each subject, until an edit to its file or to one that this imports. */
export function remembered<S extends Subject, T>(
  find: (project: Project, subject: S) => T,
): (project: Project, subject: S) => T {
  return (project, subject) => project.answers.to(find, subject, () => find(project, subject));
}
