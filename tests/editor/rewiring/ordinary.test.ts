// Ordinary edits to the wiring need no new analysis, and give what one would.
import { describe, expect, test } from 'vitest';
import { compareAfterRewiring } from '../../property/editing/compare';
import { allFindings } from '../../property/findings';
import type { Files } from '../../support/project';
import {
  compiler,
  type Edit,
  expectAgreement,
  GUARD,
  LISTING_ORDERS,
  NEEDS_KEY,
  NEEDY,
  SHOP,
  SPEC,
  UNREGISTERED,
  versionsOf,
  withImports,
  WORKER,
} from './shop';

const TYPEORM = "import * as orm from '@nestjs/typeorm';";
const PASSPORT = "import * as passport from '@nestjs/passport';";

/** More files, an edit, and a report that it brings. */
const ORDINARY: Record<string, readonly [Files, Edit, string]> = {
  'a provider goes, with its import': [{}, ['orders.module', '[Orders]', '[]'], `desk.ts:6 ${UNREGISTERED}`],
  'an export goes': [{}, ['stock.module', 'exports: [Stock]', ''], 'does not export it'],
  'a module import goes': [{}, ['orders.module', '[StockModule]', '[]'], 'nothing imports that module'],
  'an export is not provided': [{}, ['stock.module', 'providers: [Stock],', ''], 'no-invalid-registration'],
  'a file that validates the environment as it loads is edited': [
    {
      app: '@Module({ imports: [ConfigModule.forRoot(), OrdersModule] }) export class AppModule {}',
      check:
        'export const SEEN: any[] = []; export function Check(all: any) { SEEN.push(1); if (!all) throw new Error(); }',
      env: 'export function Validate() { Check(process.env); }',
      stock: 'Validate(); @Injectable() export class Stock { count = 0; }',
    },
    NEEDS_KEY,
    `stock.ts:6 ${UNREGISTERED}`,
  ],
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
  'a base class gains a dependency': [
    {
      base: '@Injectable() export class Base { count = 0; }',
      shelf: 'export class Shelf extends Base {}',
      stock: '@Injectable() export class Stock extends Shelf {}',
    },
    ['base', 'count = 0;', "constructor(@Inject('KEY') key: string) {}"],
    `base.ts:5 ${UNREGISTERED}`,
  ],
  "a module's `forRoot` no longer exports": [
    {
      'stock.module':
        '@Module({}) export class StockModule { static forRoot() { return { module: StockModule, providers: [Stock], exports: [Stock] }; } }',
      'orders.module':
        '@Module({ imports: [StockModule.forRoot()], providers: [Orders] }) export class OrdersModule {}',
    },
    ['stock.module', 'exports: [Stock]', ''],
    'does not export it',
  ],
  'a list that another file spreads loses an entry': [
    {
      services: 'export const SERVICES = [Orders];',
      all: 'export const ALL = [...SERVICES];',
      'orders.module':
        '@Module({ imports: [StockModule], providers: ALL, controllers: [Desk] }) export class OrdersModule {}',
    },
    ['services', '[Orders]', '[]'],
    `desk.ts:6 ${UNREGISTERED}`,
  ],
  'a token that other files import gets another text': [
    {
      tokens: "export const KEY = 'KEY'; export const MARK = Symbol();",
      stock:
        '@Injectable() export class Stock { constructor(@Inject(KEY) key: string, @Inject(MARK) mark: number) {} }',
      'stock.module':
        "@Module({ providers: [Stock, { provide: 'KEY', useValue: '' }, { provide: MARK, useValue: 1 }], exports: [Stock] }) export class StockModule {}",
    },
    ['tokens', "'KEY'", "'LOCK'"],
    `stock.ts:7 ${UNREGISTERED}`,
  ],
  'a default export loses an entry': [
    {
      services: 'export default [Orders];',
      'orders.module':
        "import services from './services'; @Module({ imports: [StockModule], providers: services, controllers: [Desk] }) export class OrdersModule {}",
    },
    ['services', '[Orders]', '[]'],
    `desk.ts:6 ${UNREGISTERED}`,
  ],
  "the project's own decorator comes to apply a guard": [
    {
      ...GUARD,
      secured: "export function Secured() { void Guard; return SetMetadata('secured', true); }",
      desk: '@Controller() export class Desk { @Secured() @Get() list() {} }',
    },
    ['secured', "SetMetadata('secured', true)", 'UseGuards(Guard)'],
    `guard.ts:5 ${UNREGISTERED}`,
  ],
  'a file on a cycle loses its `forwardRef`': [
    {
      stock: '@Injectable() export class Stock { constructor(@Inject(forwardRef(() => Orders)) orders: unknown) {} }',
      orders: '@Injectable() export class Orders { constructor(@Inject(forwardRef(() => Stock)) stock: unknown) {} }',
      'orders.module': '@Module({ providers: [Orders, Stock] }) export class OrdersModule {}',
    },
    ['stock', 'forwardRef(() => Orders)', 'Orders'],
    'stock.ts:6',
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

test('the advice after `overrideModule` does not ask for an import that is there', () => {
  const spec = `@Module({}) class Empty {}
void Test.createTestingModule({ imports: [OrdersModule] }).overrideModule(StockModule).useModule(Empty).compile();`;
  const findings = allFindings(compiler.program(withImports({ ...SHOP, 'orders.spec': spec })));
  expect(findings.map(({ text }) => text).join()).toContain(
    '`StockModule` exports it, but the test overrides that module',
  );
});
