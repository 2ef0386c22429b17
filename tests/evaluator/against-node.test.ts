import 'reflect-metadata';
import { describe, expect, it } from 'vitest';
import { checkedByNode, compilerWith } from './against-node';

const DEFINING = compilerWith({ useDefineForClassFields: true });

// prettier-ignore
const CASES: Record<string, [code: string, value: string][]> = {
  'fields without initialisers': [
    ["class C { a; b = 1; static s; constructor() { this.c = 3; this.a = 2; } } =>> [Object.keys(new C()), 's' in C]", "[['a', 'b', 'c'], true]"],
    ['abstract class B { a = 1; b = 2; } abstract class C extends B { declare a; abstract b; } =>> new C()', '{a: 1, b: 2}'],
    ['class C { @((target, key) => { target[key] = 1; }) a; } =>> new C().a', 'undefined'],
    ['class C extends hide(class { fill() { this.a = 1; } }) { a; } const c = new C(); c.fill(); =>> c.a', '?'],
    ['class C { accessor a = 1; accessor b; } const c = new C(); c.b = 2; =>> [Object.keys(c), c.a, c.b]', '[[], 1, 2]'],
  ],
  'private names': [
    ['class B { #x = [1]; b() { return this.#x; } } class C extends B { #x; c() { return this.#x; } } const c = new C(); =>> [c.b(), c.c(), c]', '[[1], undefined, {}]'],
    ['class B { #m() { return 1; } b() { return this.#m(); } } class C extends B { #m() { return 2; } c() { return this.#m(); } } =>> [new C().b(), new C().c()]', '[1, 2]'],
    ['const mix = (Base, n) => class extends Base { #n = n; all() { return [...super.all(), this.#n++]; } }; =>> new (mix(mix(mix(class { all() { return []; } }, 1), 2), 3))().all()', '[1, 2, 3]'],
    ['class B { #x = [1]; b() { return this.#x; } } class C extends B { #x = [2]; c() { return this.#x; } add() { this.#x.push(3); } } const c = new C(); run(() => c.add()); =>> c.c()', '[2, ...?]'],
    ['class B { #x = [1]; b() { return this.#x; } } class C extends B { #x = 2; c() { return this.#x; } set() { this.#x = 3; } } const c = new C(); run(() => c.set()); =>> c.c()', '(? maybe | 2 maybe)'],
    ['class C { #x; constructor() { [this.#x] = [1]; } } =>> new C()', '{}'],
    ['class C { #x; #m() {} } =>> [Reflect.ownKeys(new C()), Reflect.ownKeys(C.prototype), Object.getOwnPropertyDescriptors(new C())]', "[[], ['constructor'], {}]"],
  ],
  namespaces: [
    ['namespace N { export let a = 1; export const get = () => a; } N.a = 2; =>> N.get()', '2'],
    ['namespace N { export let a = 1; export const add = () => a++; } N.a = 5; N.add(); =>> N.a', '6'],
    ['namespace N { export let a = 1; } namespace N { a = 2; export const get = () => a; } N.a++; =>> [N.a, N.get()]', '[3, 3]'],
    ['namespace N { export let a = 1; export const add = () => a++; } run(N.add); =>> N.a', '(? maybe | 1 maybe)'],
    ['namespace N { export let a = 1; export const get = () => a; } run(() => N.a++); =>> N.get()', '(? maybe | 1 maybe)'],
    ['var a = 1, b = 1; namespace N { export var a = 2; var b = 2; } =>> [a, b, N.a]', '[1, 1, 2]'],
    ['namespace N.M { export const a = 1; } namespace N.M { export const b = a; } =>> N', '{M: {a: 1, b: 1}}'],
  ],
  arguments: [
    ['function f(a) { arguments[0] = 2; return [a, ...arguments]; } =>> f(1)', '[1, 2]'],
    ['function f() { [].shift.call(arguments); (() => [].push.call(arguments, 3))(); return [...arguments]; } =>> f(1, 2)', '[2, 3]'],
    ['function f() { arguments[0] = 2; return (function () { return arguments[0]; })(3); } =>> f(1)', '3'],
    ['function f() { if (hide(0)) { arguments[0] = 2; } return arguments[0]; } =>> f(1)', '(1 maybe | 2 maybe)'],
    ['function f() { run(() => { arguments[0] = 2; }); return arguments[0]; } =>> f(1)', '?'],
  ],
  lists: [
    ['const list = [1, 2, 3, 4]; =>> [list.copyWithin(0, 2, 3) === list, list]', '[true, [3, 2, 3, 4]]'],
    ['[1, 2].copyWithin(hide(0), 1)', '[...?]'],
  ],
  symbols: [
    ["const s = Symbol(hide('a')); =>> [s.description, s.toString(), String(s), s === s, s === Symbol(hide('a'))]", '[?string, ?string, ?string, true, false]'],
    ["[Symbol().description, Symbol(1).description, String(Symbol('a'))]", "[undefined, '1', 'Symbol(a)']"],
  ],
  'metadata under an unknown key': [
    ["class P {} class C extends P {} Reflect.defineMetadata(hide('k'), 1, P); =>> [Reflect.getMetadata('k', C), Reflect.hasMetadata('k', C), Reflect.getOwnMetadata('k', C), Reflect.getMetadata('k', C, 'm')]", '[(? maybe | undefined maybe), (? maybe | false maybe), undefined, undefined]'],
    ["class C {} Reflect.defineMetadata('k', 1, C); Reflect.defineMetadata(hide('k'), 2, C); =>> [Reflect.getMetadata('k', C), Reflect.getMetadataKeys(C)]", "[(? maybe | 1 maybe), [...'k', ...?]]"],
    ["class C {} Reflect.defineMetadata('k', 1, C); Reflect.deleteMetadata(hide('k'), C); =>> Reflect.getMetadata('k', C)", '(? maybe | 1 maybe)'],
    ["class C {} Reflect.defineMetadata('k', 1, C); Reflect.defineMetadata(`role:${hide('a')}`, 2, C); =>> Reflect.getMetadata('k', C)", '1'],
  ],
  using: [
    ['const log = [], open = (n) => ({ [Symbol.dispose]() { log.push(n); } }); { using a = open(1), b = open(2), none = null; log.push(0); using c = open(3); } =>> log', '[0, 3, 2, 1]'],
    ['const log = [], open = (n) => ({ [Symbol.dispose]() { log.push(n); } }); function f(early) { using a = open(1); if (early) return log.length; using b = open(2); } =>> [f(true), log]', '[0, [1]]'],
    ['const log = [], open = (n) => ({ [Symbol.dispose]() { log.push(n); } }); try { using a = open(1); throw 1; } catch { log.push(2); } =>> log', '[1, 2]'],
    ['const log = [], open = (n) => ({ [Symbol.dispose]() { log.push(n); } }); for (using a = open(1); log.length < 2; ) log.push(0); =>> log', '[0, 0, 1]'],
    ['const log = [], open = (n) => ({ [Symbol.dispose]() { log.push(n); } }); namespace N { using a = open(1); log.push(0); } =>> log', '[0, 1]'],
    ['const log = [], open = (n) => ({ [Symbol.dispose]() { log.push(n); } }); using a = open(1); using b = open(2); log.push(0); =>> log', '[0, 2, 1]'],
    ['const log = [], open = (n) => ({ [Symbol.dispose]() { log.push(n); } }); for (using a of [open(1), open(2), open(3)]) { if (log.length) break; } =>> log', '[1, 2]'],
  ],
};

describe.each(Object.entries(CASES))('%s', (_, cases) => {
  it.each(cases)('%s is %s', (code, value) => {
    expect(checkedByNode(code, DEFINING)).toBe(value);
  });
});

it.each([
  [{ useDefineForClassFields: false }, '{a: 1}'],
  [{ useDefineForClassFields: undefined, target: 'es2021' }, '{a: 1}'],
  [{ useDefineForClassFields: undefined, target: 'es2022' }, '{a: undefined, b: undefined}'],
  [{ useDefineForClassFields: true, target: 'es2021' }, '{a: undefined, b: undefined}'],
])('with %o, fields without initialisers give %s', (options, value) => {
  const code = 'class B { a = 1; } class C extends B { a; b; } =>> new C()';
  expect(checkedByNode(code, compilerWith(options))).toBe(value);
});
