import type * as Parser from '@typescript-eslint/parser';
import type * as ESLint from 'eslint';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type TypeScript from 'typescript';
import { cached } from '../../src/project/collections';

export const REPOSITORY = path.resolve(__dirname, '../..');
export const STACK_NAMES = ['current', 'previous'] as const;
export type StackName = (typeof STACK_NAMES)[number];

/** One installed set of real containers, with the compiler and the ESLint of their time. */
export class Stack {
  /** The real path of its `node_modules`. */
  readonly modules: string;
  readonly require: NodeJS.Require;

  constructor(readonly name: StackName) {
    this.modules = findModules(name);
    this.require = createRequire(path.join(this.modules, '../package.json'));
  }

  get ts() {
    return this.require('typescript') as typeof TypeScript;
  }

  get eslint() {
    return this.require('eslint') as typeof ESLint;
  }

  get parser() {
    return this.require('@typescript-eslint/parser') as typeof Parser;
  }
}

const stacks = new Map<StackName, Stack>();

export function openStack(name: StackName = 'current'): Stack {
  return cached(stacks, name, () => new Stack(name));
}

export function toStackName(word: string): StackName {
  const name = STACK_NAMES.find((candidate) => candidate === word);
  if (!name) throw new Error(`Unknown stack "${word}". The stacks are ${STACK_NAMES.join(' and ')}.`);
  return name;
}

function findModules(name: StackName): string {
  const current = fs.realpathSync(path.join(REPOSITORY, 'node_modules'));
  if (name === 'current') return current;
  // A git worktree that links another checkout's node_modules uses that checkout's other stacks too.
  const modules = path.join(current, '../tests/stacks', name, 'node_modules');
  if (!fs.existsSync(modules)) throw new Error(`The ${name} stack is not installed. Run: npm run install:${name}`);
  return fs.realpathSync(modules);
}
