// A call into a library or another file may share state, and so cannot be made twice. Its file can run again all the
// same while it makes the same such calls in the same order: what they did is still on the heap, and their results are kept.
import ts from 'typescript';
import { addTo } from '../../project/collections';
import { type Author, type Authored, NOBODY } from '../authors';
import { call } from '../calls';
import type { Runtime } from '../runtime';
import { type Call, Closure, type Value } from '../values';
import { inputsOf } from './inputs';
import { type Traces, tracesIn } from './traces';
import { currentWatch, runWatched, Watch } from './watch';

/** Something that a model files under the running author, and forgets when that runs again. */
interface Note {
  readonly about: object;
  readonly file: () => void;
}

interface KeptCall {
  node: ts.Node;
  readonly inputs: readonly unknown[];
  readonly dependencies: ReadonlySet<Author>;
  readonly result: Value;
  readonly notes: readonly Note[];
}

export class KeptCalls {
  private readonly kept = new Map<Author, KeptCall[]>();
  /** Those that a file which runs again has yet to make. */
  private readonly awaited = new Map<Author, KeptCall[]>();
  private notes: Note[] = [];
  /** After the first rerun, a new call no longer meets the heap as it would in its place. */
  private isClosed = false;

  constructor(private readonly rt: Runtime) {}

  /** Whether the files that ran again have made all their calls. */
  get areAllMade(): boolean {
    return [...this.awaited.values()].every((calls) => calls.length === 0);
  }

  /** For `Model.answerCall`. */
  answer(callee: Value, details: Call): { readonly result: Value } | undefined {
    const { node } = details;
    if (!(callee instanceof Closure) || !node || !this.mayKeep(node)) return undefined;
    const inputs = inputsOf(callee, details);
    if (!inputs) return undefined;
    return this.isClosed ? this.recall(node, inputs) : { result: this.watch(callee, details, node, inputs) };
  }

  /** Files a model's note now, and again whenever the running call is kept. */
  note(about: object, file: () => void): void {
    if (currentWatch()) this.notes.push({ about, file });
    file();
  }

  /** For what a model forgets when the running author runs again, and cannot file a second time. */
  forbid(): void {
    const watch = currentWatch();
    if (watch) watch.mayBeKept = false;
  }

  /** Before files run again. */
  await(authors: Iterable<Author>): void {
    this.isClosed = true;
    this.awaited.clear();
    for (const author of authors) {
      this.awaited.set(author, this.kept.get(author) ?? []);
      this.kept.delete(author);
    }
  }

  /** The call has to be written in the running author's file, and have no say in what runs after it. */
  private mayKeep(node: ts.Node): boolean {
    const { flow, frame, handler, decorating, modules, project } = this.rt;
    if (!frame.inProject || currentWatch() || flow.region || handler || decorating) return false;
    if (!ts.isCallExpression(node) || !project.owns(node)) return false;
    const module = modules.ofSource(node.getSourceFile());
    return module.author === flow.author && module.isPastImports;
  }

  private watch(callee: Closure, { self, args }: Call, node: ts.Node, inputs: readonly unknown[]): Value {
    const { rt } = this;
    const { author, path, lost } = rt.flow;
    const [classes, seen, called, outer] = [author.classes.length, author.seen.size, author.called.size, this.notes];
    const notes: Note[] = (this.notes = []);
    const watch = new Watch(author);
    try {
      const result = runWatched(watch, () => call(rt, callee, self, args, node));
      const endsAlike = rt.flow.path === path && rt.flow.lost === lost && author.classes.length === classes;
      if (!endsAlike || !this.release(node, watch.changed)) return result;
      watch.hasLeaked = false;
      const kept = { node, inputs, dependencies: watch.dependencies, result, notes };
      if (!watch.dependsOnOrder || !watch.mayBeKept || !this.keep(kept)) return result;
      watch.dependsOnOrder = false;
      author.isPinned = true;
      // What it has looked into or called bears on the call, which stays, and not on the rest of the file.
      for (const each of [...author.seen].slice(seen)) author.seen.delete(each);
      for (const each of [...author.called].slice(called)) author.called.delete(each);
      return result;
    } finally {
      this.notes = outer;
      if (watch.dependsOnOrder) author.dependsOnOrder = true;
      if (watch.hasLeaked) author.hasLeaked = true;
    }
  }

  /** Gives up what a call left in others' values. False if that has a place in its file, which others may copy. */
  private release(node: ts.Node, changed: ReadonlySet<Authored>): boolean {
    if (changed.size === 0) return true;
    return disownIfDetached(tracesIn(this.rt, node.getSourceFile(), changed));
  }

  private keep(kept: KeptCall): boolean {
    disownIfDetached(tracesIn(this.rt, kept.node.getSourceFile(), [[kept.result]]));
    const { made, isOpaque } = this.tracesOf(kept);
    if (isOpaque) return false;
    for (const each of made) Object.assign(each, { isShared: false, isSealed: true });
    addTo(this.kept, this.rt.flow.author, kept);
    return true;
  }

  private recall(node: ts.Node, inputs: readonly unknown[]): { readonly result: Value } | undefined {
    const { author } = this.rt.flow;
    const awaited = this.awaited.get(author) ?? [];
    const [kept] = awaited;
    if (kept?.inputs.length !== inputs.length || kept.inputs.some((each, at) => !Object.is(each, inputs[at])))
      return undefined;
    if (kept.node.getText() !== node.getText() || kept.node.parent.kind !== node.parent.kind) return undefined;
    if ([...kept.dependencies].some((each) => this.awaited.has(each))) return undefined;
    const { made, fields } = this.tracesOf(kept);
    const successors = successorsOf(kept.node, node);
    if (made.some(({ isShared }) => isShared) || fields.some((each) => !successors.has(each.node))) return undefined;
    for (const { holder, key, node: old } of fields) Reflect.set(holder, key, successors.get(old));
    kept.node = node;
    awaited.shift();
    addTo(this.kept, author, kept);
    for (const { file } of kept.notes) file();
    return kept;
  }

  private tracesOf({ node, result, notes }: KeptCall): Traces {
    return tracesIn(this.rt, node.getSourceFile(), [[result, ...notes.map(({ about }) => about)]]);
  }
}

/** What holds nothing of a file is as good as a library's: no edit changes it. */
function disownIfDetached({ made, fields, isOpaque }: Traces): boolean {
  if (fields.length > 0 || isOpaque) return false;
  for (const value of made) Object.assign(value, { author: NOBODY, isShared: false });
  return true;
}

/** Pairs the nodes of two trees with the same text. */
function successorsOf(old: ts.Node, current: ts.Node): Map<ts.Node, ts.Node | undefined> {
  const nodesOf = (top: ts.Node): ts.Node[] => {
    const nodes = [top];
    for (const node of nodes) ts.forEachChild(node, (child) => void nodes.push(child));
    return nodes;
  };
  const successors = nodesOf(current);
  return new Map(nodesOf(old).map((node, index) => [node, successors[index]]));
}
