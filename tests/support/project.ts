import fs from 'node:fs';
import path from 'node:path';
import { scratchFolder } from './scratch';
import { openStack, type Stack } from './stack';

/** File contents by path relative to the project's folder. */
export type Files = Readonly<Record<string, string>>;

/** A project on disk whose imports resolve to a stack's packages. */
export interface Project {
  readonly dir: string;
  readonly stack: Stack;
}

export const COMPILER_OPTIONS = {
  target: 'es2022',
  module: 'nodenext',
  strict: true,
  strictPropertyInitialization: false,
  useDefineForClassFields: false,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  skipLibCheck: true,
  types: ['node'],
};

const DEFAULT_FILES: Files = {
  'package.json': '{ "private": true }\n',
  'tsconfig.json': `${JSON.stringify({ compilerOptions: COMPILER_OPTIONS }, null, 2)}\n`,
};

/** Writes the files as a project, adding a `package.json` and a `tsconfig.json` unless they are among them. */
export function createProject(files: Files, stack = openStack(), dir = scratchFolder(stack)): Project {
  writeFiles(dir, { ...DEFAULT_FILES, ...files });
  return { dir, stack };
}

export function writeFiles(dir: string, files: Files): void {
  for (const [name, text] of Object.entries(files)) {
    const file = path.join(dir, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
  }
}
