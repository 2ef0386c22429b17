// Small JavaScript programs. `#kind` in a form is a hole for another form. Each kind's `leaves` have only simpler holes.
import fc from 'fast-check';

interface Kind {
  readonly leaves: readonly string[];
  readonly forms?: readonly string[];
}

/** Forms are written one a line. */
const lines = (text: string): string[] => text.trim().split(/\s*\n\s*/);
const words = (text: string): string[] => text.trim().split(/\s+/);

const KINDS: Readonly<Record<string, Kind>> = {
  key: { leaves: words(`'a' 'b' 'c' 1`), forms: ['#string', '(#test ? #key : #key)'] },
  number: {
    leaves: words('0 1 2 3 (-1) n n x list.length map.size set.size'),
    forms: lines(`
      (#number + #number)
      (#number - #number)
      (#number * #number)
      (#number % #number)
      (#number | #number)
      (-#number)
      (+#string)
      (n++)
      (--n)
      (n += #number)
      (#test ? #number : #number)
      #list.length
      #string.length
      #list.indexOf(#any)
      #list.findIndex((v) => #test)
      #string.indexOf(#string)
      Number(#string)
      Math.max(#number, #number)
      list.push(#any)
      list.unshift(#any)`),
  },
  string: {
    leaves: words(`'a' 'b' '' 'on' 'a,b' s s String(process.env.A) (process.env.B??'b')`),
    forms: lines(`
      (#string + #string)
      (#string + #any)
      \`\${#any}-\${#number}\`
      (typeof #any)
      (#test ? #string : #string)
      (process.env.A || #string)
      (s += 'a')
      String(#any)
      #string.toUpperCase()
      #string.slice(#number)
      #string.replace('a', #string)
      #string.replace(/[ab]/g, (v) => #string)
      #string.trim()
      #list.join(#string)
      #list.join()
      #list.toString()`),
  },
  flag: { leaves: words(`true false A A B !B process.env.A (process.env.B==='on') (process.env.A==='x')`) },
  test: {
    leaves: words('#flag #flag #flag v'),
    forms: lines(`
      (!#any)
      (#test && #test)
      (#test || #test)
      (#any === #any)
      (#any !== #any)
      (#any == #any)
      (#any == null)
      (#number < #number)
      (#number >= #number)
      (#string === #string)
      (#key in #object)
      (#key in #list)
      Object.hasOwn(#object, #key)
      (#any instanceof Base)
      (#any instanceof Derived)
      (#any instanceof Object)
      Array.isArray(#any)
      #list.includes(#any)
      #list.some((v) => #test)
      #list.every((v) => #test)
      #string.startsWith(#string)
      /^a|n$/.test(#string)
      #map.has(#any)
      #set.has(#any)
      map.delete(#any)
      set.delete(#any)`),
  },
  list: {
    leaves: words(`[] [1,2] ['b','a'] list list other String(process.env.A).split('')`),
    forms: lines(`
      [#any]
      [#any, #any]
      [...#list, #any]
      [#any, ...#list, ...#list]
      [...#set]
      [...#map]
      [...#map.keys()]
      [...#map.values()]
      [...#list.entries()]
      (#test ? #list : #list)
      #list.map((v, x) => #any)
      #list.flatMap((v) => #any)
      #list.filter((v, x) => #test)
      #list.filter(Boolean)
      #list.concat(#any, #list)
      #list.slice(#number)
      #list.slice(#number, #number)
      #list.flat()
      #list.reverse()
      #list.sort()
      #list.splice(#number, #number)
      #list.splice(#number, 0, #any)
      #list.fill(#any)
      #string.split(',')
      Array.from(#set)
      Array.from([...#list], (v, x) => #any)
      Array.from({ length: 2 }, (v, x) => #any)
      Object.keys(#object)
      Object.values(#object)
      Object.entries(#object)
      ((v, ...rest) => rest)(...#list)
      (function () { return [...arguments]; })(#any, ...#list)`),
  },
  object: {
    leaves: words('({}) ({a:1,b:2}) object object instance'),
    forms: lines(`
      ({ a: #any })
      ({ b: #any, c: #any })
      ({ [#key]: #any, a: #any })
      ({ a: #any, [#key]: #any })
      ({ ...#object, b: #any })
      ({ a: #any, ...#object })
      ({ ...(#test && #object) })
      ({ get a() { return v; }, b: #any })
      (#test ? #object : #object)
      Object.assign(#object, #object)
      Object.create(#object)
      Object.fromEntries(#list.map((v, x) => [#key, v]))
      Object.fromEntries(map)
      (({ a, ...rest }) => rest)(#object)
      new Base(#any)
      new Derived(#any)`),
  },
  map: { leaves: ['map'], forms: ['new Map([[#any, #any], [#key, #any]])', 'new Map(#map)', '#map.set(#any, #any)'] },
  set: { leaves: ['set'], forms: ['new Set(#list)', '#set.add(#any)'] },
  any: {
    leaves: words(`undefined null 0 1 'a' 'on' v v x n s A process.env.A object.a list[0]`),
    forms: lines(`
      #number
      #string
      #test
      #list
      #object
      (#test ? #any : #any)
      (#any ?? #any)
      (#any || #any)
      (#any && #any)
      (v = #any)
      (v ??= #any)
      (object.b ||= #any)
      #object.a
      #object[#key]
      #any?.a
      #any?.a?.b
      #list[#number]
      #list.at(#number)
      #list.pop()
      #list.shift()
      #list.find((v) => #test)
      #list.reduce((v, w, x) => #any, #any)
      #map.get(#any)
      helper(#any)
      helper.call(null, #any)
      helper.apply(null, #list)
      helper.bind(null, #any)()
      instance.method(#any)
      instance.both
      Derived.shared
      ((v = #any) => #any)(#any)
      (([w, v = #any]) => [w, v])(#list)
      (({ a: v = #any, b }) => [v, b])(#object)
      (() => { #body })()`),
  },
  statement: {
    leaves: words('n++; list.push(v); out.push(n); v=1;'),
    forms: lines(`
      out.push(#any);
      out.push(#any);
      v = #any;
      n = #number;
      s = #string;
      list = #list;
      other = #list;
      object = #object;
      instance = new Derived(#any);
      list.push(#any);
      other.push(...#list);
      list[0] = #any;
      list[list.length] = #any;
      list.length = 0;
      object.a = #any;
      object[#key] = #any;
      instance.both = #any;
      Derived.shared = #any;
      delete object[#key];
      map.set(#any, #any);
      set.add(#any);
      set.clear();
      later = () => #any;
      [object.a, v = #any] = #list;
      ({ a: v, ...object } = #object);
      { #statement #statement }
      { let v = #any; #statement later = () => v; }
      if (#test) { #statement }
      if (#test) { #statement } else { #statement }
      for (let v of [...#list]) { #turn }
      for (let v of [...#list]) { #turn #turn }
      for (let v in { ...#object }) { #turn }
      for (let [v, w] of [...#map]) { #turn }
      for (let x = 0; x < 3; x++) { #turn #turn }
      for (let x = 0; x < #number && x < 3; x++) { #turn }
      { let x = 0; while (x++ < 2 && #test) { #turn } }
      { let x = 0; do { #turn } while (x++ < 2 && #test); }
      { const work = [1]; for (let v of work) { if (work.length < 3) work.push(#any); #turn } }
      (() => { outer: for (let x of [0, 1]) for (let v of [1, 2]) { if (#test) continue outer; #turn } })();
      #list.forEach((v, x) => { #body });
      new Set(#set).forEach((v) => { #body });
      switch (#any) { case 'on': #statement break; case 1: #statement default: #statement }
      switch (process.env.A) { case 'on': #statement default: #statement break; case 'x': #statement }
      try { #risky #risky } catch (error) { #statement }
      try { #risky } catch (error) { v = error; } finally { #statement }
      try { try { #risky } finally { #statement } #statement } catch (error) { #statement }`),
  },
  risky: {
    leaves: ['#statement', 'throw 1;'],
    forms: ['#statement', 'if (#test) throw 1;', 'check(#flag);', 'if (#flag) check(#flag);'],
  },
  turn: {
    leaves: ['#statement'],
    forms: ['#statement', 'if (#test) break;', 'if (#test) continue;', 'try { #turn } finally { #statement }'],
  },
  body: {
    leaves: ['return v;', '#statement'],
    forms: lines(`
      #statement return #any;
      if (#test) return #any; #body
      for (let v of [...#list]) { if (#test) return v; } #body
      try { #risky return #any; } catch (error) { #body }
      try { #body } finally { #statement }
      switch (#any) { case 1: case 'on': return #any; } #body`),
  },
};

