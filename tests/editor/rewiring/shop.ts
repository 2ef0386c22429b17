// A small application, and the means to edit it and to compare a rerun with a new analysis.
import { expect } from 'vitest';
import { compareAfterRewiring } from '../../property/editing/compare';
import { MemoryCompiler } from '../../support/memory-program';
import type { Files } from '../../support/project';

/** In a file, what is replaced and by what. Several of these in a row are made at once. */
export type Edit = readonly string[];

export const LIBRARIES = `import { Controller, forwardRef, Get, Global, Inject, Injectable, Module, Optional, Scope, SetMetadata, UseGuards } from '@nestjs/common';
import { APP_GUARD, LazyModuleLoader, ModuleRef, NestFactory, Reflector } from '@nestjs/core';
import { ConfigModule, ConfigService } from '@nestjs/config';
import { Test } from '@nestjs/testing';`;

export const SHOP: Files = {
  main: 'void NestFactory.create(AppModule);',
  app: '@Module({ imports: [OrdersModule] }) export class AppModule {}',
  'orders.module':
    '@Module({ imports: [StockModule], providers: [Orders], controllers: [Desk] }) export class OrdersModule {}',
  'stock.module': '@Module({ providers: [Stock], exports: [Stock] }) export class StockModule {}',
  desk: '@Controller() export class Desk { constructor(orders: Orders) {} @Get() list() {} }',
  orders: '@Injectable() export class Orders { constructor(stock: Stock) {} }',
  stock: '@Injectable() export class Stock { count = 0; }',
};

/** Gives each file the imports for the capitalised names that it mentions, in that order. */
export function withImports(files: Files): Files {
  const exported = Object.entries(files).flatMap(([file, code]) =>
    [...code.matchAll(/export (?:\w+ )+?([A-Z]\w*)/g)].map(([, name]) => [name, file] as const),
  );
  const homes = new Map(exported);
  const complete = ([file, code]: [string, string]): [string, string] => {
    const names = [...new Set(code.match(/(?<![\w)]\.|')\b[A-Z]\w*/g))].filter(
      (name) => (homes.get(name) ?? file) !== file,
    );
    const imports = names.map((name) => `import { ${name} } from './${homes.get(name) ?? ''}';`);
    return [`${file}.ts`, [LIBRARIES, ...imports, code].join('\n')];
  };
  return Object.fromEntries(Object.entries(files).map(complete));
}

/** The application at first, and after each edit. */
export function versionsOf(more: Files, edits: readonly Edit[]): Files[] {
  const files = { ...SHOP, ...more };
  const versions = [withImports(files)];
  for (const edit of edits) {
    for (let at = 0; at < edit.length; at += 3) {
      const [file = '', from = '', to = ''] = edit.slice(at);
      if (!files[file]?.includes(from)) throw new Error(`There is no \`${from}\` in ${file}.`);
      files[file] = files[file].replace(from, to);
    }
    versions.push(withImports(files));
  }
  return versions;
}

export const compiler = new MemoryCompiler();

/** Makes the edits and takes them back. Tells for each step whether it did without a new analysis. */
export function expectAgreement(versions: readonly Files[], isLinted: boolean): boolean[] {
  const [first = {}, ...steps] = [...versions, ...versions.toReversed().slice(1)];
  const results = compareAfterRewiring(compiler.program(first), steps, isLinted);
  expect(results.flatMap((each) => each ?? []).filter(({ reused, fresh }) => reused !== fresh)).toEqual([]);
  return results.map((each) => each !== undefined);
}

export const GUARD = {
  guard: "@Injectable() export class Guard { constructor(@Inject('KEY') key: string) {} canActivate() {} }",
};
export const SPEC = {
  'orders.spec': `it('builds', async () => { await Test.createTestingModule({ providers: [Orders, Stock] }).compile(); });`,
};
export const WORKER = {
  worker: '@Module({ imports: [StockModule] }) class Jobs {} void NestFactory.createApplicationContext(Jobs);',
};
export const NEEDS_KEY: Edit = ['stock', 'count = 0;', "constructor(@Inject('KEY') key: string) {}"];
export const LISTING = {
  registry: `export const EXTRAS: any[] = []; @Module({}) export class Feature {}
export function Listing(types: any[]) { for (const type of types) EXTRAS.push(type); return { module: Feature, providers: types }; }`,
};
export const LISTING_ORDERS = {
  ...LISTING,
  ...GUARD,
  'orders.module':
    '@Module({ imports: [StockModule, Listing([Guard])], providers: [Orders], controllers: [Desk] }) export class OrdersModule {}',
};
export const UNREGISTERED = 'no-unregistered-injection';

export const NEEDY = "@Injectable() export class Audit { constructor(@Inject('KEY') key: string, stock: Stock) {} }";

export const AUDITED = withImports({
  ...SHOP,
  audit: NEEDY,
  'orders.module': '@Module({ providers: [Orders, Audit] }) export class OrdersModule {}',
});
export const LOOKUP = withImports({
  ...SHOP,
  desk: '@Controller() export class Desk { constructor(private ref: ModuleRef) {} list() { this.ref.get(Stock, { strict: false }); } }',
});
