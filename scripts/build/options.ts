import type { BuildOptions } from 'esbuild';
import path from 'node:path';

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