const PROGRAM = `
const A = process.env.A === 'on', B = Boolean(process.env.B), out = [], map = new Map([['a', 1]]), set = new Set([1]);
let n = 1, x = 0, s = 'a', v, list = [1, 'a'], other = [], object = { a: 1 }, later = () => 0;
function check(bad) { if (bad) throw 2; }
function helper(v) { const helper = (v) => [v]; #body }
class Base {
  static shared = 1;
  b = n;
  constructor(v) { this.a = v; }
  get both() { return [this.a, this.b]; }
  set both(v) { this.b = v; }
  method(v) { return this.a ?? v; }
}
class Derived extends Base {
  c = this.a;
  method(v) { return [super.method(v), this.c]; }
}
let instance = new Base(0);
#statement
#statement
#statement
const result = [#any, out, n, s, v, list, other, object, instance, [...map], [...set], later()];`;

function fill(form: string, hole: (kind: string) => fc.Arbitrary<string>): fc.Arbitrary<string> {
  const parts = form.split(/#(\w+)/).map((part, index) => (index % 2 ? hole(part) : fc.constant(part)));
  return fc.tuple(...parts).map((texts) => texts.join(''));
}

const made = new Map<string, fc.Arbitrary<string>>();

function ofKind(name: string, depth: number): fc.Arbitrary<string> {
  const known = made.get(`${name} ${depth}`);
  if (known) return known;
  const kind = KINDS[name];
  if (!kind) throw new Error(`The grammar has no #${name}.`);
  const oneOf = (forms: readonly string[], below: number): fc.Arbitrary<string> =>
    fc.oneof(...forms.map((form) => fill(form, (hole) => ofKind(hole, below))));
  const leaf = oneOf(kind.leaves, 0);
  const arbitrary =
    depth > 0 && kind.forms
      ? fc.oneof({ withCrossShrink: true }, leaf, { arbitrary: oneOf(kind.forms, depth - 1), weight: depth })
      : leaf;
  made.set(`${name} ${depth}`, arbitrary);
  return arbitrary;
}

/** A program that reads `process.env.A` and `process.env.B`, always ends, and leaves all its state in `result`. */
export const programs = fill(PROGRAM, (kind) => ofKind(kind, 4));
