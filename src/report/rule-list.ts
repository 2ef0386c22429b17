import { RULES } from '../rules';
import { noUnverifiedInjection } from '../rules/no-unverified-injection';
import { PREFIX } from './setup';

export const UNVERIFIED_RULE = `${PREFIX}/${noUnverifiedInjection.name}`;

/** The rule of each id that a problem can have, in one sentence. */
export const RULE_DESCRIPTIONS: ReadonlyMap<string, string> = new Map(
  RULES.map(({ name, meta }) => [`${PREFIX}/${name}`, meta.docs.description]),
);
