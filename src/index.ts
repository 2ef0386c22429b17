// The public API. The build turns whatever this file exports into the CommonJS and ES module entries and their types.
import type { Linter, Rule } from 'eslint';
import { plugin } from './plugin';

export { verify } from './engine';
export type { Position, Problem, Report, UnverifiedSite, VerifiedSite, VerifyOptions } from './report/report';

/** The plugin in ESLint's own types, which `defineConfig` and `tseslint.config` both accept. */
export interface Plugin {
  meta: { name: string; version: string };
  rules: Record<string, Rule.RuleModule>;
  configs: Record<'recommended' | 'strict', Linter.Config>;
}

// typescript-eslint types a rule's context more narrowly than ESLint does, though it is the same object.
export default plugin as unknown as Plugin;
