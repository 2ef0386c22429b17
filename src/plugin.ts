import type { TSESLint } from '@typescript-eslint/utils';
import { name, version } from '../package.json';
import { type Preset, severitiesOf } from './configs/presets';
import { reportFindings } from './engine';
import { RULES } from './rules';
import { createRule } from './rules/create-rule';

export const plugin = {
  meta: { name, version, namespace: 'di-verify' },
  rules: Object.fromEntries(RULES.map((rule) => [rule.name, createRule(rule, reportFindings)])),
  configs: {} as Record<Preset, TSESLint.FlatConfig.Config>,
};

for (const preset of ['recommended', 'strict'] as const) {
  plugin.configs[preset] = {
    name: `di-verify/${preset}`,
    files: ['**/*.ts', '**/*.tsx', '**/*.mts', '**/*.cts'],
    plugins: { 'di-verify': plugin },
    rules: Object.fromEntries([...severitiesOf(preset)].map(([rule, severity]) => [`di-verify/${rule}`, severity])),
  };
}
