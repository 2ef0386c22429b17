import { expect, test } from 'vitest';
import { lintProject } from '../support/lint';
import { createProject } from '../support/project';

test('an optional lookup past the budget of comparisons is unverified', () => {
  const source = [
    "import { Container } from 'inversify';",
    'const shelf = new Container();',
    "for (let n = 0; n < 900; n++) shelf.bind('row').toConstantValue(n);",
    'export function count() {',
    ...Array.from({ length: 400 }, () => "shelf.getAll('row', { optional: true });"),
    '}',
    "shelf.getAll('row');",
  ];
  const reports = lintProject(createProject({ 'main.ts': source.join('\n') }), { rules: ['no-unverified-injection'] });
  expect(reports.find(({ line }) => line === 404)?.message).toContain('too many registrations');
});
