import { expect, test } from 'vitest';
import { commandFindings, spell } from '../report/command-findings';
import { loadCases } from '../support/cases';
import { judgeReports } from '../support/judge';
import { lintProject } from '../support/lint';
import { loadPlugin } from '../support/plugin';
import { createProgram } from '../support/program';
import { createProject } from '../support/project';

// The rules must report the marked lines, and the command must report what the rules do.
for (const testCase of loadCases().filter(({ stacks }) => stacks.includes('current'))) {
  test(testCase.id, () => {
    const { files, settings } = testCase;
    const project = createProject(files);
    const program = createProgram(project);
    const reports = lintProject(project, { rules: Object.keys(loadPlugin().rules), settings, program });
    expect(judgeReports(testCase, reports).faults).toEqual([]);
    expect(commandFindings(program, project.dir, settings)).toEqual(spell(reports));
  });
}
