// Applications that would take an evaluator without limits for ever, or all memory.
export interface Hostile {
  readonly source: string;
  /** What the real container would say, given the time. Unverified is accepted too, unless `isExact`. */
  readonly verdict: 'resolved' | 'broken';
  readonly isExact?: boolean;
}

const DEPTH = 10_000;

const times = (count: number, write: (index: number) => string, separator = '\n'): string =>
  Array.from({ length: count }, (_, index) => write(index)).join(separator);

/** A Nest application whose one consumer needs `'wanted'`, which `found` supplies. */
function nest(code: string, metadata = 'providers: [Consumer, ...providers]'): string {
  return `import { Inject, Injectable, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
const found = { provide: 'wanted', useValue: 1 };
@Injectable() class Consumer { constructor(@Inject('wanted') wanted: unknown) {} }
${code}
@Module({ ${metadata} }) class AppModule {}
void NestFactory.create(AppModule);`;
}

function tsyringe(code: string): string {
  return `import { container, inject, injectable } from 'tsyringe';\n${code}`;
}

/** An InversifyJS application that runs some code, in which `work()` asks for a class that needs `'part'`. */
const withContainer = (code: string): Hostile => ({
  source: `import { Container, inject, injectable } from 'inversify';
const container = new Container();
@injectable() class Part {}
@injectable() class Whole { constructor(@inject('part') part: unknown) {} }
container.bind('part').to(Part);
container.bind(Whole).toSelf();
const work = () => [container.get(Whole), container.getAll('row')];
${code}`,
  verdict: 'resolved',
});

const works = (code: string): Hostile => ({ source: nest(code), verdict: 'resolved' });
const flag = (index: number): string => `process.env.FLAG_${index}`;

const providerChain = nest(
  times(DEPTH, (n) => `@Injectable() class S${n} { constructor(next: ${n ? `S${n - 1}` : 'Consumer'}) {} }`),
  `providers: [Consumer, ${times(DEPTH, (n) => `S${DEPTH - 1 - n}`, ', ')}]`,
);
const moduleChain = nest(
  `@Module({ providers: [found], exports: [found] }) class M0 {}
${times(DEPTH, (n) => `@Module({ imports: [M${n}], exports: [M${n}] }) class M${n + 1} {}`)}`,
  `imports: [M${DEPTH}], providers: [Consumer]`,
);
const aliasChain =
  tsyringe(`for (let n = 0; n < ${DEPTH}; n++) container.register('t' + n, { useFactory: (scope) => scope.resolve('t' + (n + 1)) });
container.resolve('t0');`);

