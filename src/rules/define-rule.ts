import type { TSESLint } from '@typescript-eslint/utils';
import type { Analysis } from '../analysis/analyse';
import type { Finding } from '../checks/finding';
import type { Suggester } from './suggestions/suggestion';

export type Context = Readonly<TSESLint.RuleContext<string, unknown[]>>;

export interface RuleDocs {
  description: string;
  /** Its severity in the `recommended` preset. A rule without one is a warning in `strict` only. */
  recommended?: 'error' | 'warn';
  requiresTypeChecking: true;
}

/** All that a rule is: its metadata, and which of the analysis's findings it shows in a file. */
export interface RuleDefinition<Options extends unknown[] = [], Id extends string = string> {
  readonly name: string;
  readonly meta: Omit<TSESLint.RuleMetaData<Id, RuleDocs, Options>, 'docs'> & {
    docs: Omit<RuleDocs, 'requiresTypeChecking'>;
  };
  readonly suggester?: Suggester;
  findingsIn(analysis: Analysis, fileName: string, options: Options): readonly Finding<Id>[];
}

export function defineRule<Id extends string, Options extends unknown[] = []>(
  definition: RuleDefinition<Options, Id>,
): RuleDefinition<Options, Id> {
  return definition;
}
