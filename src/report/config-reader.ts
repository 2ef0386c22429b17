// A process of its own: ESLint loads configs asynchronously, and `verify` is synchronous. It lints nothing.
import type * as eslint from 'eslint';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { name as packageName } from '../../package.json';
import { type Answer, ANSWER_PIPE, type FileConfig, type FileConfigs, type Question } from './config-protocol';
import type { RuleChoice } from './setup';

type Entry = [eslint.Linter.Severity, ...unknown[]];

/** A config as ESLint calculates it, with every rule entry in one form. */
interface Calculated extends Omit<eslint.Linter.Config, 'rules'> {
  readonly rules?: Record<string, Entry>;
}

/** The project's own ESLint, or else the one beside this package. */
function eslintFor(folder: string): typeof eslint {
  const require = createRequire(__filename);
  return require(require.resolve('eslint', { paths: [folder, __dirname] })) as typeof eslint;
}

/** A config may register the plugin under several names. A rule then has its highest severity under any of them. */
function toFileConfig({ plugins = {}, rules = {}, settings, linterOptions }: Calculated): FileConfig {
  const rulesUnder = (name: string): [string, Entry][] =>
    Object.entries(rules)
      .filter(([id]) => id.startsWith(`${name}/`))
      .map(([id, entry]) => [id.slice(name.length + 1), entry]);
  const [prefix = 'di-verify', ...otherNames] = Object.keys(plugins)
    .filter((name) => plugins[name]?.meta?.name === packageName)
    .sort((a, b) => rulesUnder(b).length - rulesUnder(a).length);
  const choices = [prefix, ...otherNames]
    .flatMap(rulesUnder)
    .sort(([, [a]], [, [b]]) => a - b)
    .map(([name, [level, ...options]]): [string, RuleChoice | null] => [
      name,
      level === 0 ? null : { severity: level === 2 ? 'error' : 'warning', options },
    ]);
  return {
    prefix,
    settings: settings?.['di-verify'],
    rules: Object.fromEntries(choices),
    noInlineConfig: linterOptions?.noInlineConfig ?? false,
  };
}

async function readFolder(folder: string, files: readonly string[]): Promise<Record<string, FileConfig>> {
  process.chdir(folder);
  const linter = new (eslintFor(folder).ESLint)({ cwd: path.resolve(folder) });
  const configs: Record<string, FileConfig> = {};
  for (const file of files) {
    const calculated = (await linter.calculateConfigForFile(file)) as Calculated | undefined;
    if (calculated) configs[file] = toFileConfig(calculated);
  }
  return configs;
}

async function answer(question: Question): Promise<Answer> {
  const configs: FileConfigs = {};
  for (const [folder, files] of Object.entries(question)) {
    try {
      configs[folder] = await readFolder(folder, files);
    } catch (error) {
      return { failedIn: folder, error: error instanceof Error ? error.message : String(error) };
    }
  }
  return { configs };
}

void answer(JSON.parse(fs.readFileSync(0, 'utf8')) as Question).then((result) => {
  fs.writeFileSync(ANSWER_PIPE, JSON.stringify(result));
  // A config may have left a timer or a worker running.
  process.exit();
});
