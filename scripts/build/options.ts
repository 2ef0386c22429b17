import path from 'node:path';
import type { BuildOptions } from 'esbuild';

/** CommonJS, because `require` loads the compiler without the scan for named exports that `import` makes. */
export const BUNDLE_OPTIONS = {
  bundle: true,
  packages: 'external',
  alias: { typescript: path.join(__dirname, 'typescript.ts') },
  platform: 'node',
  format: 'cjs',
  target: 'node20.19',
  logLevel: 'warning',
} satisfies BuildOptions;
