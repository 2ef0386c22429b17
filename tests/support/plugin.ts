import { buildSync } from 'esbuild';
import path from 'node:path';
import { BUNDLE_OPTIONS } from '../../scripts/build/options';
import type * as Api from '../../src/index';
import { cached } from '../../src/project/collections';
import { scratchFolder } from './scratch';
import { openStack, REPOSITORY, type Stack } from './stack';

const plugins = new Map<Stack, typeof Api.default>();

/** Bundles the source as it is now and loads it beside the stack, so that it gets the stack's compiler and ESLint. */
export function loadPlugin(stack = openStack()): typeof Api.default {
  return cached(plugins, stack, () => (stack.require(bundle('src/index.ts', stack)) as typeof Api).default);
}

/** Bundles one entry of the repository into a scratch folder, and gives the path of a file that Node can run. */
export function bundle(entry: string, stack = openStack()): string {
  const outfile = path.join(scratchFolder(stack), 'bundle.cjs');
  buildSync({ ...BUNDLE_OPTIONS, entryPoints: [path.join(REPOSITORY, entry)], outfile, sourcemap: true });
  return outfile;
}
