import { RULES } from '../rules';
import { noUnverifiedInjection } from '../rules/no-unverified-injection';
import { PREFIX } from './setup';

/** A rule's id in the report, whatever name a config gives the plugin. */
export function ruleIdOf({ name }: { readonly name: string }): string {
  return `${PREFIX}/${name}`;
}

export const UNVERIFIED_RULE = ruleIdOf(noUnverifiedInjection);

/** Each rule in one sentence, by its id. */
export const RULE_DESCRIPTIONS: ReadonlyMap<string, string> = new Map(
  RULES.map((rule) => [ruleIdOf(rule), rule.meta.docs.description]),
);
