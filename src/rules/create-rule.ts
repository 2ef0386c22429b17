import type { TSESLint } from '@typescript-eslint/utils';
import { RuleCreator } from '@typescript-eslint/utils/eslint-utils';
import type { Context, RuleDefinition, RuleDocs } from './define-rule';
import { mayHaveFindings } from './gate';

const withDocs = RuleCreator<RuleDocs>((name) => `docs/rules/${name}.md`);

/** The ESLint rule for a definition. `report` comes from the engine, which is loaded at its first call. */
export function createRule(
  definition: RuleDefinition<unknown[]>,
  report: (ruleName: string, context: Context) => void,
): TSESLint.RuleModule<string, unknown[], RuleDocs> {
  const { name, meta, suggester } = definition;
  const create = (context: Context): TSESLint.RuleListener => {
    if (mayHaveFindings(context)) report(name, context);
    return {};
  };
  const rule = withDocs({
    name,
    meta: {
      ...meta,
      docs: { ...meta.docs, requiresTypeChecking: true },
      ...(suggester && { hasSuggestions: true, messages: { ...meta.messages, ...suggester.messages } }),
    },
    create,
  });
  // ESLint has applied the default options already. The creator's wrapper would clone them again for each file.
  return { ...rule, create };
}
