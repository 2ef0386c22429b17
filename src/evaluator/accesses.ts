// Notes each read and write of the heap against the running author, and so tells which files keep to themselves.
import { type Author, type Authored, currentAuthor, NOBODY } from './authors';
import { currentWatch } from './kept/watch';
import type { Unknown } from './values';

/** The era of the oldest value that `oldestChangedBy` has seen the project's code change. */
let oldestChanged = Infinity;

export function noteLook(target: Authored): void {
  const current = currentAuthor();
  if (current === NOBODY || current.isDone || target.author !== current) noteReader(target);
  if (target.author === current || current === NOBODY) return;
  if (target.author !== NOBODY) noteDependence(target.author);
  current.seen.add(target);
  if (target.isShared && !current.borrowed.has(target)) noteSharedState();
}

/** For a use of something that another file made, and makes anew when it runs again. */
export function noteDependence(author: Author, dependants = author.dependants): void {
  const current = currentAuthor();
  if (current === author) return;
  dependants.add(current);
  currentWatch()?.dependencies.add(author);
  if (author.isOutdated) noteOrderMatters();
}

function noteReader(target: Authored): void {
  const current = currentAuthor();
  const { reader } = target;
  // A watched call may be kept, and would then not see what the rest of its file changes.
  if (reader === NOBODY || (reader === current && !currentWatch())) return;
  if (reader?.borrowed.delete(target)) reader.dependsOnOrder = true;
  target.reader = reader || currentWatch() ? NOBODY : current;
}

/** For a read of another file's variable. That file can still run again, if the variable gets the same value. */
export function noteImport(scope: Authored): void {
  const current = currentAuthor();
  noteReader(scope);
  if (scope.author === current || current === NOBODY) return;
  current.seen.add(scope);
  if (scope.isShared && !current.borrowed.has(scope)) noteSharedState();
}

export function noteWrite(target: Authored): void {
  const current = currentAuthor();
  if (target.author === current && !current.isDone && !target.isSealed) return;
  if (current !== NOBODY) oldestChanged = Math.min(oldestChanged, target.era ?? 0);
  if (target.author !== current) currentWatch()?.changed.add(target);
  if (!target.isShared) borrow(target);
  target.isShared = true;
  noteLook(target);
}

/** A change that only its own author ever reads orders nothing, and is taken back before that runs again. */
function borrow(target: Authored): void {
  const current = currentAuthor();
  const { author } = target;
  if (current === NOBODY || current.isDone || !(author.isDone || author === NOBODY)) return;
  noteReader(target);
  const restore = target.reader === current ? target.save?.() : undefined;
  if (restore) current.borrowed.set(target, restore);
}

/** Runs code of files that are done, and gives the era of the oldest value that it changed. */
export function oldestChangedBy(body: () => void): number {
  const outer = oldestChanged;
  oldestChanged = Infinity;
  body();
  const found = oldestChanged;
  oldestChanged = Math.min(outer, found);
  return found;
}

/** For a value that remembers something of the running code, though nothing that changes its meaning. */
export function noteKeptBy(keeper: Unknown): void {
  const current = currentAuthor();
  // What the environment remembers shows only in the wording of a report, which `recalled` accounts for.
  if (keeper.author === current || keeper.facts.source === 'environment') return;
  currentWatch()?.changed.add(keeper);
  (currentWatch() ?? current).hasLeaked = true;
}

export function noteRecall({ author, cause }: Unknown): void {
  const current = currentAuthor();
  if (author !== current && current !== NOBODY) current.recalled.add(cause);
}

/** For a read or a change of what several files change, where the runtime itself holds the outcome. */
export function noteSharedState(): void {
  (currentWatch() ?? currentAuthor()).dependsOnOrder = true;
}

/** For an effect or a read that goes past the heap, such as changing another file's application. */
export function noteOrderMatters(): void {
  currentAuthor().dependsOnOrder = true;
}
