// Lints the examples on each rule's page. CONTRIBUTING.md says how to write one.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { compilerErrors } from '../support/boot';
import { parseMarkedFiles } from '../support/cases';
import { ALWAYS_JUDGED, compareWithMarkers } from '../support/judge';
import { lintProject } from '../support/lint';
import { loadPlugin } from '../support/plugin';
import { createProject } from '../support/project';
import { REPOSITORY } from '../support/stack';

function examplesOf(rule: string) {
  const text = fs.readFileSync(path.join(REPOSITORY, 'docs/rules', `${rule}.md`), 'utf8');
  return [...text.matchAll(/^```(?:ts|typescript)\b(.*)\r?\n([^]*?)^```/gm)].map((match) => ({
    label: match[1]?.trim(),
    line: text.slice(0, match.index).split('\n').length,
    ...parseMarkedFiles(match[2] ?? ''),
  }));
}

describe.each(Object.keys(loadPlugin().rules))('docs/rules/%s.md', (rule) => {
  const examples = examplesOf(rule);

  test('has incorrect and correct examples, and no TypeScript block without a label', () => {
    expect(new Set(examples.map(({ label }) => label))).toEqual(new Set(['incorrect', 'correct']));
  });

  test.for(examples)('$label example on line $line', ({ label, headers, files, markers }) => {
    const project = createProject(files);
    // Code that does not compile is left unverified, so it would pass as correct whatever it said.
    expect(compilerErrors(project)).toBe('');

    const options: unknown[] = JSON.parse(headers.options ?? '[]');
    const reports = lintProject(project, {
      rules: {
        ...Object.fromEntries([...ALWAYS_JUDGED].map((name) => [name, 'error'])),
        [rule]: ['error', ...options],
      },
      settings: JSON.parse(headers.settings ?? '{}'),
    });
    expect(compareWithMarkers(reports, markers)).toEqual([]);
    if (label === 'correct') expect(reports).toEqual([]);
    else expect(reports.map((report) => report.rule)).toContain(rule);
  });
});
