// A project as people really keep one, with everything awkward at once.
import fs from 'node:fs';
import path from 'node:path';
import { createProject, type Files, type Project } from '../support/project';
import { scratchFolder } from '../support/scratch';
import { openStack } from '../support/stack';

const FOLDER = 'My Projects (old)/[été] 店 #1 100%';

/** Byte-order marks and CRLF everywhere, a tsconfig as Windows users type it, linked packages and a linked folder. */
export function savedAwkwardly(files: Files): Project {
  const stack = openStack();
  const home = scratchFolder(stack);
  const { dir } = createProject(files, stack, path.join(home, FOLDER));
  for (const name of new Set([...Object.keys(files), 'package.json', 'tsconfig.json'])) {
    const file = path.join(dir, name);
    const text = fs.readFileSync(file, 'utf8');
    fs.writeFileSync(file, `\uFEFF${name === 'tsconfig.json' ? handWritten(text) : text}`.replaceAll('\n', '\r\n'));
  }
  linkPackages(dir);
  const link = path.join(home, 'link to {it} & co!');
  fs.symlinkSync(dir, link, 'junction');
  return { dir: link, stack };
}

function handWritten(tsconfig: string): string {
  const isPath = /^(outDir|rootDir|baseUrl|extends)$|^\d+$/;
  const withBackslashes = (key: string, value: unknown): unknown =>
    typeof value === 'string' && isPath.test(key) ? value.replaceAll('/', '\\') : value;
  const json = JSON.stringify(JSON.parse(tsconfig), withBackslashes, 2);
  return `// See https://aka.ms/tsconfig\n${json.replace(/\n}$/, ', /* "files": [] */\n}')}`;
}

/** As pnpm lays them out. */
function linkPackages(dir: string): void {
  const modules = path.join(dir, 'node_modules');
  const names = fs.existsSync(modules) ? fs.readdirSync(modules) : [];
  for (const name of names) {
    const store = path.join(modules, '.pnpm', `${name}@1.0.0`, 'node_modules');
    fs.mkdirSync(store, { recursive: true });
    fs.renameSync(path.join(modules, name), path.join(store, name));
    fs.symlinkSync(path.join(store, name), path.join(modules, name), 'junction');
  }
}
