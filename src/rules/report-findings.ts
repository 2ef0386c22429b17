import type { TSESLint, TSESTree } from '@typescript-eslint/utils';
import { RULES } from '.';
import type { Context } from './define-rule';
import { openFile } from './linted-file';
import { carriedOver, type Report, reportsIn } from './reports';
import type { Suggestion } from './suggestions/suggestion';

const BY_NAME = new Map(RULES.map((rule) => [rule.name, rule]));

/** Hands ESLint what one rule finds in the file being linted. It takes a name, since this bundle has its own `RULES`. */
export function reportFindings(ruleName: string, context: Context): void {
  const definition = BY_NAME.get(ruleName);
  const file = openFile(context);
  if (!file || !definition) return;
  const { options } = context;
  const { fileName } = file.source;
  const earlier = file.earlier();
  const reports =
    (earlier && carriedOver(earlier, reportsIn(earlier.analysis, fileName, definition, options))) ??
    reportsIn(file.analysis(), fileName, definition, options);
  if (reports.length > 0) handOver(context, file.source.text, reports);
}

function handOver(context: Context, text: string, reports: readonly Report[]): void {
  const { sourceCode } = context;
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
