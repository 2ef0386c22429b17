// Lets ESLint itself apply `eslint-disable` and other comments. It gets a syntax tree that holds nothing but the
// comments, and rules that repeat the analysis's findings, so no file is parsed or typed a second time.
import type * as eslint from 'eslint';
import { createRequire } from 'node:module';
import type ts from 'typescript';
import type { Analysis } from '../analysis/analyse';
import { relativeTo } from '../project/paths';
import { RULES } from '../rules';
import type { RuleDefinition } from '../rules/define-rule';
import { rangeOf } from '../rules/location';
import { locate, treeOfComments } from './comment-tree';
import { findingsIn, type RuleFinding, toProblem } from './findings';
import type { Problem } from './report';
import { ruleIdOf } from './rule-list';
import type { FileSetup } from './setup';

// Most runs do not need ESLint.
const load = createRequire(__filename);

/** An `eslint-disable` comment that names no rule, and so covers the plugin's too. */
const DISABLES_ALL = /eslint-disable(?!\S*[ \t]+[@\w])|eslint-disable\S*\*\//;

/** A file's problems as its comments leave them, and what ESLint finds wrong with the comments that name the plugin. */
export function applyComments(
  findings: readonly RuleFinding[],
  file: ts.SourceFile,
  analysis: Analysis,
  setup: FileSetup,
  base: string,
): Problem[] {
  const { text } = file;
  const mayApply = text.includes(`${setup.prefix}/`)
    ? /(\/\/|\/\*)\s*eslint[\s-]/.test(text)
    : findings.length > 0 && DISABLES_ALL.test(text);
  if (setup.noInlineConfig || !mayApply) return findings.map((finding) => toProblem(finding, base));
  const { messages, found } = lint(file, analysis, setup);
  return messages.flatMap((message) => {
    const finding = message.messageId === 'found' ? found[Number(message.message)] : undefined;
    if (finding) return toProblem({ ...finding, severity: message.severity === 2 ? 'error' : 'warning' }, base);
    return faultOfComment(message, file, setup.prefix, base) ?? [];
  });
}

/** The message of a rule is the index of its finding. */
function lint(
  file: ts.SourceFile,
  analysis: Analysis,
  { prefix, rules }: FileSetup,
): { messages: eslint.Linter.LintMessage[]; found: RuleFinding[] } {
  const found: RuleFinding[] = [];
  const repeat = (rule: RuleDefinition<unknown[]>): eslint.Rule.RuleModule => ({
    meta: { schema: rule.meta.schema as eslint.Rule.RuleMetaData['schema'], messages: { found: '{{index}}' } },
    create(context) {
      const choice = { severity: 'error', options: context.options } as const;
      for (const finding of findingsIn(analysis, file.fileName, { [rule.name]: choice })) {
        const data = { index: String(found.push(finding) - 1) };
        context.report({ messageId: 'found', data, loc: locate(file, ...rangeOf(finding.place)).loc });
      }
      return {};
    },
  });
  const entries = Object.entries(rules).map(([name, choice]): [string, eslint.Linter.RuleEntry] => [
    `${prefix}/${name}`,
    choice ? [choice.severity === 'error' ? 2 : 1, ...choice.options] : 0,
  ]);
  const messages = new (load('eslint') as typeof eslint).Linter().verify(file.text, {
    languageOptions: { parser: { parse: () => treeOfComments(file) } },
    plugins: { [prefix]: { rules: Object.fromEntries(RULES.map((rule) => [rule.name, repeat(rule)])) } },
    rules: Object.fromEntries(entries),
  });
  const fatal = messages.find((message) => message.fatal && message.message.startsWith('Parsing error'));
  if (fatal) throw new Error(`Cannot read the comments of ${file.fileName}: ${fatal.message}`);
  return { messages, found };
}

/** Undefined for what concerns other plugins, whose rules are not loaded here. */
function faultOfComment(
  { ruleId, fatal, message, line, column, endLine = line, endColumn = column }: eslint.Linter.LintMessage,
  file: ts.SourceFile,
  prefix: string,
  base: string,
): Problem | undefined {
  // ESLint names no rule for a comment that it cannot parse.
  const comment = fatal
    ? file.text.slice(file.getPositionOfLineAndCharacter(line - 1, column - 1)).split('*/', 1)[0]
    : '';
  const id = (ruleId ?? comment)?.match(/[@\w/-]+/g)?.find((word) => word.startsWith(`${prefix}/`));
  if (id === undefined) return undefined;
  return {
    file: relativeTo(base, file.fileName),
    line,
    column,
    endLine,
    endColumn,
    rule: ruleIdOf({ name: id.slice(prefix.length + 1) }),
    severity: 'error',
    message: message.replace(/\s+/g, ' ').trim(),
  };
}
