// Runs edited files again on the heap as it is, where that ends as a whole new run would.
import type ts from 'typescript';
import type { Revision } from '../../project/revision';
import type { Author, Authored } from '../authors';
import { LIMITS } from '../limits';
import { forgetReaches } from '../possibilities';
import type { Runtime } from '../runtime';
import { Choice, isPrimitive, type Value } from '../values';
import type { SourceModule, UsedExport } from './source-module';

const MAX_OLD_TREES = 20;

export interface LoadOrder {
  /** The file that ran first. */
  readonly entry: ts.SourceFile;
  /** Files that have not run before, and now do although nothing may import them. */
  readonly joining: readonly ts.SourceFile[];
  /** Whether a file may load at another time than before. */
  readonly mayMove: (file: ts.SourceFile) => boolean;
}

/**
 * The files' top-level classes keep their identities. Their dependants have to be among the revisions.
 * False where only a new run can tell, and the runtime is then of no further use.
 */
export function rerun(rt: Runtime, revisions: readonly Revision[], order: LoadOrder): boolean {
  const { modules } = rt;
  const loaded = revisions.filter(({ before }) => modules.hasRun(before));
  const authors = new Set(loaded.map(({ before }) => modules.ofSource(before).author));
  const isHeldElsewhere = ({ readers }: UsedExport): boolean => readers?.some((each) => !authors.has(each)) ?? true;
  const edited = loaded.map(({ before, importsChanged, exportsChanged }) => {
    const module = modules.ofSource(before);
    const exports = [...module.exportsInUse()].filter(
      ([name, each]) => !exportsChanged.includes(name) && isHeldElsewhere(each),
    );
    return { module, importsChanged, span: { ...module.span }, exports };
  });
  const keepToThemselves = (): boolean => [...authors].every((each) => each.keepsToItself);
  if (!keepToThemselves() || rt.steps > LIMITS.stepsPerRun / 2 || holdsManyOldTrees(rt)) return false;

  const onCycles = loaded.filter(({ before }) => modules.ofSource(before).inCycle).map(({ after }) => after);
  forget(rt, revisions, authors);
  const inOrder = inLoadOrder(
    edited.map(({ module }) => module),
    onCycles.map((file) => modules.cycleOf(file)),
  );
  if (!inOrder) return false;
  for (const module of inOrder) module.load();
  for (const { module, span } of edited) module.span = span;
  for (const file of order.joining) modules.ofSource(file).load();
  const isSame = edited.every(({ module, importsChanged, exports }) => {
    const now = module.exportsInUse();
    const hasSameExports = exports.every(([name, { value }]) => now.get(name)?.value === value && !mayHaveMoved(value));
    const hasWholeCycle = !module.inCycle || modules.cycleOf(module.source).every(({ author }) => authors.has(author));
    return hasSameExports && hasWholeCycle && mayReorder(rt, order, importsChanged, module);
  });
  return isSame && mayReorder(rt, order, order.joining) && keepToThemselves();
}

/** An unknown outlives the version of the file that first read it, so typing `process.env.NAME` leaves a tree for each letter. */
function holdsManyOldTrees({ unsettled }: Runtime): boolean {
  const trees = new Set([...unsettled].flatMap(({ place }) => place?.getSourceFile() ?? []));
  const names = new Set([...trees].map(({ fileName }) => fileName));
  return trees.size - names.size > MAX_OLD_TREES;
}

/** The result of a kept call is the same value with other places, and its importers' modules were read from the old ones. */
function mayHaveMoved(value: Value): boolean {
  return value instanceof Choice || (!isPrimitive(value) && (value as Authored).isSealed === true);
}

/** For a file that has run again or moved, and so may have become the first to read an unknown, or have ceased to be. */
function unsettle({ unsettled }: Runtime, { recalled }: Author): void {
  for (const cause of recalled) unsettled.add(cause);
}

function forget(rt: Runtime, revisions: readonly Revision[], authors: ReadonlySet<Author>): void {
  const files = new Set(revisions.map(({ before }) => before));
  for (const fn of rt.called) if (files.has(fn.getSourceFile())) rt.called.delete(fn);
  for (const node of rt.assumedScopes.keys()) if (files.has(node.getSourceFile())) rt.assumedScopes.delete(node);
  for (const author of authors) {
    for (const type of author.classes.splice(0)) rt.classes = rt.classes.toSpliced(rt.classes.indexOf(type), 1);
    unsettle(rt, author);
    for (const [target, restore] of author.borrowed) {
      restore();
      target.isShared = false;
    }
    author.forget();
  }
  rt.keptCalls.await(authors);
  forgetReaches();
  for (const { before, after } of revisions) rt.modules.replaceSource(before, after);
}

/** A cycle comes after all that it imports, and is entered where it was before. Undefined where that is no longer known. */
function inLoadOrder(waiting: readonly SourceModule[], cycles: readonly SourceModule[][]): SourceModule[] | undefined {
  const ends = new Map<SourceModule, number>();
  for (const cycle of cycles) {
    const end = Math.max(...cycle.map(({ span }) => span.to));
    if (end === Infinity) return undefined;
    for (const member of cycle) ends.set(member, end);
  }
  const endOf = (module: SourceModule): number => ends.get(module) ?? module.span.to;
  return waiting.toSorted((a, b) => endOf(a) - endOf(b) || a.span.from - b.span.from);
}

/**
 * An import that comes or goes moves the files that were not yet done when its file began.
 * It may also make a file an entry, or stop it being one, which moves whatever the first entry has not loaded.
 */
function mayReorder(
  rt: Runtime,
  { entry, mayMove }: LoadOrder,
  imported: readonly ts.SourceFile[],
  importer?: SourceModule,
): boolean {
  const from = importer?.span.from ?? Infinity;
  const entryDone = rt.modules.ofSource(entry).span.to;
  const reached = new Set(imported);
  for (const file of reached) {
    const module = rt.modules.ofSource(file);
    if (module.span.to < Math.min(from, entryDone)) continue;
    if (module === importer || !module.author.mayMove || module.closesCycle || !mayMove(file)) return false;
    unsettle(rt, module.author);
    module.span = { from: Math.min(from, module.span.from), to: Infinity };
    for (const next of rt.project.imports.importsOf(file)) reached.add(next);
  }
  return true;
}
