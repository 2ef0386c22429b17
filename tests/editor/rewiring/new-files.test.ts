// A file that comes, or is written whole, may change what other files' imports lead to.
import { expect, test } from 'vitest';
import { compareAfterRewiring } from '../../property/editing/compare';
import { MemoryCompiler } from '../../support/memory-program';
import type { Files } from '../../support/project';
import { AUDITED, compiler, GUARD, LIBRARIES, LOOKUP, NEEDY, SHOP, withImports } from './shop';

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
