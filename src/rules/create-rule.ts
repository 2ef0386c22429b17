import type { TSESLint, TSESTree } from '@typescript-eslint/utils';
import { RuleCreator } from '@typescript-eslint/utils/eslint-utils';
import type { Analysis } from '../analysis/analyse';
import type { RuleDefinition, RuleDocs } from './define-rule';
import { type Context, openFile } from './linted-file';
import { carriedOver, type Report, reportsIn } from './reports';
import type { Suggestion } from './suggestions/suggestion';

const withDocs = RuleCreator<RuleDocs>((name) => `docs/rules/${name}.md`);

export function createRule(definition: RuleDefinition<unknown[]>): TSESLint.RuleModule<string, unknown[], RuleDocs> {
  const { name, meta, suggester } = definition;
  const create = (context: Context): TSESLint.RuleListener => {
    reportFindings(definition, context);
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

function reportFindings(definition: RuleDefinition<unknown[]>, context: Context): void {
  const file = openFile(context);
  if (!file) return;
  const { options, sourceCode } = context;
  const { fileName, text } = file.source;
  const reportsOf = (analysis: Analysis): Report[] => reportsIn(analysis, fileName, definition, options);
  const earlier = file.earlier();
  const reports = (earlier && carriedOver(earlier, reportsOf(earlier.analysis))) ?? reportsOf(file.analysis());
  // ESLint drops a byte-order mark that a program may keep.
  const shift = text.startsWith('\uFEFF') ? 1 : 0;
  const locate = (offset: number): TSESTree.Position =>
    sourceCode.getLocFromIndex(Math.max(0, Math.min(offset - shift, sourceCode.text.length)));
  for (const { finding, range, suggestion } of reports) {
    // Any other difference between the texts would put the edits in wrong places.
    const canSuggest = suggestion && text.slice(shift) === sourceCode.text;
    context.report({
      messageId: finding.messageId,
      data: finding.data,
      loc: { start: locate(range[0]), end: locate(range[1]) },
      suggest: canSuggest ? [toDescriptor(suggestion, shift)] : [],
    });
  }
}

function toDescriptor(
  { messageId, data, edits }: Suggestion,
  shift: number,
): TSESLint.SuggestionReportDescriptor<string> {
  const fix = (): TSESLint.RuleFix[] =>
    edits.map(({ start, end, text }) => ({ range: [start - shift, end - shift], text }));
  return { messageId, data, fix };
}
