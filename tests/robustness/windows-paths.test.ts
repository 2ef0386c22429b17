// Paths as the compiler writes them on Windows, in the functions that need no disk.
import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { globMatcher } from '../../src/project/globs';
import { packageNameOf, Packages } from '../../src/project/packages';
import { ancestorsOf, isSamePath, isWithin, joinPath, relativeTo } from '../../src/project/paths';
import { findConfig } from '../../src/report/find-config';
import { createProject } from '../support/project';

test.for([
  ['C:/shop', 'C:/shop/src/main.ts', 'src/main.ts'],
  ['c:/Shop', 'C:/shop/src/Main.ts', 'src/Main.ts'],
  ['c:/', 'C:/src/main.ts', 'src/main.ts'],
  ['c:', 'C:/src/main.ts', 'src/main.ts'],
  ['//Server/share/shop', '//server/share/shop/main.ts', 'main.ts'],
  ['c:/shop', 'C:/shopping/main.ts', '../shopping/main.ts'],
  ['C:/shop', 'D:/shop/main.ts', 'D:/shop/main.ts'],
  ['/shop', '/Shop/main.ts', '../Shop/main.ts'],
  ['/', '/shop/main.ts', 'shop/main.ts'],
] as const)('from %s, %s is %s', ([folder, file, relative]) => {
  expect(relativeTo(folder, file)).toBe(relative);
  expect(isWithin(folder, file)).toBe(!/^(\.\.|D:)/.test(relative));
  expect(isSamePath(joinPath(folder, relative), file)).toBe(!relative.startsWith('D:'));
});

test.for(['src/jobs/**', 'src\\jobs\\**'])('the glob %s matches under either case of the drive', (glob) => {
  const files = ['C:/shop/src/jobs/a.ts', 'c:/shop/src/jobs/a.ts', 'C:/shop/src/a.ts'];
  expect(files.map(globMatcher([glob], 'c:/shop'))).toEqual([true, true, false]);
});

test('a search upwards ends at the drive or the share', () => {
  expect(ancestorsOf('C:/a/b')).toEqual(['C:/a/b', 'C:/a', 'C:']);
  expect(ancestorsOf('//server/share/a')).toEqual(['//server/share/a', '//server/share']);
  expect(ancestorsOf('/a')).toEqual(['/a', '/']);
});

test("a project on another drive is not given the working folder's config or packages", () => {
  const { dir } = createProject({ 'package.json': '{ "name": "other" }', 'eslint.config.js': '' });
  fs.mkdirSync(path.join(dir, 'node_modules/post'), { recursive: true });
  const before = process.cwd();
  process.chdir(dir);
  onTestFinished(() => {
    process.chdir(before);
  });
  expect(findConfig('Q:/shop')).toBeUndefined();
  expect(new Packages().ownerOf('Q:/shop/main.ts')).toBeUndefined();
  expect(new Packages().find('post', 'Q:/shop/main.ts')).toBeUndefined();
});

test('a drive is not a package', () => {
  const specifiers = ['C:/shop/a.js', 'c:\\shop\\a.js', 'c/a.js'];
  expect(specifiers.map(packageNameOf)).toEqual([undefined, undefined, 'c']);
});
