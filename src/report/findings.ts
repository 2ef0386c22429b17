import type { Analysis } from '../analysis/analyse';
import type { Finding } from '../checks/finding';
import type { Place } from '../graph/graph';
import { RULES } from '../rules';
import type { RuleDefinition } from '../rules/define-rule';
import { spanOf } from './positions';
import type { Problem } from './report';
import { ruleIdOf } from './rule-list';
import type { FileSetup, RuleChoice } from './setup';

export interface RuleFinding {
  readonly rule: RuleDefinition<unknown[]>;
  readonly severity: RuleChoice['severity'];
  readonly message: string;
  readonly place: Place;
}

/** What the rules that are on report in a file, before any comment disables them. */
export function findingsIn(analysis: Analysis, fileName: string, rules: FileSetup['rules']): RuleFinding[] {
  return RULES.flatMap((rule) => {
    const choice = rules[rule.name];
    if (!choice) return [];
    return rule.findingsIn(analysis, fileName, optionsOf(rule, choice)).map((finding) => ({
      rule,
      severity: choice.severity,
      message: messageOf(rule, finding),
      place: finding.place,
    }));
  });
}

export function toProblem({ rule, severity, message, place }: RuleFinding, base: string): Problem {
  return { ...spanOf(place, base), rule: ruleIdOf(rule), severity, message };
}

function optionsOf({ meta }: RuleDefinition<unknown[]>, { options }: RuleChoice): unknown[] {
  return (meta.defaultOptions ?? []).map((defaults, index) => ({
    ...(defaults as object),
    ...(options[index] as object | undefined),
  }));
}

function messageOf({ meta }: RuleDefinition<unknown[]>, { messageId, data }: Finding): string {
  const template = meta.messages[messageId] ?? messageId;
  return template.replace(/\{\{\s*(\w+)\s*\}\}/g, (whole, name: string) => data[name] ?? whole);
}
