import { SetupError } from '../analysis/setup-error';
import { sourcesOf } from '../project/contents';
import { relativeTo } from '../project/paths';
import { type AnalysedProgram, analyseProgram } from './analysed-program';
import { cautionsAbout } from './cautions';
import { readSetups } from './eslint-config';
import { programFactory } from './programs';
import { defaultSetup } from './setup';
import type { Workspace } from './workspace';

export interface Listener {
  readonly progress: (step: string) => void;
  /** Something that does not stop the run, but may make its result wrong. */
  readonly caution: (text: string) => void;
}

/** Hands each program that uses a container to `digest`, one at a time, so that only one analysis is in memory. */
export function analyseWorkspace<T>(
  workspace: Workspace,
  digest: (program: AnalysedProgram) => T,
  listener?: Listener,
): T[] {
  const { base, tsconfigs } = workspace;
  const create = programFactory();
  const pending = tsconfigs.map((tsconfig) => {
    listener?.progress(`Reading ${relativeTo(base, tsconfig.file)}`);
    const program = create(tsconfig);
    for (const caution of cautionsAbout(tsconfig, program, base)) listener?.caution(caution);
    return { tsconfig: tsconfig.file, program, files: sourcesOf(program).map(({ fileName }) => fileName) };
  });
  listener?.progress('Looking for an ESLint config');
  const setupsOf = readSetups(pending, defaultSetup(workspace));
  const results: T[] = [];
  // A program that stayed in the list would keep its analysis alive.
  for (let next = pending.shift(); next; next = pending.shift()) {
    const { tsconfig, program } = next;
    listener?.progress(`Checking ${relativeTo(base, tsconfig)}`);
    const analysed = analyseProgram(program, setupsOf(tsconfig));
    if (analysed.analyses.some(({ wirings }) => wirings.length > 0)) results.push(digest(analysed));
  }
  if (results.length > 0) return results;
  throw new SetupError(
    `No container found in ${workspace.name}: no file of ${namesOf(workspace)} imports a supported one. ` +
      "A container of your own is described in the ESLint config, under settings['di-verify'].containers.",
  );
}

function namesOf({ base, tsconfigs }: Workspace): string {
  const [first, ...others] = tsconfigs;
  return first && others.length === 0 ? relativeTo(base, first.file) : `its ${tsconfigs.length} tsconfigs`;
}
