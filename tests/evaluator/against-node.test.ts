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
