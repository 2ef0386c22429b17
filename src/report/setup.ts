import { parseSettings, type Settings } from '../analysis/settings';
import { severitiesOf } from '../configs/presets';
import { globMatcher } from '../project/globs';
import type { Workspace } from './workspace';

export interface RuleChoice {
  readonly severity: 'error' | 'warning';
  readonly options: readonly unknown[];
}

/** How one file is checked. */
export interface FileSetup {
  readonly settings: Settings;
  /** By name without a prefix. A rule that is off is null or left out. */
  readonly rules: Readonly<Record<string, RuleChoice | null>>;
  /** The name under which comments know the plugin. */
  readonly prefix: string;
  readonly noInlineConfig: boolean;
}

export type SetupOf = (fileName: string) => FileSetup;

export const PREFIX = 'di-verify';

/** The `recommended` preset with no settings. */
export function defaultSetup({ base, folder }: Workspace): FileSetup {
  const settings = parseSettings(undefined, base);
  // A project that is kept in a folder named `test` does not consist of tests.
  const liesAmongTests = globMatcher(settings.testFiles, base)(`${folder}/main.ts`);
  const rules = [...severitiesOf('recommended')].map(([name, severity]): [string, RuleChoice] => [
    name,
    { severity: severity === 'error' ? 'error' : 'warning', options: [] },
  ]);
  return {
    settings: liesAmongTests ? { ...settings, cwd: folder } : settings,
    rules: Object.fromEntries(rules),
    prefix: PREFIX,
    noInlineConfig: false,
  };
}
