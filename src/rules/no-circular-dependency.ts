import { findCycles } from '../checks/circular';
import { defineRule } from './define-rule';

export const noCircularDependency = defineRule({
  name: 'no-circular-dependency',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow dependency cycles that the container cannot build', recommended: 'error' },
    messages: { circular: 'Circular dependency: {{path}}.' },
    schema: [],
  },
  findingsIn: (analysis, fileName) => analysis.findingsIn(fileName, findCycles),
});
