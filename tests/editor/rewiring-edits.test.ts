// After an edit to the wiring, running the edited files again has to give what a new analysis does, or else be declined.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { compareAfterRewiring } from '../property/editing/compare';
import { allFindings } from '../property/findings';
import { MemoryCompiler } from '../support/memory-program';
import type { Files } from '../support/project';
import { Editor } from './editor';
import { lintedProject, PARSER_OPTIONS } from './linted-project';

/** In a file, what is replaced and by what. Several of these in a row are made at once. */
type Edit = readonly string[];

const LIBRARIES = `import { Controller, forwardRef, Get, Global, Inject, Injectable, Module, Optional, Scope, SetMetadata, UseGuards } from '@nestjs/common';
import { APP_GUARD, LazyModuleLoader, ModuleRef, NestFactory, Reflector } from '@nestjs/core';
import { ConfigModule, ConfigService } from '@nestjs/config';
import { Test } from '@nestjs/testing';`;

const SHOP: Files = {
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
function withImports(files: Files): Files {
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
function versionsOf(more: Files, edits: readonly Edit[]): Files[] {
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

const compiler = new MemoryCompiler();

/** Makes the edits and takes them back. Tells for each step whether it did without a new analysis. */
function expectAgreement(versions: readonly Files[], isLinted: boolean): boolean[] {
  const [first = {}, ...steps] = [...versions, ...versions.toReversed().slice(1)];
  const results = compareAfterRewiring(compiler.program(first), steps, isLinted);
  expect(results.flatMap((each) => each ?? []).filter(({ reused, fresh }) => reused !== fresh)).toEqual([]);
  return results.map((each) => each !== undefined);
}

const GUARD = {
  guard: "@Injectable() export class Guard { constructor(@Inject('KEY') key: string) {} canActivate() {} }",
};
const SPEC = {
  'orders.spec': `it('builds', async () => { await Test.createTestingModule({ providers: [Orders, Stock] }).compile(); });`,
};
const WORKER = {
  worker: '@Module({ imports: [StockModule] }) class Jobs {} void NestFactory.createApplicationContext(Jobs);',
};
const NEEDS_KEY: Edit = ['stock', 'count = 0;', "constructor(@Inject('KEY') key: string) {}"];
const LISTING = {
  registry: `export const EXTRAS: any[] = []; @Module({}) export class Feature {}
export function Listing(types: any[]) { for (const type of types) EXTRAS.push(type); return { module: Feature, providers: types }; }`,
};
const LISTING_ORDERS = {
  ...LISTING,
  ...GUARD,
  'orders.module':
    '@Module({ imports: [StockModule, Listing([Guard])], providers: [Orders], controllers: [Desk] }) export class OrdersModule {}',
};
const TYPEORM = "import * as orm from '@nestjs/typeorm';";
const PASSPORT = "import * as passport from '@nestjs/passport';";
const UNREGISTERED = 'no-unregistered-injection';

/** More files, an edit, and a report that it brings. */
const ORDINARY: Record<string, readonly [Files, Edit, string]> = {
  'a provider goes, with its import': [{}, ['orders.module', '[Orders]', '[]'], `desk.ts:6 ${UNREGISTERED}`],
  'an export goes': [{}, ['stock.module', 'exports: [Stock]', ''], 'does not export it'],
  'a module import goes': [{}, ['orders.module', '[StockModule]', '[]'], 'nothing imports that module'],
  'an export is not provided': [{}, ['stock.module', 'providers: [Stock],', ''], 'no-invalid-registration'],
  'a constructor parameter comes': [{}, NEEDS_KEY, `stock.ts:5 ${UNREGISTERED}`],
  'a class loses its decorator': [{}, ['orders', '@Injectable()', ''], 'has no decorator'],
  'a module becomes a provider': [{}, ['stock.module', '@Module', '@Injectable() @Module'], 'not a module'],
  'an import becomes one of a type': [
    {
      orders:
        "import { Stock as Kept } from './stock'; @Injectable() export class Orders { constructor(stock: Kept) {} }",
      stock: '@Injectable() export class Stock {}',
    },
    ['orders', 'import {', 'import type {'],
    'as a type only',
  ],
  'a scope spreads to a lookup': [
    { main: 'NestFactory.create(AppModule).then((app) => app.get(Orders));' },
    ['stock', '@Injectable()', '@Injectable({ scope: Scope.REQUEST })'],
    'no-captive-dependency',
  ],
  'a cycle closes': [
    {
      'stock.module':
        "@Module({ providers: [Stock, { provide: 'KEY', useFactory: () => 'key', inject: [Stock] }], exports: [Stock] }) export class StockModule {}",
    },
    NEEDS_KEY,
    'no-circular-dependency',
  ],
  'a guard comes': [GUARD, ['desk', '@Get()', '@UseGuards(Guard) @Get()'], `guard.ts:5 ${UNREGISTERED}`],
  'a global guard comes': [
    GUARD,
    ['app', '] }', '], providers: [{ provide: APP_GUARD, useClass: Guard }] }'],
    `guard.ts:5 ${UNREGISTERED}`,
  ],
  'middleware comes': [
    GUARD,
    ['app', '{}', "{ configure(all: any) { all.apply(Guard).forRoutes('*'); } }"],
    `guard.ts:5 ${UNREGISTERED}`,
  ],
  'a module is no longer global': [
    {
      app: '@Module({ imports: [OrdersModule, StockModule] }) export class AppModule {}',
      'orders.module': '@Module({ providers: [Orders] }) export class OrdersModule {}',
      'stock.module': '@Global() @Module({ providers: [Stock], exports: [Stock] }) export class StockModule {}',
    },
    ['stock.module', '@Global()', ''],
    `orders.ts:6 ${UNREGISTERED}`,
  ],
  'a global module comes to depend on a setting': [
    {
      app: '@Module({ imports: [OrdersModule, Extras, StockModule] }) export class AppModule {}',
      extras: '@Module({ imports: process.env.STOCK ? [StockModule] : [] }) export class Extras {}',
      'orders.module': '@Module({ providers: [Orders] }) export class OrdersModule {}',
      'stock.module': '@Global() @Module({ providers: [Stock], exports: [Stock] }) export class StockModule {}',
    },
    ['app', ', StockModule', ''],
    'orders.ts:6 no-conditional-dependency',
  ],
  'a module is no longer passed on': [
    {
      shared: '@Module({ imports: [StockModule], exports: [StockModule] }) export class Shared {}',
      'orders.module': '@Module({ imports: [Shared], providers: [Orders] }) export class OrdersModule {}',
    },
    ['shared', 'exports: [StockModule]', ''],
    `orders.ts:6 ${UNREGISTERED}`,
  ],
  'the target of an alias changes its type': [
    {
      'stock.module':
        "@Module({ providers: [Stock, { provide: 'STOCK', useExisting: Stock }], exports: ['STOCK'] }) export class StockModule {}",
      orders: "@Injectable() export class Orders { constructor(@Inject('STOCK') stock: { count: number }) {} }",
    },
    ['stock', '0', "'none'"],
    'no-mismatched-injection',
  ],
  'a lookup loses its provider': [
    {
      orders:
        '@Injectable() export class Orders { constructor(private ref: ModuleRef) {} run() { this.ref.get(Stock, { strict: false }); } }',
    },
    ['orders.module', '[StockModule]', '[]'],
    `orders.ts:6 ${UNREGISTERED}`,
  ],
  'a lazy module loses an import': [
    {
      app: "@Module({}) export class AppModule { constructor(private lazy: LazyModuleLoader) {} run() { this.lazy.load(() => import('./orders.module').then((all) => all.OrdersModule)); } }",
    },
    ['orders.module', '[StockModule]', '[]'],
    `orders.ts:6 ${UNREGISTERED}`,
  ],
  'a testing module lacks a new dependency': [
    {
      ...SPEC,
      'stock.module':
        "@Module({ providers: [Stock, { provide: 'KEY', useValue: 'key' }], exports: [Stock] }) export class StockModule {}",
    },
    NEEDS_KEY,
    `orders.spec.ts:7 ${UNREGISTERED}`,
  ],
  'a file gains a class that no other names': [
    {},
    [
      'stock.module',
      '@Module({ providers: [Stock]',
      "@Injectable() export class Audit { constructor(@Inject('KEY') key: string) {} } @Module({ providers: [Stock, Audit]",
    ],
    `stock.module.ts:6 ${UNREGISTERED}`,
  ],
  'the file is the first to read and test a variable of the environment': [
    { stock: 'const size = Number(process.env.SIZE ?? 1); @Injectable() export class Stock { count = 0; }' },
    NEEDS_KEY,
    `stock.ts:5 ${UNREGISTERED}`,
  ],
  'the entry file comes to look a provider up': [
    { main: 'async function start() { const app = await NestFactory.create(AppModule); } void start();' },
    ['main', '; }', "; app.get('GONE'); }"],
    `main.ts:6 ${UNREGISTERED}`,
  ],
  'the entry file starts another module': [
    { main: 'void [AppModule, StockModule]; void NestFactory.create(AppModule);' },
    ['main', 'create(AppModule', 'create(StockModule'],
    'no-unused-injectable',
  ],
  'the entry file comes to apply middleware': [
    {
      ...GUARD,
      main: 'void NestFactory.createApplicationContext(AppModule);',
      app: "@Module({ imports: [OrdersModule] }) export class AppModule { configure(all: any) { all.apply(Guard).forRoutes('*'); } }",
    },
    ['main', 'createApplicationContext', 'create'],
    `guard.ts:5 ${UNREGISTERED}`,
  ],
  "the entry file makes a pipe that sets its library's variables": [
    {
      main: "import * as nest from '@nestjs/common'; NestFactory.create(AppModule).then((app) => { app.useGlobalPipes(new nest.ValidationPipe()); });",
    },
    ['main', '; });', "; app.get('GONE'); });"],
    `main.ts:6 ${UNREGISTERED}`,
  ],
  'the entry file asks whether it is the main one': [
    { main: 'if (require.main === module) NestFactory.create(AppModule).then((app) => { void app; });' },
    ['main', 'void app', "app.get('GONE')"],
    `main.ts:6 ${UNREGISTERED}`,
  ],
  'a testing module loses an entry': [
    { 'orders.spec': `${SPEC['orders.spec']} void Stock;` },
    ['orders.spec', ', Stock]', ']'],
    `orders.spec.ts:7 ${UNREGISTERED}`,
  ],
  'the file comes to change an object that no other reads': [
    {},
    [...NEEDS_KEY, 'stock', '', 'Object.assign(process, { size: 1 });'],
    `stock.ts:5 ${UNREGISTERED}`,
  ],
  'the file also fills a shared list': [
    LISTING_ORDERS,
    ['orders.module', '[Orders]', '[]'],
    `desk.ts:6 ${UNREGISTERED}`,
  ],
  'a report lands in the arguments of a call that shares state': [
    { ...LISTING_ORDERS, 'orders.module': LISTING_ORDERS['orders.module'].replace('[Guard]', '[undefined]') },
    ['orders.module', '@Module', '\n@Module'],
    'orders.module.ts:10 no-invalid-registration',
  ],
  'the file also registers entities': [
    {
      user: 'export class User {}',
      'stock.module': `${TYPEORM} @Module({ imports: [orm.TypeOrmModule.forFeature([User])], providers: [Stock], exports: [Stock] }) export class StockModule {}`,
    },
    ['stock.module', 'exports: [Stock]', ''],
    'does not export it',
  ],
  'the file also extends a class that a library makes once': [
    { stock: `${PASSPORT} @Injectable() export class Stock extends passport.AuthGuard('jwt') { count = 0; }` },
    ['stock', 'count = 0;', "constructor(@Inject('KEY') key: string) { super(); }"],
    `stock.ts:5 ${UNREGISTERED}`,
  ],
  'the file comes to load configuration': [
    { app: '@Module({ imports: [OrdersModule] }) export class AppModule {}' },
    ['stock.module', 'providers', 'imports: [ConfigModule.forFeature(() => ({ size: process.env.SIZE }))], providers'],
    'require-config-validation',
  ],
  'two applications share the file': [WORKER, NEEDS_KEY, `stock.ts:5 ${UNREGISTERED}`],
  'two files change at once': [
    {},
    ['orders.module', '[Orders]', '[]', 'stock.module', '[Stock]', '[Stock, Orders]'],
    'does not export it',
  ],
};

test.for(Object.entries(ORDINARY))('no new analysis is needed when %s', ([, [more, edit, report]]) => {
  const versions = versionsOf(more, [edit]);
  const [before, after] = versions.map((files) => allFindings(compiler.program(files)).map(({ text }) => text));
  expect(before?.join('\n')).not.toContain(report);
  expect(after?.join('\n')).toContain(report);
  expect(expectAgreement(versions, true)).toEqual([true, true]);
});

const NEEDY = "@Injectable() export class Audit { constructor(@Inject('KEY') key: string, stock: Stock) {} }";

describe('no new analysis is needed', () => {
  const shop = withImports(SHOP);
  const renamedIn = (...names: string[]): Files => ({
    ...shop,
    ...Object.fromEntries(names.map((name) => [name, shop[name]?.replace(/\bStock\b/g, 'Store') ?? ''])),
  });

  test('when a class is renamed everywhere at once', () => {
    const renamed = renamedIn('stock.ts', 'stock.module.ts', 'orders.ts');
    expect(expectAgreement([shop, renamed], true)).toEqual([true, true]);
  });

  test('when a class is renamed file by file', () => {
    const steps = [renamedIn('stock.ts'), renamedIn('stock.ts', 'orders.ts')];
    expect(allFindings(compiler.program(renamedIn('stock.ts')))).not.toEqual(allFindings(compiler.program(shop)));
    expect(expectAgreement([shop, ...steps], true)).toEqual([true, true, true, true]);
  });

  test.for([false, true])('when a service is written, and then listed (blank at first: %s)', (isBlank) => {
    const versions = versionsOf({ audit: NEEDY }, [['orders.module', '[Orders]', '[Orders, Audit]']]);
    const steps = isBlank ? [{ 'audit.ts': '' }, ...versions] : versions;
    const results = compareAfterRewiring(compiler.program(shop), steps, true);
    expect(results).not.toContain(undefined);
    const comparisons = results.flatMap((each) => each ?? []);
    expect(comparisons.filter(({ reused, fresh }) => reused !== fresh)).toEqual([]);
    expect(comparisons.map(({ reused }) => reused).join()).toContain("'KEY'");
  });
});

test.for([
  ['by its path', {}, './audit'],
  ['by an alias', { paths: { checks: ['./audit.ts'] } }, 'checks'],
] as const)('nothing is stale when a new file was already imported %s', ([, options, specifier]) => {
  const aliased = new MemoryCompiler({ ...options, baseUrl: compiler.dir, ignoreDeprecations: '6.0' });
  const list = `import * as all from '${specifier}';
@Module({ providers: [Stock, ...Object.values(all)], exports: [Stock] }) export class StockModule {}`;
  const first = aliased.program(withImports({ ...SHOP, 'stock.module': list }));
  const [comparisons = []] = compareAfterRewiring(first, [withImports({ audit: NEEDY })], true);
  expect(comparisons.filter(({ reused, fresh }) => reused !== fresh)).toEqual([]);
});

test('nothing is stale when a new file hides a folder of the same name', () => {
  const { 'stock.ts': stock = '', ...others } = withImports(SHOP);
  const first = compiler.program({ ...others, 'stock/index.ts': stock });
  const added = { 'stock.ts': stock.replace('count = 0;', "constructor(@Inject('KEY') key: string) {}") };
  const [comparisons = []] = compareAfterRewiring(first, [added], true);
  expect(comparisons.filter(({ reused, fresh }) => reused !== fresh)).toEqual([]);
});

const NEEDY_STOCK = withImports({
  stock: "@Injectable() export class Stock { constructor(@Inject('KEY') key: string) {} }",
});
const usingStock = (specifier: string): Files =>
  withImports({
    app: `import { Stock } from '${specifier}'; @Module({ providers: [Stock] }) export class AppModule {}`,
  });
const BARE = withImports({ main: SHOP.main ?? '', app: '@Module({}) export class AppModule {}' });
const IN_FOLDER = { ...BARE, 'stock/index.ts': withImports(SHOP)['stock.ts'] ?? '' };
const CYCLE = withImports({
  ...SHOP,
  audit: '@Injectable() export class Audit { constructor(orders: Orders) {} }',
  stock: '@Injectable() export class Stock { check() { return Audit; } }',
  app: '@Module({ imports: [StockModule, OrdersModule] }) export class AppModule {}',
});
const AUDITED = withImports({
  ...SHOP,
  audit: NEEDY,
  'orders.module': '@Module({ providers: [Orders, Audit] }) export class OrdersModule {}',
});
const LOOKUP = withImports({
  ...SHOP,
  desk: '@Controller() export class Desk { constructor(private ref: ModuleRef) {} list() { this.ref.get(Stock, { strict: false }); } }',
});
const PUSHING = withImports({
  ...SHOP,
  ...GUARD,
  registry: 'export const EXTRAS: any[] = [];',
  'stock.module':
    "@Module({ providers: [Stock], exports: [Stock] }) export class StockModule { configure(to: any) { to.apply(...EXTRAS).forRoutes('*'); } }",
});

/** Whole files, and those that each step writes. */
const WRITTEN: Record<string, readonly Files[]> = {
  'a new file hides a folder, and the only file that imports it is edited': [
    { ...IN_FOLDER, ...usingStock('./stock') },
    { ...NEEDY_STOCK, 'app.ts': `${usingStock('./stock')['app.ts'] ?? ''}\n` },
  ],
  'a new file hides a folder that was imported earlier': [
    { ...IN_FOLDER, ...usingStock('./stock') },
    BARE,
    NEEDY_STOCK,
    usingStock('./stock'),
  ],
  'a new file comes first behind an alias': [
    { ...BARE, 'spare.ts': IN_FOLDER['stock/index.ts'], ...usingStock('goods') },
    NEEDY_STOCK,
  ],
  'a blank file that is imported comes to close a file cycle': [{ ...CYCLE, 'audit.ts': '' }, CYCLE],
  'an imported file is emptied': [{ ...AUDITED, 'audit.ts': 'export class Audit {}' }, { 'audit.ts': '' }],
  'a class that a lookup names is renamed, and then renamed back': [
    LOOKUP,
    withImports({ stock: '@Injectable() export class Store {}' }),
    LOOKUP,
  ],
  'a script comes to load a provider': [
    {
      ...PUSHING,
      'guard.ts': 'export {};',
      'registry.ts': 'export const EXTRAS: any[] = [];',
      'script.ts': "import { Guard } from './guard'; import { EXTRAS } from './registry'; EXTRAS.push(Guard);",
    },
    { 'guard.ts': PUSHING['guard.ts'] ?? '' },
  ],
  "a new module's `configure` fills the list of another": [
    PUSHING,
    {
      'extra.ts': `${LIBRARIES} import { Guard } from './guard'; import { EXTRAS } from './registry';
@Module({}) export class Extra { configure() { EXTRAS.push(Guard); } }`,
      'app.ts': `import { Extra } from './extra'; ${PUSHING['app.ts']?.replace('[OrdersModule]', '[Extra, OrdersModule]') ?? ''}`,
    },
  ],
  'a new service joins only the second of two applications': [
    withImports({
      ...SHOP,
      worker: 'void NestFactory.createApplicationContext(Jobs);',
      jobs: '@Module({}) export class Jobs {}',
    }),
    withImports({
      jobs: '@Module({ providers: [Audit] }) export class Jobs {}',
      audit:
        "@Injectable() export class Audit { run(@Inject('KEY') key: string) {} } @Injectable() export class Idle {}",
    }),
  ],
};

test.for(Object.entries(WRITTEN))('nothing is stale among whole files when %s', ([, [first = {}, ...steps]]) => {
  const paths = { goods: ['./stock.ts', './spare.ts'] };
  // Unlike Node's module formats, CommonJS does not take a blank file for a module.
  const aliased = new MemoryCompiler({
    module: 'commonjs',
    moduleResolution: 'node10',
    paths,
    baseUrl: compiler.dir,
    ignoreDeprecations: '6.0',
  });
  const comparisons = compareAfterRewiring(aliased.program(first), steps, true).flatMap((each) => each ?? []);
  expect(comparisons.filter(({ reused, fresh }) => reused !== fresh)).toEqual([]);
});

const touch = (file: string): Edit => [file, '', '\n'];
const REGISTRY = {
  registry: 'export const EXTRAS: any[] = [];',
  plugin: 'EXTRAS.push(Stock); @Module({}) export class Plugin {}',
};
const changingList = (list: string, change: string, read: string): readonly [Files, ...Edit[]] => [
  {
    registry: `export const EXTRAS: any = ${list};`,
    plugin: `${change}; @Module({}) export class Plugin {}`,
    app: '@Module({ imports: [Plugin, OrdersModule] }) export class AppModule {}',
    'stock.module': `@Module({ providers: ${read}, exports: [Stock] }) export class StockModule {}`,
  },
  ['plugin', change, ''],
];

/** Only the first class of the list is provided. */
const listingIn = (code: string, ...edits: Edit[]): readonly [Files, ...Edit[]] => [
  {
    ...LISTING,
    plugin: `${code} @Module({}) export class Plugin {}`,
    app: '@Module({ imports: [Plugin, OrdersModule] }) export class AppModule {}',
    'stock.module': '@Module({ providers: EXTRAS.slice(0, 1), exports: [Stock] }) export class StockModule {}',
  },
  ...edits,
];

/** Each of `AppModule` and `Spare` has a fault, which shows only if it is started. */
const startingIn = (boot: string, main: string, edit: Edit): readonly [Files, ...Edit[]] => [
  {
    ...GUARD,
    boot,
    main: `void [AppModule, Spare]; ${main}`,
    spare: '@Module({ providers: [Guard] }) export class Spare {}',
    stock: "@Injectable() export class Stock { constructor(@Inject('KEY') key: string) {} }",
  },
  edit,
];

const UNDER_UNKNOWN_TOKEN = {
  'orders.module':
    '@Module({ imports: [StockModule], providers: [Orders, { provide: process.env.NAME!, useValue: 1 }] }) export class OrdersModule {}',
  orders: "@Injectable() export class Orders { constructor(@Inject('KEY') key: string) {} }",
};

const FILLED_BY_CONFIGURE = {
  ...GUARD,
  registry: REGISTRY.registry,
  plugin: '@Module({}) export class Plugin { configure() { EXTRAS.push(Guard); } }',
  reader: "@Module({}) export class Reader { configure(to: any) { to.apply(...EXTRAS).forRoutes('*'); } }",
  // Loads both files whatever the root module lists.
  main: 'void [Plugin, Reader]; void NestFactory.create(AppModule);',
  app: 'void [Plugin, Reader]; @Module({ imports: [Plugin, Reader] }) export class AppModule {}',
};

/** More files, and edits one after the other. */
const TRICKY: Record<string, readonly [Files, ...Edit[]]> = {
  'a call that fills a list goes': listingIn('Listing([Stock]);', [
    'plugin',
    'Listing([Stock])',
    'void [Listing, Stock]',
  ]),
  'a call that fills a list is given another class': listingIn(
    'void [Stock, Orders]; const type = Stock; Listing([type]);',
    ['plugin', '= Stock', '= Orders'],
  ),
  'two calls that fill a list change places': listingIn('Listing([Stock]); Listing([Reflector]);', [
    'plugin',
    'Listing([Stock]); Listing([Reflector]);',
    'Listing([Reflector]); Listing([Stock]);',
  ]),
  'a call that fills a list comes to depend on a setting': listingIn('Listing([Stock]);', [
    'plugin',
    'Listing(',
    'if (process.env.STOCK) Listing(',
  ]),
  'a call that fills a list comes to run before an import': [
    {
      ...listingIn('')[0],
      other: 'Listing([Reflector]); export class Other {}',
      plugin: "import './other'; Listing([Stock]); @Module({}) export class Plugin {}",
    },
    ['plugin', "import './other'; Listing([Stock]);", "Listing([Stock]); import './other';"],
  ],
  'a call leaves its own arguments in a list': [
    {
      ...listingIn('Listing([undefined]);')[0],
      registry: LISTING.registry.replace('for (const type of types) EXTRAS.push(type)', 'EXTRAS.push(...types)'),
      'stock.module': '@Module({ providers: EXTRAS }) export class StockModule {}',
    },
    touch('plugin'),
  ],
  'the result of a call that shares state is no longer changed': [
    {
      ...LISTING,
      ...GUARD,
      app: 'const made = Listing([]); made.providers.push(Guard); @Module({ imports: [made] }) export class AppModule {}',
    },
    ['app', 'made.providers.push(Guard)', 'void Guard'],
  ],
  'another file lists the result of a call that shares state': [
    {
      ...LISTING,
      plugin: 'export const MADE = Listing([undefined]).providers;',
      app: '@Module({ providers: MADE }) export class AppModule {}',
    },
    touch('plugin'),
  ],
  'a list is read only once the file that filled it has ceased to': [
    {
      ...GUARD,
      registry: REGISTRY.registry,
      plugin: 'EXTRAS.push(Guard); export class Plugin {}',
      spare: '@Module({}) export class Spare { static all() { return { module: Spare, providers: EXTRAS }; } }',
      app: 'void [Plugin, Spare]; @Module({ imports: [] }) export class AppModule {}',
    },
    ['plugin', 'EXTRAS.push(Guard)', 'void [EXTRAS, Guard]'],
    ['app', 'imports: []', 'imports: [Spare.all()]'],
  ],
  'a file comes to fill the list that a module was read from': [
    {
      registry: REGISTRY.registry,
      stock: 'void EXTRAS; @Injectable() export class Stock {}',
      'stock.module': '@Module({ providers: EXTRAS, exports: [Stock] }) export class StockModule {}',
    },
    ['stock', 'Stock {}', 'Stock {} EXTRAS.push(Stock);'],
  ],
  'a name that was taken for a global is no longer declared': [
    { 'stock.module': 'void { extras }; @Module({ providers: [], exports: [] }) export class StockModule {}' },
    ['stock.module', 'void { extras };', '', 'stock.module', 'providers: []', 'providers: extras'],
  ],
  'the root module can no longer be read': [
    {
      main: 'void [First, Second]; void NestFactory.create(AppModule);',
      first: '@Module({ providers: [Lost] }) export class First {}',
      second: '@Module({ providers: [Lost] }) export class Second {}',
      lost: 'interface Port {} @Injectable() export class Lost { constructor(port: Port) {} }',
    },
    touch('first'),
    ['main', 'create(AppModule)', 'create(unknown(AppModule))'],
  ],
  'the entry file starts a second application': [{}, ['main', '', 'void NestFactory.create(AppModule);']],
  'the entry file leaves its start to a function that nothing calls': [
    {},
    ['main', 'void NestFactory.create(AppModule);', 'export function start() { void NestFactory.create(AppModule); }'],
  ],
  'the entry file gains a start that nothing calls': [
    {
      ...GUARD,
      spare: '@Module({ providers: [Guard] }) export class Spare {}',
      main: 'void Spare; void NestFactory.create(AppModule);',
    },
    ['main', 'void Spare;', 'function other() { void NestFactory.create(Spare); }'],
  ],
  'a helper that shares state starts the application, and the entry file comes to start another': startingIn(
    'const all: any[] = []; export function Boot(type: any) { all.push(1); void NestFactory.create(type); }',
    'Boot(AppModule); if (false) NestFactory.create(Spare);',
    ['main', 'false', 'true'],
  ),
  'the entry file comes to call a helper that starts a second time, now without sharing state': startingIn(
    'const all: any[] = []; export function Boot(type: any, isListed?: boolean) { if (isListed) all.push(1); void NestFactory.create(type); }',
    'Boot(AppModule, true); if (false) Boot(Spare);',
    ['main', 'false', 'true'],
  ),
  'the entry file calls another of two helpers that start': startingIn(
    'export function One() { void NestFactory.create(AppModule); } export function Two() { void NestFactory.create(Spare); }',
    'void [One, Two]; One();',
    ['main', 'One()', 'Two()'],
  ),
  'the entry file ceases to call a helper that did not start anything': startingIn(
    'export function Boot(isOn: boolean) { if (isOn) void NestFactory.create(Spare); }',
    'void NestFactory.create(AppModule); Boot(false);',
    ['main', 'Boot(false)', 'void Boot'],
  ),
  'the entry file comes to start the application in place of a constructor': startingIn(
    'export class Server { constructor() { void NestFactory.create(Spare); } }',
    'if (true) new Server(); else NestFactory.create(AppModule);',
    ['main', 'true', 'false'],
  ),
  'a test comes to override a provider': [
    {
      'orders.spec': 'void Stock; void Test.createTestingModule({ imports: [OrdersModule] }).compile();',
      stock: "@Injectable() export class Stock { constructor(@Inject('KEY') key: string) {} }",
    },
    ['orders.spec', '.compile()', '.overrideProvider(Stock).useValue({}).compile()'],
  ],
  'a module whose `configure` fills a list leaves': [FILLED_BY_CONFIGURE, ['app', 'imports: [Plugin, ', 'imports: [']],
  'a module whose `configure` fills a list comes after the one that reads it': [
    FILLED_BY_CONFIGURE,
    ['app', 'imports: [Plugin, Reader', 'imports: [Reader, Plugin'],
  ],
  'a module that cannot start under some settings leaves': [
    {
      drivers:
        'const all: any = { disk: Reflector }; @Module({ providers: [all[process.env.KIND!]] }) export class Drivers {}',
      app: 'void Drivers; @Module({ imports: [Drivers, OrdersModule] }) export class AppModule {}',
      'stock.module':
        "@Module({ providers: [Stock], exports: process.env.KIND === 'disk' ? [Stock] : [] }) export class StockModule {}",
    },
    ['app', '[Drivers, ', '['],
  ],
  'a file that imports a variable comes to load after the one that sets it': [
    {
      registry: 'export let LIST: any[] = []; export function Fill(list: any[]) { LIST = list; }',
      plugin: 'Fill([Stock]); @Module({}) export class Plugin {}',
      app: '@Module({ imports: [First, Plugin, OrdersModule] }) export class AppModule {}',
      first: '@Module({ imports: [StockModule] }) export class First {}',
      'stock.module': '@Module({ providers: LIST, exports: [Stock] }) export class StockModule {}',
    },
    ['first', '[StockModule]', '[]'],
  ],
  'the environment is no longer validated by a function that names only imports': [
    {
      app: '@Module({ imports: [ConfigModule.forRoot(), OrdersModule] }) export class AppModule {}',
      check: 'export function Check(all: any) { if (!all) throw new Error(); }',
      env: 'export function Validate() { Check(process.env); }',
      stock: 'Validate(); @Injectable() export class Stock {}',
    },
    ['stock', 'Validate();', 'void Validate;'],
  ],
  'an earlier file comes to read a variable of the environment': [
    UNDER_UNKNOWN_TOKEN,
    ['stock', '', 'const name = process.env.NAME;'],
  ],
  'the first file to read a variable of the environment comes to load later': [
    {
      ...UNDER_UNKNOWN_TOKEN,
      app: '@Module({ imports: [First, OrdersModule] }) export class AppModule {}',
      first: '@Module({ providers: [Audit] }) export class First {}',
      audit: 'const name = process.env.NAME; @Injectable() export class Audit {}',
    },
    ['first', '[Audit]', '[]'],
  ],
  'an earlier file comes to test the second of two flags': [
    {
      'stock.module':
        '@Module({ providers: process.env.A || process.env.B ? [Stock] : [], exports: process.env.A || process.env.B ? [Stock] : [] }) export class StockModule {}',
    },
    ['stock', '', 'const size = process.env.B ? 1 : 2;'],
  ],
  'a scope decides which of two entries counts': [
    {
      stock: "@Injectable({ scope: Scope.REQUEST }) export class Stock { constructor(@Inject('KEY') key: string) {} }",
      'stock.module':
        '@Module({ providers: [{ provide: Stock, useValue: {} }, Stock], exports: [Stock] }) export class StockModule {}',
    },
    ['stock', '{ scope: Scope.REQUEST }', ''],
  ],
  'two modules outside the application export the token': [
    {
      'orders.module': '@Module({ providers: [Orders] }) export class OrdersModule {}',
      spare: '@Module({ providers: [Stock], exports: [Stock] }) export class Spare {}',
    },
    touch('spare'),
    touch('stock.module'),
  ],
  'a controller that names a guard is no longer listed': [
    { ...GUARD, desk: '@Controller() export class Desk { @UseGuards(Guard) @Get() list() {} }' },
    ['orders.module', '[Desk]', '[]'],
  ],
  'a class is given to a decorator that is not run twice': [
    {
      ...GUARD,
      tool: '@Injectable() export class Tool {}',
      desk: "@Controller() export class Desk { @SetMetadata('uses', { tool: Tool }) list() {} }",
    },
    touch('desk'),
  ],
  'a subclass leaves one of two applications': [
    {
      ...WORKER,
      base: '@Injectable() export class Base {}',
      special: '@Injectable() export class Special extends Base {}',
      stock: '@Injectable() export class Stock { base = Base; }',
      'stock.module': '@Module({ providers: [Stock, Special], exports: [Stock] }) export class StockModule {}',
    },
    ['stock.module', ', Special', ''],
  ],
  'a test begins to compile its module': [
    { 'orders.spec': 'async function build() { await Test.createTestingModule({ providers: [Orders] }); }' },
    ['orders.spec', '] })', '] }).compile()'],
  ],
  'a file overrides a provider of a shared builder': [
    {
      builder: 'export const BUILDER = Test.createTestingModule({ providers: [Orders] });',
      mocks: 'BUILDER.useMocker(() => ({})); export class Mocks {}',
      'orders.spec': 'void [Mocks, BUILDER.compile()];',
    },
    ['mocks', 'BUILDER.useMocker(() => ({}))', 'void BUILDER'],
  ],
  'a file that read a list comes to load after the one that fills it': [
    {
      ...REGISTRY,
      app: '@Module({ imports: [First, Plugin, OrdersModule] }) export class AppModule {}',
      first: '@Module({ imports: [StockModule] }) export class First {}',
      'stock.module': '@Module({ providers: [...EXTRAS], exports: [Stock] }) export class StockModule {}',
    },
    ['first', '[StockModule]', '[]'],
  ],
  'a list is no longer added to': changingList('[]', 'EXTRAS.push(Stock)', 'EXTRAS'),
  'a list is no longer taken from': changingList('[Stock]', 'EXTRAS.pop()', 'EXTRAS'),
  'a list is no longer cut': changingList('[Stock]', 'EXTRAS.length = 0', 'EXTRAS'),
  'a list is no longer spliced': changingList('[Stock]', 'EXTRAS.splice(0, 1)', 'EXTRAS'),
  'a list is no longer reversed': changingList('[Stock, Reflector]', 'EXTRAS.reverse()', '[EXTRAS[0]]'),
  'a set is no longer cleared': changingList('new Set([Stock])', 'EXTRAS.clear()', '[...EXTRAS]'),
  'a set is no longer taken from': changingList('new Set([Stock])', 'EXTRAS.delete([...EXTRAS][0])', '[...EXTRAS]'),
  'a property is no longer deleted': changingList('{ stock: Stock }', 'delete EXTRAS.stock', 'Object.values(EXTRAS)'),
  'a file is on a cycle through `require`': [
    {
      'stock.module':
        "@Module({ providers: [Stock, require('./audit').Audit], exports: [Stock] }) export class StockModule {}",
      audit: '@Injectable() export class Audit { constructor(module: StockModule) {} }',
    },
    touch('audit'),
  ],
  'a cycle that `require` closes is entered elsewhere': [
    {
      app: '@Module({ imports: [First, OrdersModule] }) export class AppModule {}',
      first: '@Module({ providers: [] }) export class First {} void Audit;',
      'stock.module': '@Module({ providers: [Stock, Audit], exports: [Stock] }) export class StockModule {}',
      audit:
        "@Injectable() export class Audit { constructor(@Inject(require('./stock.module').StockModule) module: unknown) {} }",
    },
    ['first', 'void Audit;', ''],
  ],
  'an import of a type moves the entry of a cycle': [
    {
      main: '@Injectable() export class First { kind: unknown; }',
      app: '@Module({ imports: [OrdersModule] }) export class AppModule {} void NestFactory.create(AppModule);',
      desk: '@Controller() export class Desk { root() { return AppModule; } }',
    },
    ['main', 'unknown', 'Desk'],
  ],
  'a new class is then taken from a barrel': [
    {
      all: "export * from './stock';",
      'stock.module':
        "import * as all from './all'; @Module({ providers: [all.Stock], exports: [all.Stock] }) export class StockModule {}",
    },
    [
      'stock',
      '@Injectable()',
      "@Injectable() export class Audit { constructor(@Inject('KEY') key: string) {} } @Injectable()",
    ],
    ['stock.module', '[all.Stock]', '[all.Stock, all.Audit]'],
  ],
  'a file whose exports are all listed gains one': [
    {
      'stock.module':
        "import * as all from './stock'; @Module({ providers: Object.values(all), exports: [Stock] }) export class StockModule {}",
    },
    [
      'stock',
      '@Injectable()',
      "@Injectable() export class Audit { constructor(@Inject('KEY') key: string) {} } @Injectable()",
    ],
  ],
  'a file gains an export that is read by a computed name': [
    {
      'stock.module':
        "import * as all from './stock'; @Module({ providers: [Stock, (all as any)['Au' + 'dit']], exports: [Stock] }) export class StockModule {}",
    },
    [
      'stock',
      '@Injectable()',
      "@Injectable() export class Audit { constructor(@Inject('KEY') key: string) {} } @Injectable()",
    ],
  ],
  'the import that a report lands on moves': [
    {
      'stock.module':
        "@Module({ imports: [ConfigModule.forFeature(() => ({}))], providers: [Stock], exports: [Stock] }) export class StockModule { constructor(@Inject('KEY') key: string) {} }",
      'orders.spec': `@Module({ imports: [StockModule] }) class Around {} void Test.createTestingModule({ imports: [OrdersModule, Around] }).compile();`,
    },
    ['orders.module', '@Module', '@Global() @Module'],
    ['app', '[OrdersModule]', '[StockModule, OrdersModule]'],
  ],
  'two files come to import each other': [
    {},
    ['stock', 'count = 0;', 'constructor(orders: Orders) {}'],
    touch('orders'),
  ],
  'a base class changes': [
    { base: '@Injectable() export class Base {}', stock: '@Injectable() export class Stock extends Base {}' },
    ['base', '{}', "{ constructor(@Inject('KEY') key: string) {} }"],
  ],
  'a base class that is set at run time changes': [
    { base: 'export class Base {}', stock: '@Injectable() export class Stock {} Object.setPrototypeOf(Stock, Base);' },
    ['base', '{}', "{ constructor(@Inject('KEY') key: string) {} }"],
  ],
  'a file becomes an entry, and enters a cycle at its other end': [
    {
      app: "@Module({}) export class AppModule { constructor(private lazy: LazyModuleLoader) {} run() { void import('./desk'); this.lazy.load(() => import('./orders.module').then((all) => all.OrdersModule)); } }",
      orders: '@Injectable() export class Orders { constructor(desk: Desk) {} }',
      stock: '@Injectable() export class Stock { kind = Orders; }',
    },
    ['orders.module', '[StockModule]', '[]'],
  ],
  'a token changes': [
    {
      keys: "export const KEY = 'key';",
      stock: '@Injectable() export class Stock { constructor(@Inject(KEY) key: string) {} }',
      'stock.module':
        "@Module({ providers: [Stock, { provide: 'key', useValue: '' }], exports: [Stock] }) export class StockModule {}",
    },
    ['keys', "'key'", "'other'"],
  ],
  'a type that is exported on its own goes': [
    {
      port: 'interface Port {} export type { Port };',
      stock: "import { Port } from './port'; @Injectable() export class Stock { constructor(port: Port) {} }",
    },
    ['port', 'export type { Port };', ''],
  ],
  "a site no longer gives a library's provider its type": [
    {
      app: '@Module({ imports: [ConfigModule.forRoot({ isGlobal: true }), OrdersModule] }) export class AppModule {}',
      orders: '@Injectable() export class Orders { constructor(@Inject(ConfigService) config: Stock) {} }',
      desk: '@Controller() export class Desk { constructor(@Inject(ConfigService) config: { size: number }) {} }',
    },
    ['orders', 'config: Stock', 'config: ConfigService'],
  ],
  "a class no longer extends the library's class that stands for it": [
    {
      app: '@Module({ imports: [ConfigModule.forRoot({ isGlobal: true }), OrdersModule] }) export class AppModule {}',
      settings: 'export class Settings extends ConfigService { size = 1; }',
      stock: '@Injectable() export class Stock { constructor(@Inject(ConfigService) config: Settings) {} }',
    },
    ['settings', 'extends ConfigService', ''],
  ],
  'the environment is no longer validated': [
    {
      app: '@Module({ imports: [ConfigModule.forRoot(), OrdersModule] }) export class AppModule {}',
      env: 'function check(all: any) { if (!all) throw new Error(); } export function Validate() { check(process.env); }',
      stock: 'Validate(); @Injectable() export class Stock {}',
    },
    ['stock', 'Validate();', 'void Validate;'],
  ],
  '`configure` uses its list up': [
    {
      ...GUARD,
      'stock.module':
        "const all = [Guard]; @Module({ providers: [Stock], exports: [Stock] }) export class StockModule { configure(to: any) { to.apply(all.pop()).forRoutes('*'); } }",
    },
    touch('stock'),
  ],
  '`configure` comes to fill the list of another module': [
    {
      ...GUARD,
      registry: REGISTRY.registry,
      app: '@Module({ imports: [OrdersModule] }) export class AppModule { configure() { void [EXTRAS, Guard]; } }',
      'stock.module':
        "@Module({ providers: [Stock], exports: [Stock] }) export class StockModule { configure(to: any) { to.apply(...EXTRAS).forRoutes('*'); } }",
    },
    ['app', 'void [EXTRAS, Guard]', 'EXTRAS.push(Guard)'],
  ],
  'a class changes while its module is out of the application': [
    {},
    ['orders.module', '[StockModule]', '[]'],
    NEEDS_KEY,
    ['orders.module', 'imports: []', 'imports: [StockModule]'],
  ],
  'a class that a test mocks or overrides changes': [
    {
      fake: '@Injectable() export class Fake {}',
      'orders.spec':
        "jest.mock('./orders'); it('builds', () => Test.createTestingModule({ imports: [OrdersModule] }).overrideProvider(Stock).useClass(Fake).compile());",
    },
    ['fake', '{}', "{ constructor(@Inject('KEY') key: string) {} }"],
    ['orders', 'stock: Stock', "stock: Stock, @Inject('KEY') key: string"],
    NEEDS_KEY,
  ],
  "a lookup's argument has an effect": [
    {
      orders: `const names = ['GONE', 'GONE', Stock];
@Injectable() export class Orders { constructor(private modules: ModuleRef) {} find() { this.modules.get(names.pop()!, { strict: false }); } }`,
    },
    ['desk', 'orders: Orders', ''],
  ],
};

describe.for([true, false])('with earlier reports: %s', (isLinted) => {
  test.for(Object.entries(TRICKY))('nothing is stale when %s', ([, [more, ...edits]]) => {
    expectAgreement(versionsOf(more, edits), isLinted);
  });
});

/** The report is right, but names an earlier token. */
const WORDED_OTHERWISE: typeof TRICKY = {
  'a type changes behind an alias in another file': [
    {
      user: 'export interface User { id: string }',
      id: "export type Id = User['id'];",
      stock: '@Injectable() export class Stock { constructor(id: Id) {} }',
    },
    ['user', 'string', 'number'],
  ],
};

test.for(Object.entries(WORDED_OTHERWISE))('the same is reported when %s', ([, [more, ...edits]]) => {
  const [first = {}, ...steps] = versionsOf(more, edits);
  const comparisons = compareAfterRewiring(compiler.program(first), steps, true).flatMap((each) => each ?? []);
  const withoutWords = (reports: string) => reports.replace(/\{"token".*?"\}/g, '');
  expect(comparisons.some(({ fresh }) => fresh !== '')).toBe(true);
  expect(comparisons.map(({ reused }) => withoutWords(reused))).toEqual(
    comparisons.map(({ fresh }) => withoutWords(fresh)),
  );
});

test('a new analysis now and then lets go of the versions that first read a variable of the environment', () => {
  const typing = Array.from({ length: 25 }, (): Edit => ['stock', 'env.A', 'env.AA']);
  const stock = 'const size = process.env.A; @Injectable() export class Stock {}';
  const [first = {}, ...steps] = versionsOf({ stock }, typing);
  const results = compareAfterRewiring(compiler.program(first), steps, false);
  expect(results.filter((each) => each === undefined)).toHaveLength(1);
});

test('the advice after `overrideModule` does not ask for an import that is there', () => {
  const spec = `@Module({}) class Empty {}
void Test.createTestingModule({ imports: [OrdersModule] }).overrideModule(StockModule).useModule(Empty).compile();`;
  const findings = allFindings(compiler.program(withImports({ ...SHOP, 'orders.spec': spec })));
  expect(findings.map(({ text }) => text).join()).toContain(
    '`StockModule` exports it, but the test overrides that module',
  );
});

test.for(['orders.module.ts', 'desk.ts'])('nothing is stale while %s is typed', (name) => {
  const files = withImports(SHOP);
  const text = files[name] ?? '';
  const ends = [...text.matchAll(/[@({[,:]|class /g)].map(({ index, 0: mark }) => index + mark.length);
  const steps = ends.filter((end) => end > LIBRARIES.length).map((end) => ({ ...files, [name]: text.slice(0, end) }));
  const mended = ends
    .filter((end) => end > text.lastIndexOf('\n'))
    .map((end) => ({ ...files, [name]: text.slice(0, end - 1) + text.slice(end) }));
  expect(expectAgreement([files, ...steps, ...mended], true)).toContain(true);
});

test.for(Object.entries(PARSER_OPTIONS))(
  'an editor with `%s` follows rewiring among other edits',
  async ([, options]) => {
    const steps: [Edit, linted: string, lines: number[]][] = [
      [['stock.module', 'exports: [Stock]', 'exports: []'], 'orders', [6]],
      [['orders', '@Injectable()', '// A note\n@Injectable()'], 'orders', [7]],
      [['stock.module', 'exports: []', 'exports: [Stock]'], 'orders', []],
      [['desk', 'list() {}', 'list(): void {}'], 'desk', []],
      [['desk', 'void {}', 'void { return; }'], 'desk', []],
      [['orders.module', '[Orders]', '[]'], 'desk', [6]],
      [NEEDS_KEY, 'stock', [5]],
      [['orders.module', 'providers: []', 'providers: [Orders]'], 'desk', []],
    ];
    const [first = {}, ...versions] = versionsOf(
      {},
      steps.map(([edit]) => edit),
    );
    const editor = await Editor.start(lintedProject(first, options));
    onTestFinished(() => {
      editor.stop();
    });
    expect(await editor.lint('main.ts')).toEqual([]);
    for (const [index, [[edited], linted, lines]] of steps.entries()) {
      const lint = (name = '') => editor.lint(`${name}.ts`, versions[index]?.[`${name}.ts`]);
      await lint(edited);
      expect(await lint(linted)).toEqual(lines.map((line) => `${String(line)} ${UNREGISTERED}`));
    }
  },
);

test.for(Object.entries(PARSER_OPTIONS))('an editor with `%s` follows a rename and a new file', async ([, options]) => {
  const editor = await Editor.start(lintedProject(LOOKUP, options));
  onTestFinished(() => {
    editor.stop();
  });
  const stock = LOOKUP['stock.ts'] ?? '';
  expect(await editor.lint('desk.ts')).toEqual(['6 no-service-locator']);
  await editor.lint('stock.ts', stock.replace('Stock', 'Store'));
  await editor.lint('stock.ts', stock);
  expect(await editor.lint('desk.ts')).toEqual(['6 no-service-locator']);

  for (const text of ['', AUDITED['audit.ts'] ?? '']) {
    fs.writeFileSync(path.join(editor.dir, 'audit.ts'), text);
    expect(await editor.lint('audit.ts')).not.toContain(`6 ${UNREGISTERED}`);
  }
  await editor.lint('orders.module.ts', AUDITED['orders.module.ts']);
  expect(await editor.lint('audit.ts')).toEqual([`6 ${UNREGISTERED}`, `6 ${UNREGISTERED}`]);
});
