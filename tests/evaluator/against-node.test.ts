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
  'computed keys': [
    ['let n = 0; class C { [n++] = 1; } new C(); new C(); =>> [n, new C()]', '[1, {0: 1}]'],
    ["let k = 'a'; class C { [k] = 1; } k = 'b'; =>> new C()", '{a: 1}'],
    ["const o = { a: 1, [hide('a')]() {} }; =>> o.a === 1", '(true maybe | false maybe)'],
    ["class C { a = 1; [hide('a')] = 2; } =>> new C().a", '(? maybe | 1 maybe)'],
  ],
  'keys and descriptors': [
    ['Object.keys(Object.assign([1], { a: 2 }))', "['0', 'a']"],
    ['Object.getOwnPropertyNames([1])', '[...?string]'],
    ['Object.getOwnPropertyNames({ b: 1, 1: 1 })', "['1', 'b']"],
    ['const s = Symbol(); class C { [s]() {} } =>> Reflect.ownKeys(C.prototype).length', '2'],
    ['const l = [1]; Object.defineProperty(l, 0, { value: 2 }); =>> [...l]', '[...?]'],
    ['const l = [1]; l[-1] = 2; l[1.5] = 3; =>> [l[-1], l[1.5], l.length]', '[2, 3, 1]'],
    ["const l = [1]; l.a = 1; delete l.a; =>> [l.a, 'a' in l]", '[undefined, false]'],
    ["const o = { __proto__: null }; =>> [o.toString, o.constructor, o.__proto__, o instanceof Object, 'constructor' in o]", '[undefined, undefined, undefined, false, false]'],
    ['const o = Object.create(Object.create(null)); =>> [o instanceof Object, o.constructor]', '[false, undefined]'],
    ["const o = Object.defineProperty({}, 'a', Object.create({ value: 1 })); =>> o.a", '1'],
    ["const o = Object.defineProperty({ get a() { return 1; } }, 'a', { writable: true }); =>> o.a", 'undefined'],
    ["const o = { a: 1 }; Object.defineProperty(o, 'a', { set(v) {} }); =>> o.a", 'undefined'],
    ["const o = Object.defineProperty({}, 'a', { value: 1, configurable: true }); delete o.a; o.a = 2; =>> Object.keys(o)", "['a']"],
    ['const o = { get a() { return 1; }, set a(v) {} }; delete o.a; o.a = 2; =>> o.a', '2'],
    ['const o = hide(1) ? Object.create({ a: 1 }) : {}, l = []; for (const k in o) l.push(k); =>> l', "['a' maybe]"],
  ],
  'built-in functions': [
    ['const o = { length: 0 }; [].push.call(o, 1); =>> o', '{length: (? maybe | 0 maybe), ...?}'],
    ['const o = { 0: 1, 1: 2, length: 2 }; [].shift.call(o); =>> o', '{0: (? maybe | 1 maybe) maybe, 1: (? maybe | 2 maybe) maybe, length: (? maybe | 2 maybe), ...?}'],
    ['[[1, 2].findLast((...a) => a[1] === 1), [1, 2].reduceRight((...a) => a[0] + a[2], 0)]', '[?, ?]'],
    ['[[1, 2].at(NaN), [1, 2].at(-0.5), [1, [2]].flat(0.5), [1, 2].with(0, 3), [1, 2].fill(0, 1)]', '[1, 1, [1, [2]], ?, [?, ?]]'],
    ['const m = new Map([[-0, 1], [NaN, 2]]); =>> [m.get(0), m.get(NaN), [...m.keys()], [...new Set([-0])]]', '[1, 2, [0, NaN], [0]]'],
    ["const r = /a/g; r.test('a'); =>> r.lastIndex", '?number'],
    ["[typeof new Number(1), typeof new String('a'), new Boolean(false) ? 1 : 2, new String('a') === 'a']", '[?string, ?string, 1, (true maybe | false maybe)]'],
    ["class C {} Reflect.defineMetadata('k', 1, C); if (hide(1)) Reflect.deleteMetadata('k', C); =>> Reflect.hasMetadata('k', C)", '(? maybe | true maybe)'],
  ],
  'functions and classes': [
    ['const t = (s) => s.raw; =>> t`a\\n${1}`', "['a\\n', '']"],
    ['class C {} const B = C.bind(null); =>> new C() instanceof B', 'true'],
    ['({}) instanceof { [Symbol.hasInstance]: () => true }', 'true'],
    ['function F() { return hide({ a: 1 }); } =>> new F().a', '?'],
    ['let f = 1; f &&= () => 1; const { g = () => 1 } = {}; =>> [f.name, g.name]', "['f', 'g']"],
  ],
  'scopes and jumps': [
    ['var a = 1; class C { static { var a = 2; } } =>> a', '1'],
    ['const a = 5; class C { static a = 1; } namespace C { export const b = a; } =>> C.b', '5'],
    ['enum E { A = 1 } enum E { B = A + 1 } =>> E', "{A: 1, 1: 'A', B: 2, 2: 'B'}"],
    ['let n = 0; try { throw n++; } catch {} =>> n', '1'],
    ['const f = () => { for (;;) { try { return 1; } finally { break; } } return 2; }; =>> f()', '2'],
    ['const f = () => { try { try { return 1; } finally { throw 2; } } catch { return 3; } }; =>> f()', '3'],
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

describe('standard decorators', () => {
  const compiler = compilerWith({ experimentalDecorators: false, useDefineForClassFields: false });
  const seeing = 'const seen = []; const see = (_, c) => void seen.push([c.kind, c.name, c.static, c.private]);';
  const adding =
    'const log = []; const add = (text) => (_, c) => c.addInitializer(function () { log.push([text, this.a]); });';

  // prettier-ignore
  it.each([
    [`${seeing} class C { @see static m() {} } =>> seen`, "[['method', 'm', true, false]]"],
    [`${seeing} class C { @see #f; } =>> seen`, "[['field', '#f', false, true]]"],
    ['let name; @((type, c) => { name = [c.kind, c.name, type.name]; }) class C {} =>> name', "['class', 'C', 'C']"],
    ['const twice = (fn) => function () { return 2 * fn.call(this); }; class C { n = 2; @twice m() { return this.n; } @twice get g() { return 3; } } =>> [new C().m(), new C().g]', '[4, 6]'],
    ["const plus = (text) => () => (held) => held + text; class C { @plus('a') @plus('b') f = ''; g = this.f; @plus('c') static s = 's'; } =>> [new C(), C.s]", "[{f: 'ab', g: 'ab'}, 'sc']"],
    ['class C { @(() => () => 1) f; @(() => {}) g; } =>> new C()', '{f: 1, g: undefined}'],
    [`${adding} @add('class') class C { static a = 0; @add('field') a = 1; @add('method') m() {} } new C(); =>> log`, "[['class', 0], ['method', undefined], ['field', 1]]"],
    ['class C { @(() => ({ get: () => 2 })) accessor a = 1; @(() => {}) accessor b = 1; } =>> [new C().a, new C().b]', '[?, 1]'],
    ['let found; class C { @((_, c) => { found = c.access; }) a; } =>> found', '?'],
  ])('%s', (code, value) => {
    expect(checkedByNode(code, compiler)).toBe(value);
  });
});
