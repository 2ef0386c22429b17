import { RULES } from '../rules';

export type Preset = 'recommended' | 'strict';

/** Each rule's severity in a preset, by its name without the prefix. A rule that is off is left out. */
export function severitiesOf(preset: Preset): Map<string, 'error' | 'warn'> {
  const entries = RULES.flatMap(({ name, meta }) => {
    const severity = meta.docs.recommended ?? (preset === 'strict' ? 'warn' : undefined);
    return severity ? [[name, severity] as const] : [];
  });
  return new Map(entries);
}
