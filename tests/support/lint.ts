import type { Linter } from 'eslint';
import path from 'node:path';
import type ts from 'typescript';
import { loadPlugin } from './plugin';
import { createProgram } from './program';
import type { Project } from './project';

const PREFIX = 'di-verify/';

export interface LintOptions {
  /** Rule names without the prefix, or entries by name where a rule takes options. By default, those of `recommended`. */
  readonly rules?: readonly string[] | Readonly<Record<string, Linter.RuleEntry>>;
  /** ESLint's `settings`, so the plugin's are under `di-verify`. */
  readonly settings?: Record<string, unknown>;
  /** The project's program, where it is made already. */
  readonly program?: ts.Program;
}

export interface Report extends Linter.LintMessage {
  /** Relative to the project, with forward slashes. */
  readonly file: string;
  /** Without the prefix. `syntax` where the file did not parse. */
  readonly rule: string;
}

/** Lints each of the project's TypeScript files with its stack's ESLint. */
export function lintProject(project: Project, options: LintOptions = {}): Report[] {
  const { rules, settings = {}, program = createProgram(project) } = options;
  const { dir, stack } = project;
  const plugin = loadPlugin(stack);
  const linter = new stack.eslint.Linter({ cwd: dir });
  const config: Linter.Config = {
    files: ['**/*.{ts,tsx,mts,cts}'],
    languageOptions: { parser: stack.parser, parserOptions: { programs: [program] } },
    plugins: { 'di-verify': plugin },
    rules: rules ? withPrefix(rules) : plugin.configs.recommended.rules,
    settings,
  };
  return program.getRootFileNames().flatMap((name) => {
    const source = program.getSourceFile(name);
    if (!source || source.isDeclarationFile || !/\.[cm]?tsx?$/.test(name)) return [];
    return toReports(dir, name, linter.verify(source.text, config, name));
  });
}

/** ESLint's messages for one file of the project in `dir`. */
export function toReports(dir: string, fileName: string, messages: readonly Linter.LintMessage[]): Report[] {
  const file = path.relative(dir, fileName).replaceAll(path.sep, '/');
  return messages.map((message) => ({ ...message, file, rule: message.ruleId?.replace(PREFIX, '') ?? 'syntax' }));
}

/** A report's place in the form `orders.service.ts:7 no-unregistered-injection`. */
export function placeOf({ file, line, rule }: Pick<Report, 'file' | 'line' | 'rule'>): string {
  return `${file}:${line} ${rule}`;
}

function withPrefix(rules: NonNullable<LintOptions['rules']>): Linter.RulesRecord {
  if (Symbol.iterator in rules) return Object.fromEntries(rules.map((rule) => [PREFIX + rule, 'error']));
  return Object.fromEntries(Object.entries(rules).map(([rule, entry]) => [PREFIX + rule, entry]));
}
