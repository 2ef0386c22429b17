// Builds dist/: the plugin, the command, and the types of what src/index.ts exports.
import fs from 'node:fs';
import path from 'node:path';
import { buildBundles } from './bundles';
import { declare } from './declarations';
import { entryFiles } from './entries';

const root = path.resolve(__dirname, '../..');
const entry = path.join(root, 'src/index.ts');
const dist = path.join(root, 'dist');

function write(name: string, text: string): void {
  const file = path.join(dist, name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

fs.rmSync(dist, { recursive: true, force: true });
buildBundles(dist);

const declarations = declare(entry, path.join(root, 'tsconfig.json'));
for (const [name, text] of declarations.files) write(path.join('types', name), text);
for (const [name, lines] of Object.entries(entryFiles(declarations))) write(name, `${lines.join('\n')}\n`);
