import { expect, it } from 'vitest';
import { lintProject, placeOf } from '../support/lint';
import { createProject } from '../support/project';

it('leaves unresolved imports and unknown names unverified, not broken', () => {
  const project = createProject({
    'main.ts': `import { Injectable, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Missing, MissingModule } from './not-written-yet';
@Injectable()
class Paper {}
@Injectable()
class Draft {
  constructor(
    readonly missing: Missing,
    readonly typo: Papr,
    readonly paper: Paper,
  ) {}
}
@Module({ imports: [MissingModule], providers: [Draft, Pap] })
class AppModule {}
void NestFactory.createApplicationContext(AppModule);
`,
  });
  const reports = lintProject(project, {
    rules: ['no-unregistered-injection', 'no-invalid-registration', 'no-unverified-injection'],
  });
  expect(reports.map(placeOf)).toEqual([9, 10, 11].map((line) => `main.ts:${line} no-unverified-injection`));
  expect(reports[1]?.message).toContain('the type `Papr` could not be resolved');
});
