import type { TSESLint } from '@typescript-eslint/utils';
import { RuleCreator } from '@typescript-eslint/utils/eslint-utils';
import type { RuleDefinition, RuleDocs } from './define-rule';
import { openFile, type Context } from './linted-file';
import { rangeOf } from './location';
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
  const { name, suggester } = definition;
  const { options, sourceCode } = context;
  const file = openFile(context);
  const key = file?.baseline ? name + JSON.stringify(options) : name;
  if (!file || file.baseline?.isSilent(key)) return;
  const analysis = file.analysis();
  const findings = definition.findingsIn(analysis, file.source.fileName, options);
  if (findings.length === 0) file.baseline?.addSilent(key, analysis, file.source);
  for (const finding of findings) {
    const { messageId, data, place } = finding;
    const suggestion = suggester?.suggest(finding, analysis);
    const [start, end] = rangeOf(place, sourceCode.text);
    context.report({
      messageId,
      data,
      loc: { start: sourceCode.getLocFromIndex(start), end: sourceCode.getLocFromIndex(end) },
      suggest: suggestion ? toFixes(suggestion, place.getSourceFile().text, sourceCode.text) : [],
    });
  }
}

function toFixes(
  { messageId, data, edits }: Suggestion,
  programText: string,
  lintedText: string,
): TSESLint.SuggestionReportDescriptor<string>[] {
  // ESLint drops a byte-order mark that a program may keep. Any other difference would put the edits in wrong places.
  const shift = programText.length - lintedText.length;
  if (programText.replace(/^\uFEFF/, '') !== lintedText) return [];
  const fix = (): TSESLint.RuleFix[] =>
    edits.map(({ start, end, text }) => ({ range: [start - shift, end - shift], text }));
  return [{ messageId, data, fix }];
}
