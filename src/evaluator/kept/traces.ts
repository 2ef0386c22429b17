// What some values hold of one file. It goes through all of their fields, so that a new field cannot be forgotten.
import type ts from 'typescript';
import { atomsIn, type Cause, Condition } from '../../conditions/condition';
import { Author, type Authored } from '../authors';
import { ModuleRecord } from '../modules/module-record';
import type { Runtime } from '../runtime';

export interface Traces {
  /** The values and scopes that the file's author made. */
  readonly made: Authored[];
  /** The fields that hold a node of the file. */
  readonly fields: { readonly holder: object; readonly key: string; readonly node: ts.Node }[];
  /** One of the values has a function of ours, which may hold anything. */
  isOpaque: boolean;
}

/** Looks into `roots` whoever made them, and from there on only into what the running author made. */
export function tracesIn(rt: Runtime, file: ts.SourceFile, roots: Iterable<object>): Traces {
  const { author } = rt.flow;
  const traces: Traces = { made: [], fields: [], isOpaque: false };
  const found = new Set(roots);
  const add = (part: unknown): void => {
    if (typeof part !== 'object' || part === null || part === rt || isNode(part)) return;
    if (part instanceof Author || part instanceof ModuleRecord || (isAuthored(part) && part.author !== author)) return;
    // No report cites such a cause after a rerun.
    if (!author.recalled.has(part as Cause) && !rt.unsettled.has(part as Cause)) found.add(part);
  };
  for (const holder of found) {
    if (holder instanceof Condition) {
      for (const { guess, subject } of atomsIn(holder)) [guess, subject].forEach(add);
    } else if (holder instanceof Map) {
      for (const entry of holder) entry.forEach(add);
    } else if (Array.isArray(holder) || holder instanceof Set) {
      for (const part of holder) add(part);
    } else {
      const isOwn = isAuthored(holder) && holder.author === author;
      if (isOwn) traces.made.push(holder);
      for (const [key, part] of Object.entries(holder) as [string, unknown][]) {
        // A decorator that has been applied is only ever asked what it is.
        if (key === 'maker') continue;
        if (typeof part === 'function') traces.isOpaque ||= isOwn;
        else if (!isNode(part)) add(part);
        else if (part.getSourceFile() === file) traces.fields.push({ holder, key, node: part });
      }
    }
  }
  return traces;
}

function isAuthored(part: object): part is Authored {
  return 'author' in part;
}

function isNode(part: unknown): part is ts.Node {
  return typeof part === 'object' && part !== null && 'getSourceFile' in part;
}
