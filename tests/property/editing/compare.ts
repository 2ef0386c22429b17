import path from 'node:path';
import ts from 'typescript';
import { Analysis } from '../../../src/analysis/analyse';
import { EarlierAnalysis } from '../../../src/analysis/reuse/earlier-analysis';
import { parseSettings } from '../../../src/analysis/settings';
import { packagesUsedBy } from '../../../src/project/contents';
import { RULES } from '../../../src/rules';
import { carriedOver, type Report, reportsIn } from '../../../src/rules/reports';
import type { Files } from '../../support/project';
import type { Dice } from '../dice';
import { copyOf, editsOf, rewired } from './edits';
import { COMMONS } from './sharing';

/** One rule's reports in one file after an edit, from the analysis before it and from a new one. */
export interface Comparison {
  readonly label: string;
  readonly reused: string;
  readonly fresh: string;
}

/** Makes each edit, and takes it back. Gives nothing for one that leads to a new analysis. */
export function compareAfterEdits(program: ts.Program, rawSettings: unknown): Comparison[][] {
  const settings = parseSettings(rawSettings, program.getCurrentDirectory());
  const original = Analysis.of(program, settings);
  return original.project.files.flatMap((file) =>
    editsOf(file).flatMap((text) => {
      const changed = withText(program, file, text);
      changed.getTypeChecker();
      const edited = Analysis.of(changed, settings);
      return [compare(original, edited, `editing to\n${text}`), compare(edited, original, `editing from\n${text}`)];
    }),
  );
}

/** Makes one edit. Gives nothing where it leads to a new analysis. */
export function compareAfterEdit(program: ts.Program, file: ts.SourceFile, text: string): Comparison[] {
  const settings = parseSettings(undefined, program.getCurrentDirectory());
  const changed = withText(program, file, text);
  changed.getTypeChecker();
  return compare(Analysis.of(program, settings), Analysis.of(changed, settings), `editing to\n${text}`);
}

/** Rewires one file after another, and now and then takes that back. Gives nothing for an edit that leads to a new analysis. */
export function* compareWhileRewiring(first: ts.Program, rawSettings: unknown, dice: Dice): Generator<Comparison[]> {
  const settings = parseSettings(rawSettings, first.getCurrentDirectory());
  const commons = { fileName: path.posix.join(first.getCurrentDirectory(), COMMONS.name) };
  let program = packagesUsedBy(first).has('@nestjs/common') ? withText(first, commons, COMMONS.text) : first;
  program.getTypeChecker();
  let analysis = Analysis.of(program, settings);
  let history = '';
  let last = '';
  for (let undo: ts.SourceFile | undefined; ;) {
    const { files } = analysis.project;
    // As at work, an edit often follows another in the same file.
    const again = undo?.fileName ?? (last && dice.oneIn(3) ? last : undefined);
    const file = again === undefined ? dice.pick(files) : program.getSourceFile(again);
    if (!file || analysis.project.isWidened) return;
    const { fileName, text } = undo ?? (dice.oneIn(8) ? copyOf(file, files) : rewired(dice, file, files));
    undo = undo || fileName !== file.fileName || dice.oneIn(3) ? undefined : file;
    last = fileName;
    history = `\n--- ${fileName}, from\n${file.text}\n--- to\n${text}${history}`;
    program = withText(program, { fileName }, text);
    program.getTypeChecker();
    const { next, comparisons } = follow(analysis, program, history);
    analysis = next;
    if (!comparisons) history = '';
    yield comparisons ?? [];
  }
}

/**
 * Writes files, by their names, step by step. Undefined for a step that leads to a new analysis.
 * With `isLinted`, all rules have looked at the first analysis.
 */
export function compareAfterRewiring(
  first: ts.Program,
  steps: readonly Files[],
  isLinted: boolean,
): (Comparison[] | undefined)[] {
  const settings = parseSettings(undefined, first.getCurrentDirectory());
  let [program, analysis] = [first, Analysis.of(first, settings)];
  if (isLinted) compareReports(analysis, '', (reportsOf) => reportsOf(analysis));
  return steps.map((texts, index) => {
    for (const [name, text] of Object.entries(texts)) {
      const fileName = path.posix.join(first.getCurrentDirectory(), name);
      if (text !== program.getSourceFile(fileName)?.text) program = withText(program, { fileName }, text);
    }
    program.getTypeChecker();
    const { next, comparisons } = follow(analysis, program, `step ${String(index + 1)}`);
    analysis = next;
    return comparisons;
  });
}

/** A new analysis inherits answers about types, so it is compared too. It gives comparisons only where one fails. */
function follow(analysis: Analysis, program: ts.Program, label: string) {
  const next = analysis.after(program);
  const all = compareReports(Analysis.of(program, analysis.settings), label, (reportsOf) => reportsOf(next));
  const isTold = next.project === analysis.project || all.some(({ reused, fresh }) => reused !== fresh);
  return { next, comparisons: isTold ? all : undefined };
}

function compare(before: Analysis, after: Analysis, edit: string): Comparison[] {
  const earlier = EarlierAnalysis.of(before, after.project.program);
  if (!earlier || after.project.isWidened) return [];
  return compareReports(after, edit, (reportsOf) => carriedOver(earlier, reportsOf(before)));
}

function compareReports(
  fresh: Analysis,
  edit: string,
  reuse: (reportsOf: (analysis: Analysis) => Report[]) => Report[] | undefined,
): Comparison[] {
  return fresh.project.files.flatMap(({ fileName }) =>
    RULES.flatMap((rule) => {
      const reportsOf = (analysis: Analysis) =>
        reportsIn(analysis, fileName, rule, [...(rule.meta.defaultOptions ?? [])]);
      const reused = reuse(reportsOf);
      const label = `${rule.name} in ${fileName}, on ${edit}`;
      return reused ? { label, reused: spell(reused), fresh: spell(reportsOf(fresh)) } : [];
    }),
  );
}

function spell(reports: readonly Report[]): string {
  return reports
    .map(({ finding, range, suggestion }) => JSON.stringify([finding.messageId, finding.data, range, suggestion]))
    .join('\n');
}

/** As in an editor, the other files stay the very same objects. */
export function withText(oldProgram: ts.Program, file: { fileName: string }, text: string): ts.Program {
  const options = oldProgram.getCompilerOptions();
  const host: ts.CompilerHost = {
    ...ts.createCompilerHost(options),
    getCurrentDirectory: () => oldProgram.getCurrentDirectory(),
    directoryExists: () => true,
    fileExists: (name) =>
      name === file.fileName || oldProgram.getSourceFile(name) !== undefined || ts.sys.fileExists(name),
    getSourceFile: (name, version) => {
      if (name === file.fileName) return ts.createSourceFile(name, text, version, true);
      const known = oldProgram.getSourceFile(name) as { redirectInfo?: { unredirected: ts.SourceFile } } | undefined;
      return known?.redirectInfo?.unredirected ?? (known as ts.SourceFile | undefined);
    },
  };
  const roots = oldProgram.getRootFileNames();
  if (oldProgram.getSourceFile(file.fileName)) return ts.createProgram({ rootNames: roots, options, host, oldProgram });
  return ts.createProgram({ rootNames: [...roots, file.fileName].sort(), options, host });
}
