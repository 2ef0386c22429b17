// The Angular that the cases boot in has no `injectAsync`, so it is only declared here.
import { expect, test } from 'vitest';
import { lintProject } from '../support/lint';
import { createProject } from '../support/project';

const files = {
  'angular.d.ts': `import '@angular/core';
declare module '@angular/core' {
  export function injectAsync(loader: () => Promise<unknown>): () => Promise<unknown>;
}`,
  'tools.ts': `import { inject, Injectable } from '@angular/core';
@Injectable() export class Ink {}
@Injectable() export class Nib {}
@Injectable({ providedIn: 'root' }) export default class Pen { ink = inject(Ink); }`,
  'main.ts': `import { Component, injectAsync } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { Nib } from './tools';
@Component({ selector: 'app-root', template: '', providers: [Nib] })
class App {
  pen = injectAsync(() => import('./tools'));
  nib: () => Promise<unknown> = injectAsync(() => import('./tools').then((tools) => tools.Nib));
  ink = injectAsync(async () => (await import('./tools')).Ink);
  ngOnInit() { injectAsync(() => import('./tools')); }
}
void bootstrapApplication(App);`,
};

test('`injectAsync` needs a context, and asks that for the token that it loads', () => {
  const reports = lintProject(createProject(files)).map(({ file, line, rule }) => `${file}:${line} ${rule}`);
  expect(reports.sort()).toEqual([
    'main.ts:8 no-unregistered-injection',
    'main.ts:9 no-method-injection',
    'tools.ts:4 no-unregistered-injection',
  ]);
});
