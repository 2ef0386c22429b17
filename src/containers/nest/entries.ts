// Which of the project's files run, in what order, and in which runtime.
import type ts from 'typescript';
import { shapeOf } from '../../project/module-shape';
import { byFileName, isSamePath } from '../../project/paths';
import type { Project } from '../../project/project';
import type { Settings } from '../../project/settings';
import { hasModifier, K } from '../../project/syntax';
import { newRun, type Run } from './runs';
import type { Starters } from './starters';

// Scripts and migrations that import nothing of Nest's, nor of a library for it, need not run.
export function importsNest(file: ts.SourceFile): boolean {
  const hasDecorator = file.statements.some((statement) => hasModifier(statement, K.Decorator));
  return hasDecorator || [...shapeOf(file).specifiers.values()].some(({ text }) => text.includes('nest'));
}

/** The files that an entry, or what it loads, names in `import()` or `require()`. */
function loadedLaterBy({ imports }: Project, entry: ts.SourceFile): ts.SourceFile[] {
  return [...imports.reachOf(entry)]
    .flatMap((file) => imports.importsOf(file).slice(imports.loadsOf(file).size))
    .sort(byFileName);
}

/**
 * Each entry that starts an application gets a runtime of its own, since the order in which files load decides what is
 * undefined. All other entries, tests included, share the first. The result is never empty.
 */
export function runEntries(project: Project, settings: Settings, { leads, holders, leading }: Starters): Run[] {
  const concerned = project.imports.dependantsOf(project.files.filter(importsNest));
  const named = settings.roots.flatMap(
    (name) => project.files.find(({ fileName }) => isSamePath(fileName, name)) ?? [],
  );
  const entries = [...new Set([...named, ...project.imports.entries])].filter(
    (file) => leading.has(file) || (!project.isTest(file) && concerned.has(file)),
  );
  const rank = (file: ts.SourceFile): number =>
    project.isTest(file) ? 3 : holders.has(file) || named.includes(file) ? 0 : leading.has(file) ? 1 : 2;

  const runs: Run[] = [];
  const hasRun = (fn: ts.FunctionLikeDeclaration): boolean => runs.some(({ rt }) => rt.called.has(fn));
  for (const entry of entries.sort((a, b) => rank(a) - rank(b))) {
    const isFresh = !runs[0] || rank(entry) === 0;
    const run = isFresh || !runs[0] ? newRun(project, leads, entry) : runs[0];
    if (isFresh) runs.push(run);
    run.rt.modules.ofSource(entry).load();
    if (rank(entry) === 0) leads.runRest(run.rt, (fn) => fn.getSourceFile() === entry);
    if (!isFresh || rank(entry) === 3) continue;
    for (const start of run.starts) run.inOrder.add(start);
    // A lazy module has to be the one that loads its files, or a cycle among them is entered at the wrong end.
    for (const file of loadedLaterBy(project, entry))
      if (concerned.has(file) && !leading.has(file) && !project.isTest(file)) run.rt.modules.ofSource(file).load();
  }
  const [shared] = runs;
  if (!shared) return project.files.slice(0, 1).map((file) => newRun(project, leads, file));
  leads.runRest(shared.rt, (fn) => !hasRun(fn));
  // Files that only unread code loads still declare modules and methods.
  for (const file of concerned) {
    if (!project.isTest(file) && !runs.some(({ rt }) => rt.modules.hasRun(file)))
      shared.rt.modules.ofSource(file).load();
  }
  return runs;
}
