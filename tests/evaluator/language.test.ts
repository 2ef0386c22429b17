import { describe, expect, it } from 'vitest';
import { evaluated } from './evaluated';

// prettier-ignore
const CASES: Record<string, [code: string, value: string][]> = {
  expressions: [
    ["[1 + 2 * 3, 'a' + 1, 7 % 4, -0, ~5, 2 ** 3]", "[7, 'a1', 3, -0, -6, 8]"],
    ['`a${1}b${null}`', "'a1bnull'"],
    ["class Key { name = 'a'; toString() { return this.name; } } =>> [`${new Key()}.b`, String(new Key())]", "['a.b', 'a']"],
    ["[0 ?? 1, 0 || 1, 0 && 1, null == undefined, '1' === 1]", '[0, 1, 0, true, false]'],
    ['[typeof 1, typeof null, typeof class {}, typeof undefined]', "['number', 'object', 'function', 'undefined']"],
    ['const o: any = null; =>> [o?.a.b, o?.(), o?.[0]]', '[undefined, undefined, undefined]'],
    ["'a-b'.replace(/-(.)/g, (_, letter) => letter.toUpperCase())", "'aB'"],
    ["[Symbol.for('a') === Symbol.for('a'), Symbol('a') === Symbol('a')]", '[true, false]'],
    ['const tag = (texts, ...values) => [...texts, ...values]; =>> tag`a${1}b`', "['a', 'b', 1]"],
    ['[Math.max(1, 2), Math.floor(1.5), Math.PI > 3, Math.random(), Math.abs(unread()) > 1]', '[2, 1, true, ?number, (true maybe | false maybe)]'],
    ['const o = { a: 1, tag() { return this.a; } }; =>> o.tag`a`', '1'],
  ],
  arrays: [
    ['[1, 2, 3].filter((n) => n > 1).map((n, index) => n * index)', '[0, 3]'],
    ['[[1], [[2]]].flat().concat([3], 4)', '[1, [2], 3, 4]'],
    ['const list = [1, 2, 3]; list.splice(1, 1, 4, 5); list.unshift(list.pop()); =>> list', '[3, 1, 4, 5]'],
    ['[1, 2, 3].reduce((sum, n) => sum + n)', '6'],
    ['const list = [1, 2, 3], seen = []; list.forEach((n) => { seen.push(n); list.shift(); }); =>> seen', '[1, 3]'],
    ['const work = [1]; for (const n of work) if (n < 3) work.push(n + 1); =>> work', '[1, 2, 3]'],
    ['typeof [][Symbol.iterator]', "'function'"],
    ['Array.from([1], function (n) { return this.a + n; }, { a: 1 })', '[2]'],
  ],
  objects: [
    ["({ a: 1, ...{ b: 2, a: 3 }, ['c']: 4 })", '{a: 3, b: 2, c: 4}'],
    ['Object.keys({ b: 1, 2: 1, a: 1, 1: 1 })', "['1', '2', 'b', 'a']"],
    ['const o: any = { a: 1, b: 2 }; delete o.a; o.a = 3; =>> Object.entries(o)', "[['b', 2], ['a', 3]]"],
    ['const { a, b: [c = 3], ...rest } = { a: 1, b: [], d: 4 }; =>> [a, c, rest]', '[1, 3, {d: 4}]'],
    ['({ n: 2, get twice() { return this.n * 2; } }).twice', '4'],
    ["const map = new Map([['a', 1]]).set('b', 2); map.delete('a'); =>> [map.size, ...map]", "[1, ['b', 2]]"],
    ['[...new Set([1, 2, 1])]', '[1, 2]'],
    ['const set = new Set([1, 2]), seen = []; for (const n of set) { seen.push(n); set.delete(2); } =>> seen', '[1]'],
    ['const map = new Map([[1, 1], [2, 2]]), seen = []; map.forEach(function (n) { this.push(n); map.set(2, 3); }, seen); =>> seen', '[1, 3]'],
    ["function F() {} Object.defineProperty(F, 'a', { get: () => 1, configurable: true }); Object.defineProperty(F, 'a', { enumerable: true }); =>> F.a", '1'],
  ],
  'functions and classes': [
    ['const counter = (n = 0) => () => ++n, next = counter(); next(); =>> next()', '2'],
    ['const all = []; for (let n = 0; n < 2; n++) all.push(() => n); =>> all.map((get) => get())', '[0, 1]'],
    ['const sum = (n) => (n ? n + sum(n - 1) : 0); =>> sum(10)', '55'],
    ['function pair(b) { return [this, b]; } =>> [pair.call(1, 2), pair.bind(3)(4)]', '[[1, 2], [3, 4]]'],
    ['class P { a = 1; constructor(public b) {} } class C extends P { c = this.b; } =>> new C(2)', '{b: 2, a: 1, c: 2}'],
    ['class P { static of() { return this; } } class C extends P { static of() { return super.of(); } } =>> C.of()', 'C'],
    ['const mix = (Base) => class extends Base {}; class P {} =>> new (mix(P))() instanceof P', 'true'],
    ['const load = async () => (await Promise.all([1, Promise.resolve(2)])).reverse(); =>> load()', 'Promise([2, 1])'],
  ],
  TypeScript: [
    ["enum E { A, B = 5, C, D = 'd' } =>> [E.A, E.C, E[5], E.D]", "[0, 6, 'B', 'd']"],
    ['namespace N { export const a = 1; const b = 2; } =>> N', '{a: 1}'],
    ['const log = [], d = (n) => () => void log.push(n); @d(1) @d(2) class C { @d(3) m() {} } =>> log', '[3, 2, 1]'],
    ["class D {} @((c) => c) class C { constructor(d: D, s: string) {} } =>> Reflect.getMetadata('design:paramtypes', C)", '[D, String]'],
  ],
  'what a decorator puts in a member\'s place': [
    ['const add = (n) => (_, __, d) => { const m = d.value; d.value = function (x) { return [...m.call(this, x), n]; }; }; class C { @add(3) @add(2) m(x) { return [x]; } } =>> new C().m(1)', '[1, 2, 3]'],
    ['class C { @(() => ({ value: () => 2 })) static m(x) { return 1; } } =>> [C.m(), C.m.length]', '[2, 0]'],
    ['class C { @((_, __, d) => { d.get = () => 2; }) get a() { return 1; } } =>> new C().a', '2'],
    ['const bound = (_, __, { value }) => ({ get() { return value.bind(this); } }); class C { a = 1; @bound m() { return this.a; } } const { m } = new C(); =>> m()', '1'],
    ['class C { @(() => ({ get: () => 1 })) a; } =>> new C().a', '1'],
    ['class C { @((target, key) => { target[key] = () => 2; }) m() { return 1; } } =>> new C().m()', '1'],
    ['class C { @((_, __, d) => { if (A) d.value = () => 2; }) m() { return 1; } } =>> new C().m()', '(2 if A | 1 if !A)'],
    ['class C { @((_, __, d) => { d.value = unread(d.value); }) m() { return 1; } } =>> new C().m() === 1', '(true maybe | false maybe)'],
    ['class C { @((_, __, d) => { unread(d); }) m() { return 1; } } =>> new C().m()', '(? maybe | 1 maybe)'],
    ['const seen = []; class C { @unread m(a, b) { seen.push(a, b); return 1; } } =>> [new C().m(1), seen]', '[(? maybe | 1 maybe), [...?, 1, ?]]'],
    ["const mark = (key) => (_, __, d) => { Reflect.defineMetadata(key, 1, d.value); }, wrap = (_, __, d) => { d.value = () => 2; }; class C { @mark('a') @wrap @mark('b') m() {} } =>> Reflect.getMetadataKeys(C.prototype.m)", "['a']"],
  ],
  statements: [
    ['const log = []; switch (2) { case 1: log.push(1); case 2: log.push(2); default: log.push(3); } =>> log', '[2, 3]'],
    ['const log = []; a: for (const x of [1, 2]) for (const y of [3, 4]) { log.push(x * y); continue a; } =>> log', '[3, 6]'],
    ['const log = []; try { throw 1; log.push(1); } catch { log.push(2); } finally { log.push(3); } =>> log', '[2, 3]'],
    ['(() => { try { return 1; } finally { return 2; } })()', '2'],
    ['let n = 0; const add = () => n++; try { try { throw 1; } finally { add(); add(); } } catch {} =>> n', '2'],
  ],
  flags: [
    ['A ? 1 : 2', '(1 if A | 2 if !A)'],
    ['[A ? 1 : 2, 3].includes(A ? 1 : 2)', 'true'],
    ["!!(A === 'a' && A === 'b')", 'false'],
    ['const list = [1]; if (A) list.push(2); if (!B) list.push(3); =>> list', '[1, 2 if A, 3 if !B]'],
    ["({ a: 1, b: 2 })[A!] === 1 === (A === 'a')", 'true'],
    ["Object.entries({ a: { x: 1 }, b: { x: 2 } }[A!])", "[['x', 1] if A === 'a', ['x', 2] if A !== 'a']"],
    ['const table = { a: [1], b: [2] }, list = [...table[A!]]; for (const n of table[B!]) list.push(n); =>> list', "[1 if A === 'a', 2 if A !== 'a', 1 if B === 'a', 2 if B !== 'a']"],
    ['const list = [1]; function setUp() { if (!A) throw 1; list.push(2); } setUp(); =>> list', '[1, 2]'],
    ['const list = [], check = () => { if (!A) throw 1; }; try { check(); list.push(1); } catch {} =>> list', '[1 if A]'],
    ['const list = []; try { if (!A) throw 1; list.push(1); } catch { process.exit(1); } =>> list', '[1]'],
    ['const set = new Set(); if (A) set.add(1); set.add(2).add(1); =>> [...set]', '[1 if A, 2, 1 if !A]'],
    ['class C { constructor() { if (A) return { a: 1 }; } } =>> new C()', '({a: 1} if A | {} if !A)'],
    ["class C {} Reflect.defineMetadata('k', 1, C, A ? 'a' : 'b'); =>> [Reflect.getMetadata('k', C), Reflect.getMetadata('k', C, 'a')]", '[undefined, (1 if A | undefined if !A)]'],
  ],
  unknowns: [
    ['[1, ...unread(), 2]', '[1, ...?, 2]'],
    ['({ a: 1, ...unread(), b: 2 })', '{a: (? maybe | 1 maybe), b: 2, ...?}'],
    ["'a' + A === 'b'", 'false'],
    ['const list = [1]; unread(list); =>> list', '[1, ...?]'],
    ['let n = 1; unread(() => n++); =>> n', '(? maybe | 1 maybe)'],
    ['const list = [1], add = () => list.push(2); unread(() => add()); =>> list', '[1, ...?]'],
    ['let n = 0; for (const each of unread()) n++; =>> n', '?number'],
    ["Object.fromEntries(A!.split(',').map(() => ['a', 1]))", '{a: 1 maybe}'],
    ["let n = 1; `${A}`.replace(/a/g, () => n++); =>> n", '(? maybe | 1 maybe)'],
    ['let n = 1, last = () => 0; for (const each of unread()) last = () => n++; last(); =>> n', '(? maybe | 1 maybe)'],
    ['[1, 2].slice(unread())', '[...?]'],
    ['const list = [1, 2]; unread(list); =>> [list.at(1), list.at(2), list.at(-1)]', '[2, ?, ?]'],
    ['function* all() { yield 1; } =>> [...all()]', '[...?]'],
    ['class C { constructor() { Object.assign(this, unread()); } m() {} } const c: any = new C(); =>> [c.a, c.m]', '[?, m]'],
    ['class C {} =>> new C() instanceof unread()', '(true maybe | false maybe)'],
    ['Object.getOwnPropertySymbols(unread())', '[...?]'],
  ],
  'subclasses of built-in classes': [
    ['class L extends Array {} const list = new L(); list.push(1); =>> [list.length, Array.isArray(list), L.of(1)]', '[?, (true maybe | false maybe), ?]'],
    ['class C {} class L extends Array {} =>> [].concat(new L(C)).includes(C)', '(true maybe | false maybe)'],
    ['class C {} class S extends Set { a = 1; } const set = new S([C]); =>> [set.a, [...set].includes(C)]', '[1, (true maybe | false maybe)]'],
    ['class P extends Promise {} =>> await new P((resolve) => resolve(1))', '?'],
    ["class C {} class E extends Error {} const { cause } = new E('', { cause: C }); =>> cause === C", '(true if cause | false if !(cause))'],
    ['class O extends Object { a = 1; } =>> new O()', '{a: 1}'],
  ],
  'rejected promises': [
    ['const load = async () => { if (A) throw 1; return 1; }; =>> await load().catch(() => 2)', '(2 maybe | 1 maybe)'],
    ['await Promise.reject(1).then(() => 2, () => 3)', '(3 maybe | 2 maybe)'],
    ['await Promise.resolve(1).catch((error) => { throw error; })', '1'],
    ['let n = 0; try { await new Promise((_, reject) => reject(1)); n = 1; } catch { n = 2; } =>> n', '(2 maybe | 1 maybe)'],
    ['let n = 0; const failed = Promise.reject(1); try { await failed; n = 1; } catch { n = 2; } =>> n', '(2 maybe | 1 maybe)'],
    ['let n = 0; const fail = async () => { throw 1; }; try { fail().catch(() => {}); n = 1; } catch { n = 2; } =>> n', '(2 maybe | 1 maybe)'],
    ['await { then(resolve) { resolve(1); } }', '?'],
  ],
  'code that is not run': [
    ['const list = [1]; unread(() => { list.push(2); [].map((list) => list); }); =>> list', '[1, ...?]'],
    ['let n = 1; unread(() => { n = 2; { const n = 3; } }); =>> n', '(? maybe | 1 maybe)'],
    ['const list = [1]; unread((list) => list.push(2)); =>> list', '[1]'],
    ['let a = 1, b = 1; unread(() => { [a] = [2]; for ({ b } of unread()); }); =>> [a, b]', '[(? maybe | 1 maybe), (? maybe | 1 maybe)]'],
    ['const table = { a: [1] }; unread((key) => table[key].push(2)); =>> table', '{a: [1, ...?]}'],
    ["const map = new Map([['a', [1]]]); unread(() => map.get('a').push(2)); =>> map.get('a')", '[1, ...?]'],
    ['const o = { list: [1] }; unread(() => { const { list } = o; list.push(2); }); =>> o', '{list: [1, ...?]}'],
    ['const o = { list: [1] }; unread(() => (o.list ??= []).push(2)); =>> o.list.length', '(? maybe | ?number maybe)'],
    ['const all = [[1]]; unread(() => { for (const each of all) each.push(2); }); =>> all', '[[1, ...?]]'],
    ['const all = [[1]]; unread(() => all.forEach((each) => each.push(2))); =>> all', '[[1, ...?]]'],
    ['const list = [1]; class Entry { place = list.push(2); } unread(() => new Entry()); =>> list', '[1, ...?]'],
    ['const list = [1], get = () => list; unread(() => get().push(2)); =>> list', '[1, ...?]'],
    ['let n = 1; const o = { next() { n++; } }; unread(() => o.next()); =>> n', '(? maybe | 1 maybe)'],
    ['const list = [1], add = () => list.push(2), o = { m() { add(); } }; unread(() => o.m()); =>> list', '[1, ...?]'],
    ['const list = [1]; class C { constructor() { list.push(2); } } unread(() => new C()); =>> list', '[1, ...?]'],
    ['class C { list = [1]; add() { this.list.push(2); } } const c = new C(); unread(c.add.bind(c)); =>> c.list', '[1, ...?]'],
    ['const list = [1]; unread(list.push.bind(list)); =>> list', '[1, ...?]'],
    ['class C { list = [1]; *all() { this.list.push(2); } } const c = new C(); [...c.all()]; =>> c.list', '[1, ...?]'],
    ['class C { a = 1; } const c = new C(); unread(() => Object.assign(c, unread())); =>> c.a', '(? maybe | 1 maybe)'],
    ['const list = [1], set = new Set([1]); unread(() => { list.pop(); set.clear(); }); =>> [list.length, set.has(1)]', '[?number, (true maybe | false maybe)]'],
    ['const o = { a: 1 }; unread(() => delete o.a); =>> o', '{a: 1 maybe}'],
  ],
  'what an unknown could be': [
    ['class C {} const list = structuredClone([]); list.push(C); =>> list[0] === C', '(true maybe | false maybe)'],
    ['class C {} const o = JSON.parse(A); o.all = [C]; =>> o.all[0] === C', '(true maybe | false maybe)'],
    ['class C {} const o = structuredClone({}); Object.assign(o.inner, { C }); =>> o.inner.C === C', '(true maybe | false maybe)'],
    ['class C {} globalThis.type = C; =>> global.type === C', '(true maybe | false maybe)'],
    ['class C {} const o = { C, get() { return structuredClone(() => this.C); } }; =>> o.get() === C', '(true if structuredClone(() => this.C) | false if !(structuredClone(() => this.C)))'],
    ['class C {} =>> structuredClone(Object.create({ C })) === C', '(true if structuredClone(Object.create({ C })) | false if !(structuredClone(Object.create({ C }))))'],
    ['class C {} =>> structuredClone(((type) => type).bind(null, C)) === C', '(true if structuredClone(((type) => type).bind(null, C)) | false if !(structuredClone(((type) => type).bind(null, C))))'],
    ['class C {} =>> structuredClone([]) === C', 'false'],
    ['class C {} const list = [C], copy = structuredClone(list); list.length = 0; =>> copy[0] === C', '(true if copy[0] | false if !(copy[0]))'],
    ['class C {} =>> [C, 1].fill(0, 1)[0] === C', '(true maybe | false maybe)'],
  ],
};

describe.each(Object.entries(CASES))('%s', (_, cases) => {
  it.each(cases)('%s is %s', (code, value) => {
    expect(evaluated(code)).toBe(value);
  });
});

describe('files', () => {
  it('follows re-exports, default exports and namespaces', () => {
    const files = {
      'all.ts': "export * from './a'; export { default as b } from './a';",
      'a.ts': 'export const a = 1; export default 2;',
    };
    expect(evaluated("import * as all from './all'; =>> [all.a, all.b]", files)).toBe('[1, 2]');
  });

  it('leaves a name undefined where a file cycle does', () => {
    const files = {
      'a.ts': "import { b } from './b'; export const a = [b];",
      'b.ts': "import { a } from './a'; export const b = [a];",
    };
    expect(evaluated("import { a } from './a'; =>> a", files)).toBe('[[undefined]]');
  });
});
