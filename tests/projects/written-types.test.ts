import ts from 'typescript';
import { expect, test, vi } from 'vitest';
import { Project } from '../../src/project/project';
import { ownersOfMember } from '../../src/project/receivers';
import { findAll } from '../../src/project/syntax';
import { WrittenTypes } from '../../src/project/written-types';
import { MemoryCompiler } from '../support/memory-program';

const SHELF = `export class Shelf { static take() {} take() {} }
export class Rack<K, V> { get(key: K): V | undefined { return undefined; } other<V>(given: V): V { return given; } }
export class Racks<A, B> extends Rack<B, A> {}
export function open(): Shelf { return new Shelf(); }
export class Shop { constructor(options: { sign: string | ((stock: { shelf: Shelf }) => void) }) {} }
export namespace open { export const version = 1; }`;

test.for<[string, string, string | undefined]>([
  ['a class itself', 'Shelf.take();', 'Shelf'],
  ['an import type', "declare const one: import('./shelf').Shelf; one.take();", 'Shelf'],
  ['a function that is a namespace too', 'open().take();', 'Shelf'],
  ["an annotation's type argument", "declare const all: Rack<string, Shelf>; all.get('a')?.take();", 'Shelf'],
  ['a type argument of `new`', "const all = new Rack<string, Shelf>(); all.get('a')?.take();", 'Shelf'],
  ['an option that may be a function', 'new Shop({ sign: ({ shelf }) => shelf.take() });', 'Shelf'],
  ["a method's own type parameter", 'declare const all: Rack<string, Shelf>; all.other(all).take();', undefined],
  ["a base's type parameter", 'declare const all: Racks<string, Shelf>; all.get(new Shelf())?.take();', undefined],
])('what is written of %s', ([, code, expected]) => {
  const main = `import { open, Rack, Racks, Shelf, Shop } from './shelf';\n${code}`;
  const program = new MemoryCompiler().program({ 'shelf.ts': SHELF, 'main.ts': main });
  program.getTypeChecker();
  const project = new Project(program, () => false);
  const accesses = project.files.flatMap((file) => findAll(file, ts.isPropertyAccessExpression));
  const receivers = accesses.filter(({ name }) => name.text === 'take').map(({ expression }) => expression);
  expect(receivers.map((each) => new WrittenTypes(project).ofReceiver(each)?.[0]?.name?.text)).toEqual([expected]);
});

test.for([
  ['a cast to `any`', '(row as any).get(1);', false],
  ['a call that takes options', 'row.get({ plain: true });', false],
  ['a header', "response.headers.get('etag');", false],
  ['an ordinary call', "row.get('name');", true],
] as const)('whether the checker is asked for the owner in %s', ([, code, isAsked]) => {
  const declared = `class Row { get(key: unknown) {} }
const [row, response] = [new Row(), { headers: new Row() }];`;
  const program = new MemoryCompiler().program({ 'main.ts': `export {};\n${declared}\n${code}` });
  const asked = vi.spyOn(program.getTypeChecker(), 'getSymbolAtLocation');
  const project = new Project(program, () => false);
  for (const { expression } of project.callsNamed(['get'])) ownersOfMember(project, expression, /nest/);
  expect(asked.mock.calls.some(([node]) => node.getText() === 'get')).toBe(isAsked);
});
