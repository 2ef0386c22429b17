import { describe, expect, it } from 'vitest';
import { evaluated } from './evaluated';

// prettier-ignore
const WRITERS = [
  'unread(() => grow.call(b, a, b));',
  'unread(() => grow.apply(b, [a]));',
  'unread(() => Reflect.apply(grow, b, [a]));',
  'unread(() => unread(grow.bind(b, a)));',
  'unread(() => { const bound = grow.bind(null); bound(a, b); });',
  'const second = (_, to) => grow(to), bound = second.bind(null, b); unread(() => bound(a));',
  'const push = a.push.bind(a); unread(() => push(b));',
  'function put() { this.push(2); } unread(() => put.call(a, b));',
  'unread(() => a.push.apply(a, b));',
  'unread(() => Array.prototype.push.apply(a, b));',
  'unread(() => [].push.call(a, b));',
  'unread(() => Reflect.apply(Array.prototype.push, a, b));',
  "unread(() => a['push'](b));",
  'const tools = { grow }, fill = (to) => tools.grow.call(null, to); unread(() => fill(a));',
  'const tools = { apply(to) { to.push(2); } }; unread(() => tools.apply(a, b));',
  'const same = (to) => to; unread(() => same.call(b, a).push(2));',
  'const third = (x, y, to) => grow(to); unread(() => third(b, ...[0, a]));',
  'const third = (x, y, to) => grow(to); unread(() => third(b, ...unread(), a));',
  'const fill = (_, ...all) => all[1].push(2); unread(() => fill(b, 0, a));',
  'const pass = (...all) => grow(...all); unread(() => pass(a));',
  'function pass() { grow.apply(null, arguments); } unread(() => pass(a));',
  'function later() { unread(() => arguments[0].push(2)); } later(a);',
  'function* fill(x, to) { to.push(2); } fill(...unread().map(() => a));',
  'unread(() => [a].forEach(grow));',
  'const tools = { grow }, all = [a], fill = () => all.forEach(tools.grow); unread(() => fill());',
  'class C { grow(to) { to.push(2); } fill() { [a].forEach(this.grow.bind(this)); } } unread(() => new C().fill());',
  'unread(() => setTimeout(grow, 0, a));',
  'unread(() => Array.from([a], grow));',
  'unread(() => b.reduce((to, each) => { to.push(each); return to; }, a));',
  'unread(() => a.forEach((x, index, all) => all.push(2)));',
  'const load = async () => a; unread(() => load().then((to) => to.push(2)));',
  'const run = (fn, to) => fn(to); unread(() => run(grow, a, b));',
  'const edit = (_, fn) => fn(a); unread(() => edit([b], (to) => to.push(2)));',
  'const fill = (get) => get().push(2); unread(() => fill(() => a));',
  'unread(() => { const inner = (to, from) => to.push(from); inner(a, b); });',
  'unread(() => { inner(a, b); function inner(to) { grow(to); } });',
  'unread(() => { const inner = (to) => grow(to), other = (to) => inner(to); other(a); });',
  'unread(() => ((to) => to.push(2))(a));',
  'unread(() => { const o = { fill(to) { to.push(2); } }; o.fill(a); });',
  'unread(() => { const get = () => a; get().push(2); });',
  'const adder = (n) => (to) => to.push(n); unread(() => adder(b)(a));',
  'const walk = (fn) => { fn(a); walk((to) => fn(to)); }; unread(() => walk(grow));',
  'const fill = (to = a) => to.push(2); unread(() => fill());',
  'unread(() => b.forEach((to = a) => to.push(2)));',
  'const fill = ({ x, ...rest }) => rest.to.push(2); unread(() => fill({ x: b, to: a }));',
  'const fill = ([, ...rest]) => rest.forEach(grow); unread(() => fill([0, a]));',
  'const tag = (_, to) => to.push(2); unread(() => tag`${a}${b}`);',
  'class P { fill(to) { to.push(2); } } class C extends P { fill(...all) { super.fill(...all); } } unread(() => new C().fill(a));',
  'class P { constructor(to) { to.push(2); } } class C extends P { constructor() { super(...arguments); } } unread(() => new C(a));',
  'const o = { get next() { return a.push(2); } }; unread(() => o.next);',
  'class C { to = a; get next() { return this.to.push(2); } read() { return this.next; } } const c = new C(); unread(() => c.read());',
  'const all = [a], each = (fn) => all.forEach(fn); unread(() => each(grow));',
  'const later = (fn, to) => setTimeout(fn, 0, to); unread(() => later(grow, a));',
  'const all = [a], o = { grow, fill() { all.forEach(this.grow); } }; unread(() => o.fill());',
  'const all = [a], tools = { grow }, fill = () => all.forEach(A ? tools.grow : String); unread(() => fill());',
  'const edit = (fn) => { const inner = (to) => fn(to); inner(a); }; unread(() => { edit(() => 0); edit(grow); });',
  'const edit = (fn) => fn(a), wrap = (fn) => edit((to) => fn(to)); unread(() => { wrap(() => 0); wrap(grow); });',
  'const edit = (fn) => fn(a), wrap = (fn) => edit(fn.bind(null)); unread(() => { wrap(() => 0); wrap(grow); });',
  'unread(() => (0, grow)(a, b));',
  'unread(() => Function.prototype.apply.call(grow, null, [a]));',
  'unread(() => Object.groupBy([a], grow));',
  'class C { constructor(to) { grow(to); } } unread(() => { const show = () => unread(c.x.y); const c = new C(a); });',
];

// prettier-ignore
const READERS = [
  'const count = (...all) => all.push(2); unread(() => count(a, b));',
  'const count = (of) => of.length; unread(() => { [a].forEach(count); count.call(null, b); });',
  'unread(() => { const inner = (to) => to.push(a); inner([]); });',
  'const o = { fill() { grow(a); } }; unread(() => Object.defineProperty(o.fill, A, {}));',
];

/** The lists `a` and `b` after some code. */
function listsAfter(code: string): string {
  return evaluated(`const a = [1], b = [1], grow = (to) => to.push(2); ${code} =>> [a, b]`);
}

describe('a call in code that is not run', () => {
  it.each(WRITERS)('may add to the first list only: %s', (code) => {
    expect(listsAfter(code)).toMatch(/^\[\[1(, \.\.\.\?)+\], \[1\]\]$/);
  });

  it.each(READERS)('leaves both lists known: %s', (code) => {
    expect(listsAfter(code)).toBe('[[1], [1]]');
  });
});
