import type { BuildOptions } from 'esbuild';

/** CommonJS, because `require` loads the compiler without the scan for named exports that `import` makes. */
export const BUNDLE_OPTIONS = {
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'cjs',
  target: 'node20.19',
  logLevel: 'warning',
} satisfies BuildOptions;
