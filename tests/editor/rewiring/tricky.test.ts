// Running the edited files again has to give what a new analysis does, or else be declined.
import { describe, expect, test } from 'vitest';
import { compareAfterRewiring } from '../../property/editing/compare';
import type { Files } from '../../support/project';
import {
  compiler,
  type Edit,
  expectAgreement,
  GUARD,
  LIBRARIES,
  LISTING,
  NEEDS_KEY,
  SHOP,
  versionsOf,
  withImports,
  WORKER,
} from './shop';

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
  'the entry file ceases to call a constructor that did not start anything': startingIn(
    'export class Server { constructor(isOn: boolean) { if (isOn) void NestFactory.create(Spare); } }',
    'void NestFactory.create(AppModule); new Server(false);',
    ['main', 'new Server(false)', 'void Server'],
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
  'a mocker in another file comes to serve another token': [
    {
      mocks: 'export const MOCKER = (token: unknown) => (token === Stock ? {} : undefined);',
      'orders.spec': 'void Test.createTestingModule({ providers: [Orders] }).useMocker(MOCKER).compile();',
    },
    ['mocks', '===', '!=='],
  ],
  'a constant that a mocker tests for changes': [
    {
      ...GUARD,
      keys: "export const MOCKED = 'KEY';",
      mocks: 'export const MOCKER = (token: unknown) => (token === MOCKED ? {} : undefined);',
      'orders.spec': 'void Test.createTestingModule({ providers: [Guard] }).useMocker(MOCKER).compile();',
    },
    ['keys', 'KEY', 'LOCK'],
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
  'a call that shares state reads a class that is edited': [
    {
      ...GUARD,
      registry: `export const EXTRAS: any[] = []; @Module({}) export class Feature {}
export function Listing(type: any) { EXTRAS.push(type); return { module: Feature, providers: type.needs }; }`,
      stock: '@Injectable() export class Stock { static needs = [Guard]; } void Guard;',
      app: '@Module({ imports: [OrdersModule, Listing(Stock)] }) export class AppModule {}',
    },
    ['stock', '[Guard]', '[]'],
  ],
  'a subclass reaches its edited base through a constant of a third file': [
    {
      base: '@Injectable() export class Base { static needs = [Guard]; } void Guard;',
      alias: 'export const Alias = Base;',
      ...GUARD,
      stock: '@Injectable() export class Stock extends Alias {}',
      'stock.module': '@Module({ providers: [Stock, ...Stock.needs], exports: [Stock] }) export class StockModule {}',
    },
    ['base', '[Guard]', '[]'],
  ],
  'a token changes through another constant': [
    {
      tokens: "const prefix = 'K'; export const KEY = prefix + 'EY';",
      stock: '@Injectable() export class Stock { constructor(@Inject(KEY) key: string) {} }',
    },
    ['tokens', "'K'", "'H'"],
  ],
  'a class that an expression makes is named only by an annotation': [
    {
      made: 'export const Made = (() => class {})(); export type Made = object;',
      stock: '@Injectable() export class Stock { constructor(@Optional() made: Made, @Inject() other: Made) {} }',
      'stock.module': '@Module({ providers: [Stock, Made], exports: [Stock] }) export class StockModule {}',
    },
    touch('made'),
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
