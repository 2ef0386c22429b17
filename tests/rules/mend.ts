import { expect } from 'vitest';
import { bootProject } from '../support/boot';
import { type LintOptions, lintProject, type Report } from '../support/lint';
import { COMPILER_OPTIONS, createProject, type Files, type Project, writeFiles } from '../support/project';

export interface Mended {
  readonly project: Project;
  /** What the editor shows for the suggestion. */
  readonly label: string;
  /** The edited file. */
  readonly text: string;
}

/** Applies the one suggestion that a project gets, as an editor would. */
export function mend(files: Files, options?: LintOptions): Mended {
  const project = createProject(files);
  const offers = lintProject(project, options).flatMap(({ file, suggestions = [] }) =>
    suggestions.map((suggestion) => ({ file, ...suggestion })),
  );
  const [offer] = offers;
  if (!offer || offers.length > 1) throw new Error(`Expected one suggestion, but got ${String(offers.length)}.`);
  const { file, desc, fix } = offer;
  const before = files[file] ?? '';
  // ESLint counts from after a byte-order mark.
  const [start, end] = fix.range.map((offset) => offset + (before.startsWith('\uFEFF') ? 1 : 0));
  const text = before.slice(0, start) + fix.text + before.slice(end);
  writeFiles(project.dir, { [file]: text });
  return { project, label: desc, text };
}

/** The project lints clean with `recommended`, compiles, and boots in the real container. */
export function expectWorks(project: Project): void {
  expect(lintProject(project).map(({ message }) => message)).toEqual([]);
  expect(bootProject(project)).toMatchObject({ outcome: 'ok' });
}

/** The project's reports, of which there have to be some, come with no suggestion. */
export function expectNoSuggestion(files: Files, options?: LintOptions): Report[] {
  const reports = lintProject(createProject(files), options);
  expect(reports).not.toEqual([]);
  expect(reports.flatMap(({ suggestions = [] }) => suggestions)).toEqual([]);
  return reports;
}

/** The default tsconfig with further compiler options, as a project's file. */
export function tsconfig(options: object = {}, name = 'tsconfig.json'): Files {
  return { [name]: JSON.stringify({ compilerOptions: { ...COMPILER_OPTIONS, ...options } }) };
}

/** A `main.ts` that starts `AppModule`. `check` is a statement that can use `app` and `assert`. */
export function nestMain(check = '', imports = '', from = './app.module'): string {
  return `import assert from 'node:assert/strict';
import { NestFactory } from '@nestjs/core';
import { AppModule } from '${from}';
${imports}
void NestFactory.createApplicationContext(AppModule).then(async (app) => {
  ${check}
  await app.close();
});
`;
}
