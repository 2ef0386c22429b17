import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { parseSettings, type Settings } from '../analysis/settings';
import { SetupError } from '../analysis/setup-error';
import { cached } from '../project/collections';
import { isWithin } from '../project/paths';
import { type Answer, ANSWER_PIPE, type FileConfig, type FileConfigs, type Question } from './config-protocol';
import { findConfig, mayUsePlugin } from './find-config';
import type { FileSetup, SetupOf } from './setup';

/** A tsconfig, and the source files of its program. */
export interface Sources {
  readonly tsconfig: string;
  readonly files: readonly string[];
}

const TIME_LIMIT_MS = 120_000;

/** Reads the ESLint configs of all programs at once. Gives how each file is checked, by the path of its tsconfig. */
export function readSetups(programs: readonly Sources[], fallback: FileSetup): (tsconfig: string) => SetupOf {
  const relevant = new Map<string, boolean>();
  const folders = new Map<string, string>();
  const question: Question = {};
  for (const { tsconfig, files } of programs) {
    const config = findConfig(path.posix.dirname(tsconfig));
    if (config === undefined || !cached(relevant, config, () => mayUsePlugin(config))) continue;
    const folder = path.posix.dirname(config);
    folders.set(tsconfig, folder);
    question[folder] = [...new Set([...(question[folder] ?? []), ...files.filter((file) => isWithin(folder, file))])];
  }
  const configs = folders.size > 0 ? ask(question) : {};
  return (tsconfig) => {
    const folder = folders.get(tsconfig);
    return folder === undefined ? () => fallback : setupsUnder(folder, configs[folder] ?? {}, fallback);
  };
}

function ask(question: Question): FileConfigs {
  const { output, stderr, error } = spawnSync(process.execPath, [path.join(__dirname, 'config-reader.js')], {
    input: JSON.stringify(question),
    stdio: ['pipe', 'ignore', 'pipe', 'pipe'],
    encoding: 'utf8',
    maxBuffer: Infinity,
    timeout: TIME_LIMIT_MS,
  });
  const text = error ? undefined : output[ANSWER_PIPE];
  const answer: Answer = text
    ? (JSON.parse(text) as Answer)
    : { failedIn: Object.keys(question).join(', '), error: error?.message ?? (stderr || 'it ended the process.') };
  if ('configs' in answer) return answer.configs;
  throw new SetupError(`Cannot load the ESLint config in ${answer.failedIn}: ${answer.error}`);
}

/** `typical` is a file's config that uses the plugin. It stands in wherever another file's says nothing. */
function setupsUnder(folder: string, byFile: Record<string, FileConfig | undefined>, fallback: FileSetup): SetupOf {
  const all = Object.values(byFile).filter((config) => config !== undefined);
  const typical = all.find(namesRules) ?? all.find(({ settings }) => settings !== undefined);
  if (!typical) return () => fallback;
  const parsed = new Map<string, Settings>();
  const settingsOf = ({ settings }: FileConfig): Settings =>
    cached(parsed, JSON.stringify(settings ?? {}), () => parseSettings(settings, folder));
  return (fileName) => {
    // A library outside the config's folder is checked like the application that imports it.
    const own = isWithin(folder, fileName) ? byFile[fileName] : typical;
    // A file for which no rule is on is still counted, and need not cost an analysis under other settings.
    if (!own) return { ...typical, settings: settingsOf(typical), rules: {}, noInlineConfig: true };
    if (namesRules(typical) && !namesRules(own)) return { ...own, settings: settingsOf(typical) };
    return { ...own, settings: settingsOf(own), rules: namesRules(own) ? own.rules : fallback.rules };
  };
}

function namesRules({ rules }: FileConfig): boolean {
  return Object.keys(rules).length > 0;
}
