import ts from 'typescript';
import { factsOf, type Invocation } from '../../project/file-facts';
import { declaredNames } from '../../project/module-shape';
import { isInstalled } from '../../project/packages';
import { contains, filesMentioning, hasModifier, K } from '../../project/syntax';
import type { Analysis } from '../analyse';
import { differencesBetween, type Routine } from './differences';
import { inferredResultOf } from './inferred-result';

/** What has become of a file since it was analysed, in code that may have no part in wiring. It holds no program. */
export interface Edit {
  /** The code that differs, of both versions. */
  readonly code: readonly ts.Node[];
  /** The names that this code calls. */
  readonly calls: readonly string[];
  /** The names that only one version declares. */
  readonly names: readonly string[];
  readonly changesExports: boolean;
  readonly texts: readonly [string, string];
  /** The number of characters at the start, and at the end, that both texts have in common. */
  readonly head: number;
  readonly tail: number;
  readonly growth: number;
}

/** Undefined where the edit bears on the wiring whatever the analysis has read. */
export function editOf(
  analysis: Analysis,
  before: ts.SourceFile,
  program: ts.Program,
  after: ts.SourceFile,
): Edit | undefined {
  const { project } = analysis;
  const programOf = (node: ts.Node): ts.Program => (node.getSourceFile() === after ? program : project.program);
  const isSound = (file: ts.SourceFile): boolean =>
    ts.isExternalModule(file) && programOf(file).getSyntacticDiagnostics(file).length === 0;
  const differences = isSound(before) && isSound(after) ? differencesBetween(before, after) : undefined;
  if (!differences || loadsOf(before) !== loadsOf(after)) return undefined;

  const { routines, loose } = differences;
  const exported = loose.filter((each) => hasModifier(each, K.ExportKeyword)).flatMap(declaredNames);
  const isUsedElsewhere = (): boolean =>
    filesMentioning(
      program.getSourceFiles().filter((file) => file !== after && !isInstalled(file.fileName)),
      exported,
    ).length > 0;
  const changesType = ([old, current]: readonly [Routine, Routine]): boolean => {
    if (current.type) return false;
    const result = inferredResultOf(program, current);
    return result === undefined || result !== inferredResultOf(project.program, old);
  };
  if ((exported.length > 0 && isUsedElsewhere()) || routines.some(changesType)) return undefined;

  const code = [...routines.flat(), ...loose];
  const mayMatter = (name: string, call: Invocation): boolean =>
    code.some((each) => contains(each, call)) && !(project.reads.calls.has(name) && isStandard(programOf(call), call));
  const calls = [...factsOf(before).calls, ...factsOf(after).calls]
    .filter(([name, all]) => all.some((call) => mayMatter(name, call)))
    .map(([name]) => name);
  const texts = [before.text, after.text] as const;
  const names = loose.flatMap(declaredNames);
  return { code, calls, names, changesExports: exported.length > 0, texts, ...compareTexts(...texts) };
}

/** What decides which other files it loads, apart from its import statements. */
function loadsOf(file: ts.SourceFile): string {
  const { usedAsValue, lateImports } = factsOf(file);
  return JSON.stringify([[...usedAsValue].sort(), lateImports.map(({ text }) => text)]);
}

/** A call such as `map.get(key)` or `Promise.resolve()`, which only shares its name with a container's. */
function isStandard(program: ts.Program, { expression }: Invocation): boolean {
  const symbol = ts.isPropertyAccessExpression(expression)
    ? program.getTypeChecker().getSymbolAtLocation(expression)
    : undefined;
  return symbol?.declarations?.every((each) => program.isSourceFileDefaultLibrary(each.getSourceFile())) ?? false;
}

function compareTexts(before: string, after: string): Pick<Edit, 'head' | 'tail' | 'growth'> {
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  // New text may begin or end as its neighbour does, so both are cut back: to where they cannot overlap, and to whole lines.
  const headEnd = before.lastIndexOf('\n', Math.min(head, shorter - tail) - 1) + 1;
  const tailStart = before.indexOf('\n', before.length - Math.min(tail, shorter - head));
  return { head: headEnd, tail: tailStart < 0 ? 0 : before.length - tailStart, growth: after.length - before.length };
}
