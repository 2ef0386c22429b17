import { buildSync } from 'esbuild';
import fs from 'node:fs';
import path from 'node:path';
import { COMMONJS_FOOTER } from './entries';
import { hoistCompilerMembers } from './hoist';
import { BUNDLE_OPTIONS } from './options';

const root = path.resolve(__dirname, '../..');
const LAYOUT_LIBRARY = '@dagrejs/dagre';

/** Writes all that runs: the plugin, the command, and the files that those two find beside themselves. */
export function buildBundles(outdir: string): void {
  const common = { absWorkingDir: root, outdir };
  buildSync({
    ...BUNDLE_OPTIONS,
    ...common,
    entryPoints: ['src/index.ts'],
    external: ['./engine'],
    footer: { js: COMMONJS_FOOTER },
  });
  buildSync({
    ...BUNDLE_OPTIONS,
    ...common,
    entryPoints: {
      engine: 'scripts/build/lazy-engine.ts',
      'engine-code': 'src/engine.ts',
      cli: 'src/cli/main.ts',
      'config-reader': 'src/report/config-reader.ts',
    },
  });
  const engine = path.join(outdir, 'engine-code.js');
  fs.writeFileSync(engine, hoistCompilerMembers(fs.readFileSync(engine, 'utf8')));
  buildSync({
    ...common,
    entryPoints: ['main.ts', 'style.css'].map((name) => ({ in: `src/cli/graph/page/${name}`, out: 'graph-page' })),
    bundle: true,
    minify: true,
    target: 'es2023',
    legalComments: 'none',
    banner: { js: licenceOf(LAYOUT_LIBRARY) },
    logLevel: 'warning',
  });
}

/** The page carries a copy of the library, so it carries the library's licence too. */
function licenceOf(name: string): string {
  const folder = path.dirname(require.resolve(`${name}/package.json`));
  const text = fs.readFileSync(path.join(folder, 'LICENSE'), 'utf8').replaceAll('\r', '');
  return `/*! Includes ${name} and its graph library.\n\n${text}*/`;
}
