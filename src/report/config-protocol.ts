// What the report and the process that reads ESLint configs say to one another, as JSON.
import type { RuleChoice } from './setup';

/** Source files, by the folder of the config that governs them. */
export type Question = Record<string, string[]>;

/** What a config says about the plugin for one file. */
export interface FileConfig {
  readonly prefix: string;
  /** `settings['di-verify']`, unchecked. */
  readonly settings: unknown;
  /** The plugin's rules that the config names. One that is off is null. */
  readonly rules: Record<string, RuleChoice | null>;
  readonly noInlineConfig: boolean;
}

/** By folder and then by file. A file that ESLint does not lint is left out. */
export type FileConfigs = Record<string, Record<string, FileConfig | undefined> | undefined>;

export type Answer = { readonly configs: FileConfigs } | { readonly failedIn: string; readonly error: string };

/** The answer has a pipe of its own, since a config may print. */
export const ANSWER_PIPE = 3;
