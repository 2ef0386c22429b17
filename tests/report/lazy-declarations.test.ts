import { expect, test } from 'vitest';
import { programFactory } from '../../src/report/programs';
import { findTsconfigs } from '../../src/report/tsconfigs';
import { loadCases } from '../support/cases';
import { createProgram } from '../support/program';
import { createProject } from '../support/project';
import { commandFindings } from './command-findings';

const byContainer = new Map(
  loadCases()
    .filter(({ stacks, markers }) => stacks.includes('current') && markers.length > 0)
    .map((testCase) => [testCase.id.split('/').slice(0, -1).join('/'), testCase]),
);

// The last broken case of each folder.
test.for([...byContainer.values()])(
  'declarations that are parsed on demand change nothing in $id',
  ({ files, settings }) => {
    const project = createProject(files);
    const [lazy] = findTsconfigs(project.dir, '.').map(programFactory());
    const expected = commandFindings(createProgram(project), project.dir, settings);
    expect(lazy && commandFindings(lazy, project.dir, settings)).toEqual(expected);
  },
);