export const HOSTILE: Readonly<Record<string, Hostile>> = {
  'an endless loop': works(
    'const providers = []; for (let n = 0; ; n++) if (n > 1e15) { providers.push(found); break; }',
  ),
  'endless loops in one another': works(`const providers = []; let n = 0;
    while (n < 1e15) while (n < 1e15) while (n < 1e15) while (n < 1e15) if (++n === 1e15) providers.push(found);`),
  'an endless loop that binds and looks up': withContainer("for (;;) { container.bind('row').to(Part); work(); }"),
  'an endless loop that unbinds and awaits': withContainer(`void (async () => {
    for (;;) { await container.unbind('part'); container.bind('part').to(Part); container.isBound('part'); work(); } })();`),
  'exponential recursion that binds and looks up': withContainer(`function grow(n: number) {
    container.bind('row').to(Part); work(); if (n > 0) { grow(n - 1); grow(n - 1); } } grow(60);`),
  'endless recursion that makes containers': withContainer(`work();
    function start() {
      const own = new Container();
      const make = () => ({ part: own.get('part') });
      own.bind('part').toConstantValue({ rows: [] });
      own.bind('made').toDynamicValue(make);
      own.bind('held').toConstantValue({ made: own.get('made'), part: own.get('part') });
      own.get('held');
      start();
      start();
    }
    start();`),
  'endless recursion that makes LoopBack applications': {
    source: `import { get, RestApplication } from '@loopback/rest';
      class Notes { @get('/notes') list() {} }
      async function main() {
        main();
        const app = new RestApplication({ rest: { port: 0 } });
        app.controller(Notes);
        await app.start();
      }
      void main();`,
    verdict: 'unverified',
    isExact: true,
  },
  'an endless loop that makes scoped containers': {
    source: `import { Container } from 'typedi';
      Container.set({ id: 'part', value: 1, global: true });
      for (let n = 0; ; n++) Container.of('request' + n).get('part');`,
    verdict: 'resolved',
  },
  'an endless loop that asks for new tokens': {
    ...withContainer("for (let n = 0; ; n++) { container.bind('key' + n).to(Part); container.get('kye' + n); }"),
    verdict: 'broken',
    isExact: true,
  },
  'an endless loop that declares a component': {
    source: `import { Component, inject, Injectable } from '@angular/core';
      @Injectable({ providedIn: 'root' }) class Ink {}
      for (;;) { @Component({ template: '' }) class Pen { ${times(200, (n) => `ink${n} = inject(Ink);`, ' ')} } }`,
    verdict: 'unverified',
    isExact: true,
  },
  'a loop that feeds itself': works(`const providers = [], work = [0];
    for (const n of work) if (n < 1e15) work.push(n + 1); else providers.push(found);`),
  'loops over long lists in one another': works(`const providers = [], long = Array.from({ length: 5000 }, (_, n) => n);
    for (const a of long) long.forEach((b) => { for (const c of long) if (a + b + c === 14997) providers.push(found); });`),
  'unknown loops in one another': works(`const providers = []; let n = 0;
    { ${times(40, (n) => `for (const each of ${flag(n)}!.split(',')) { n++;`)} ${'}'.repeat(40)} providers.push(found); }`),
  'exponential recursion': works(`const fib = (n: number): number => (n < 2 ? n : fib(n - 1) + fib(n - 2));
    const providers = fib(90) > 0 ? [found] : [];`),
  'exponential recursion under a flag': works(`const providers = [];
    function walk(n: number) { if (process.env['F' + n] || n > 90) return; walk(n + 1); walk(n + 2); providers.push(found); }
    walk(0); providers.push(found);`),
  'endless recursion through getters and fields':
    works(`class Loop { next = new Loop(); static get self(): unknown { return this.self; } }
    try { new Loop(); } catch {} try { Loop.self; } catch {} const providers = [found];`),
  'exploding conditions':
    works(`${times(40, (n) => `const a${n} = !!${flag(n)};`)}${times(40, (n) => `const b${n} = !!${flag(n + 40)};`)}
    const any = ${times(40, (n) => `(a${n} && b${n})`, ' || ')};
    const providers = any ? [found] : [found];`),
  'exploding choices': works(`let text = ''; ${times(200, (n) => `text += ${flag(n)} ? 'a' : 'b';`)}
    const providers = [found, { provide: text, useValue: 1 }];`),
  'exploding strings': works(`let text = 'ab'; for (let n = 0; n < 200; n++) text += text;
    let vague = 'a' + process.env.A; for (let n = 0; n < 200; n++) vague = 'ab' + vague.length + vague;
    const huge = ['x'.repeat(1e5).repeat(5e3), 'x'.padEnd(5e8), 'x'.repeat(1e5).replaceAll('x', 'y'.repeat(1e5))];
    const providers = text.length > 0 ? [found] : [];`),
  'exploding arrays': works(`let a = [1], b = [1], c = [1], d: unknown[] = [1], e = [1];
    for (let n = 0; n < 200; n++) a = [...a, ...a];
    for (let n = 0; n < 200; n++) { c.unshift(...c); b = b.flatMap(() => b.concat(b)); }
    for (let n = 0; n < 200; n++) d = [d, d, d, d, d, d];
    d.flat(Infinity); new Array(4e9).fill(0); e.length = 4e9;
    const providers = [found];`),
  'a catastrophic regular expression': works(`const text = 'a'.repeat(60) + '!';
    const tests = [/^(a+)+$/.test(text), text.replace(/(a|aa)+$/, ''), text.match('(a*)*b'), text.split(/(?:a?){40}a{40}b/),
      /a*a*a*a*a*a*a*a*a*a*a*a*b/.test(text), new RegExp('(a+)+$').test(text)];
    const providers = tests[0] ? [] : [found];`),
  'a factory that asks for itself in a new child container': {
    source: tsyringe(`container.register('part', { useFactory: (scope) => {
      const child = scope.createChildContainer();
      return process.env.LAST ? 1 : child.resolve('part');
    } });
    container.resolve('part');`),
    verdict: 'resolved',
  },
  'a chain of providers': { source: providerChain, verdict: 'broken', isExact: true },
  'a chain of modules': { source: moduleChain, verdict: 'resolved', isExact: true },
  'a chain of factories': { source: aliasChain, verdict: 'broken' },
  'a chain of calls': works(`function f0() { return [found]; }
    ${times(DEPTH, (n) => `function f${n + 1}() { return f${n}(); }`)} const providers = f${DEPTH}();`),
  'a chain of constants': {
    ...works(`const c0 = [found]; ${times(DEPTH, (n) => `const c${n + 1} = c${n};`)} const providers = c${DEPTH};`),
    isExact: true,
  },
  'a chain of base classes': works(`class B0 { static all = [found]; }
    ${times(DEPTH, (n) => `class B${n + 1} extends B${n} {}`)} const providers = [...B${DEPTH}.all, B${DEPTH}];`),
  'a chain of operators': works(`const providers = ${times(DEPTH, () => '1', ' + ')} > 0 ? [found] : [];`),
};
