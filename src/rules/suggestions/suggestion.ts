import type ts from 'typescript';
import type { Finding, Subject } from '../../checks/finding';
import type { Remedy } from '../../graph/graph';

/** Replaces a range of a source file's text. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** Edits to the file that the finding is in. They never overlap. */
export interface Suggestion {
  readonly messageId: string;
  readonly data: Readonly<Record<string, string>>;
  readonly edits: readonly Edit[];
}

/** What a rule offers for its findings. It offers nothing where the edit would leave the code broken. */
export interface Suggester<F extends Finding = Finding> {
  readonly messages: Readonly<Record<string, string>>;
  suggest(finding: F, subject: Subject): Suggestion | undefined;
}

export type RemedyOf<Kind> = Extract<Remedy, { kind: Kind }>;

export function insert(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

export function replace(node: ts.Node, text: string): Edit {
  return { start: node.getStart(), end: node.end, text };
}
