// Takes one piece of wiring at a time out of a project, in memory, and lists the removals that raise no new error.
import ts from 'typescript';
import { Analysis } from '../../src/analysis/analyse';
import { addTo, cached } from '../../src/project/collections';
import { relativeTo } from '../../src/project/paths';
import { readArguments } from './arguments';
import { outcomeOf, OUTCOMES, snapshotOf } from './outcome';
import { findRemovals, type Removal, textWithout } from './removals';

const { dir, config, settings, every, only } = readArguments();
const { fileNames, options, projectReferences } = config;

const disk = ts.createCompilerHost(options, true);
const parsed = new Map<string, ts.SourceFile | undefined>();
const resolutions = ts.createModuleResolutionCache(dir, (name) => name, options);
let latest: ts.Program | undefined;

function analyseWithout(removal?: Removal): Analysis {
  const host: ts.CompilerHost = {
    ...disk,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    getCurrentDirectory: () => dir,
    getModuleResolutionCache: () => resolutions,
    getSourceFile: (name, language) =>
      name === removal?.file.fileName
        ? ts.createSourceFile(name, textWithout(removal), language, true)
        : cached(parsed, name, () => disk.getSourceFile(name, language)),
  };
  latest = ts.createProgram({ rootNames: fileNames, options, projectReferences, host, oldProgram: latest });
  return Analysis.of(latest, settings);
}

function describe({ file, start, end, kind }: Removal): string {
  const { line } = file.getLineAndCharacterOfPosition(start);
  return `${relativeTo(dir, file.fileName)}:${line + 1} ${kind} ${file.text.slice(start, end).replace(/\s+/g, ' ').slice(0, 70)}`;
}

const whole = analyseWithout();
const before = snapshotOf(whole);
const removals = findRemovals(whole)
  .filter((removal) => describe(removal).includes(only))
  .filter((_, index) => index % every === 0);
const byOutcome = new Map<string, string[]>();
for (const removal of removals) {
  const after = snapshotOf(analyseWithout(removal));
  const reasons = [...after.reasons]
    .filter(([reason, count]) => count > (before.reasons.get(reason) ?? 0))
    .map(([reason]) => reason);
  addTo(byOutcome, outcomeOf(before, after), [describe(removal), ...reasons].join('\n      '));
}

for (const [outcome, title] of Object.entries(OUTCOMES)) {
  const lines = byOutcome.get(outcome) ?? [];
  console.log(`${lines.length} ${title}`);
  for (const line of outcome === 'caught' ? [] : lines) console.log(`    ${line}`);
}
console.log(`${removals.length} removals in all; ${before.errors.size} errors before any`);
