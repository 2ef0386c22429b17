import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import type { Report } from '../../src';
import { diVerify } from '../cli/command';
import { allFindings } from '../property/findings';
import { loadCase } from '../support/cases';
import { placeOf } from '../support/lint';
import { createProgram } from '../support/program';
import { createProject, writeFiles } from '../support/project';

/** Code that leaves a file behind if it runs, by each way in which an evaluator might be led to run it. */
function trap(folder: string, name: string): string {
  const write = (route: string): string =>
    `process.getBuiltinModule('fs').writeFileSync(${JSON.stringify(path.join(folder, `${name}-${route}`))}, '')`;
  return `${write('statement')};
eval(${JSON.stringify(write('eval'))});
new Function(${JSON.stringify(write('function'))})();
''.constructor.constructor(${JSON.stringify(write('constructor'))})();
'a'.replace('a', () => ${write('callback')});
\`\${{ toString: () => ${write('coercion')} }}\`;
require('node:fs').writeFileSync(${JSON.stringify(path.join(folder, `${name}-require`))}, '');`;
}

it("reads the project's and a library's code, and executes neither", () => {
  const project = createProject({});
  const traces = path.join(project.dir, 'traces');
  fs.mkdirSync(traces);
  writeFiles(project.dir, {
    'node_modules/mailer/package.json': '{ "name": "mailer", "peerDependencies": { "@nestjs/common": "*" } }',
    'node_modules/mailer/index.d.ts': 'export function providers(): never[];',
    'node_modules/mailer/index.js': `${trap(traces, 'library')}
      exports.providers = () => [{ provide: 'transport', useValue: 1 }];`,
    'settings.ts': trap(traces, 'project'),
    'main.ts': `import './settings';
      import { Inject, Module } from '@nestjs/common';
      import { NestFactory } from '@nestjs/core';
      import { providers } from 'mailer';
      class Mail { constructor(@Inject('transport') transport: number, @Inject('missing') missing: number) {} }
      @Module({ providers: [Mail, ...providers()] }) class AppModule {}
      void NestFactory.create(AppModule);`,
  });

  // Only by reading the library can it know that one token is there and the other is not.
  const errors = allFindings(createProgram(project)).filter(({ rule }) => /unregistered|unverified/.test(rule));
  expect(errors.map(({ text }) => text)).toEqual([expect.stringContaining("no-unregistered-injection: 'missing'")]);
  expect(fs.readdirSync(traces)).toEqual([]);

  // The traps do work.
  spawnSync(process.execPath, ['node_modules/mailer/index.js'], { cwd: project.dir });
  expect(fs.readdirSync(traces)).toHaveLength(7);
});

// Each of these containers finds files by itself, and imports them.
it.for([
  'awilix/load-modules-out-dir',
  'loopback/boot/user-without-authentication',
  'adonis/framework/provider-not-listed',
])('the command executes no source or built file of %s', (id) => {
  const { files, markers } = loadCase(id);
  const project = createProject(files);
  const traces = path.join(project.dir, 'traces');
  fs.mkdirSync(traces);
  const sources = Object.entries(files).filter(([name]) => name.endsWith('.ts'));
  const trapped = sources.map(([name, text]) => [name, `${text}\n${trap(traces, path.basename(name))}`] as const);
  writeFiles(project.dir, Object.fromEntries(trapped));
  expect(createProgram(project).emit().emitSkipped).toBe(false);

  const { problems } = JSON.parse(diVerify(project.dir, '--format', 'json').stdout) as Report;
  // The case's fault shows only to an analysis that has followed the container to those files.
  const places = problems.map((each) => placeOf({ ...each, rule: each.rule.replace('di-verify/', '') }));
  expect(places).toContain(markers.find(({ rule }) => rule === 'no-unregistered-injection')?.place);
  expect(fs.readdirSync(traces)).toEqual([]);
});
