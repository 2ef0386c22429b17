// Small Nest applications whose files use one another's values, now and then in a cycle. They need not boot.
import type { Files } from '../../support/project';
import type { Dice } from '../dice';

const LIBRARIES = `import { forwardRef, Inject, Injectable, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';`;

/** `#` stands for the number of another file. */
const BASES = ['', '', '', 'extends Service#', 'extends mix#(Service#)'];
const TOKENS = ["'token'", 'Symbol()', '{}', 'TOKEN#', 'Service#'];
const PARAMETERS = [
  'a: Service#',
  '@Inject(TOKEN#) b: unknown',
  '@Inject(forwardRef(() => Service#)) c: unknown',
  '@Inject(Service#.key) d: unknown',
];
const PROVIDERS = ['Service#', '...LIST#', '...listed#()', '{ provide: TOKEN#, useClass: Service# }'];
const IMPORTS = ['Module#', 'forwardRef(() => Module#)', 'Module#.forRoot()'];

export function tangle(dice: Dice): Files {
  const count = dice.pick([4, 5, 6, 7]);
  const numbers = Array.from({ length: count }, (_, index) => index);
  const parts = numbers.slice(1).map((own) => {
    const other = () => String(dice.pick(dice.oneIn(14) ? numbers : numbers.slice(0, own)));
    const one = (forms: readonly string[]) => dice.pick(forms).replace(/#/g, other);
    return part(own, one);
  });
  const first = part(0, (forms) => forms.find((form) => !form.includes('#')) ?? '');
  const main = `void NestFactory.createApplicationContext(Module${String(count - 1)});`;
  return Object.fromEntries(
    [first, ...parts, main].map((code, own) => [
      own < count ? `part${String(own)}.ts` : 'main.ts',
      imported(code, own),
    ]),
  );
}

function part(own: number, one: (forms: readonly string[]) => string): string {
  const some = (forms: readonly string[]) => [...new Set([one(forms), one(forms)])].filter(Boolean).join(', ');
  return `export const TOKEN$ = ${one(TOKENS)};
@Injectable() export class Service$ ${one(BASES)} { static key = ${one(TOKENS)}; constructor(${some(PARAMETERS)}) {} }
export const LIST$ = [Service$, ${one(PROVIDERS)}];
export function listed$() { return [${some(PROVIDERS)}]; }
export function mix$(base: any) { return class extends base {}; }
@Module({ imports: [${some(IMPORTS)}], providers: [Service$, ${some(PROVIDERS)}], exports: [Service$] })
export class Module$ { static forRoot() { return { module: Module$, providers: LIST$, exports: LIST$ }; } }`.replaceAll(
    '$',
    String(own),
  );
}

function imported(code: string, own: number): string {
  const names = [...new Set(code.match(/\b[A-Za-z]+\d\b/g))].filter((name) => !name.endsWith(String(own)));
  return [LIBRARIES, ...names.map((name) => `import { ${name} } from './part${name.slice(-1)}';`), code].join('\n');
}
