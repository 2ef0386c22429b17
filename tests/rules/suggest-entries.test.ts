import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadCase } from '../support/cases';
import { lintProject } from '../support/lint';
import { createProject } from '../support/project';
import { expectNoSuggestion, expectWorks, mend, nestMain, tsconfig } from './mend';

const AT_REGISTRATION = { rules: { 'no-unregistered-injection': ['error', { reportAtRegistration: true }] } } as never;

const STOCK = `import { Injectable } from '@nestjs/common';
@Injectable()
export class Stock {}
`;
const ORDERS = `import { Injectable } from '@nestjs/common';
import { Stock } from './stock/stock';
@Injectable()
export class Orders {
  constructor(readonly stock: Stock) {}
}
`;
const stockModule = (exports) => `import { Module } from '@nestjs/common';
import { Stock } from './stock';

@Module({ providers: [Stock]${exports} })
export class StockModule {}
`;
const appModule = (metadata, more = '') => `import { Module } from '@nestjs/common';
import { Orders } from './orders';
${more}
@Module(${metadata})
export class AppModule {}
`;
const shop = (module, files = {}) => ({
  'main.ts': nestMain(),
  'orders.ts': ORDERS,
  'stock/stock.ts': STOCK,
  'app.module.ts': module,
  ...files,
});

describe('the mended application boots', () => {
  test('with a provider and its import statement', () => {
    const { project, label, text } = mend(shop(appModule('{ providers: [Orders] }')), AT_REGISTRATION);
    expect(label).toBe('Add `Stock` to `providers`.');
    expect(text).toBe(appModule('{ providers: [Orders, Stock] }', "import { Stock } from './stock/stock';\n"));
    expectWorks(project);
  });

  test('with a module import', () => {
    const files = shop(appModule('{\n  providers: [Orders],\n}'), {
      'stock/stock.module.ts': stockModule(', exports: [Stock]'),
    });
    const { project, text } = mend(files, AT_REGISTRATION);
    expect(text).toBe(
      appModule(
        '{\n  providers: [Orders],\n  imports: [StockModule],\n}',
        "import { StockModule } from './stock/stock.module';\n",
      ),
    );
    expectWorks(project);
  });

  test('with an export', () => {
    const module = appModule(
      '{ imports: [StockModule], providers: [Orders] }',
      "import { StockModule } from './stock/stock.module';\n",
    );
    const { project, text } = mend(shop(module, { 'stock/stock.module.ts': stockModule('') }), AT_REGISTRATION);
    expect(text).toBe(stockModule(', exports: [Stock]'));
    expectWorks(project);
  });

  test('in an ES module project, whose specifiers need an extension', () => {
    const { project, text } = mend({
      'package.json': '{ "type": "module" }',
      'main.ts': nestMain('', '', './app.module.js'),
      'stock/stock.ts': STOCK,
      'stock/stock.module.ts': stockModule(', exports: [Stock]').replace('./stock', './stock.js'),
      'app.module.ts': `import { Module } from '@nestjs/common';
import { Stock } from './stock/stock.js';

@Module({ providers: [{ provide: 'COUNT', useFactory: () => 1, inject: [Stock] }] })
export class AppModule {}
`,
    });
    expect(text).toContain("import { StockModule } from './stock/stock.module.js';\n");
    expectWorks(project);
  });
});

describe('the style of the file is kept', () => {
  const mended = (module, files = {}) => mend(shop(module, files), AT_REGISTRATION).text;

  test('double quotes, CRLF, tabs, tight braces, no semicolons and a byte-order mark', () => {
    const lines = (...more) =>
      [
        '\uFEFFimport {Module} from "@nestjs/common"',
        'import {Orders} from "./orders.js" // the consumer',
        ...more.slice(0, 1),
        '@Module({',
        '\tproviders: [',
        ...(more.length > 0 ? more.slice(1) : ['\t\tOrders // first']),
        '\t]',
        '})',
        'export class AppModule {}',
      ].join('\r\n');
    expect(mended(lines())).toBe(lines('import {Stock} from "./stock/stock.js"', '\t\tOrders, // first', '\t\tStock'));
  });

  test('a path alias', () => {
    const module = appModule('{ providers: [Orders] }').replace('./orders', '@shop/orders');
    expect(mended(module, tsconfig({ paths: { '@shop/*': ['./*'] } }))).toContain(
      "import { Stock } from '@shop/stock/stock';",
    );
  });

  test('a default export', () => {
    const files = {
      'stock/stock.ts': STOCK.replace('export', 'export default'),
      'orders.ts': ORDERS.replace('{ Stock }', 'Stock'),
    };
    expect(mended(appModule('{ providers: [Orders] }'), files)).toContain("import Stock from './stock/stock';");
  });

  test('an import that is there already, under another name and as a type', () => {
    expect(mended(appModule('{ providers: [Orders] }', "import type { Stock as Store } from './stock/stock';"))).toBe(
      appModule('{ providers: [Orders, Store] }', "import { Stock as Store } from './stock/stock';"),
    );
  });

  test.for([
    ['{ providers }', '{ providers: [...providers, Stock] }'],
    ['{ providers: providers.slice() }', '{ providers: [...providers.slice(), Stock] }'],
  ] as const)('a list that is written elsewhere: %s', ([before, after]) => {
    expect(mended(appModule(before, 'const providers = [Orders];'))).toContain(`@Module(${after})`);
  });
});

describe('a configured module', () => {
  const LISTS = '{ module: StockModule, providers: [Stock] }';
  const configured = (members, imported = 'StockModule.forRoot()') =>
    shop(
      appModule(
        `{ imports: [${imported}], providers: [Orders] }`,
        "import { StockModule } from './stock/stock.module';",
      ),
      {
        'stock/stock.module.ts': `import { Stock } from './stock';
export class StockModule { ${members.replaceAll('LISTS', LISTS)} }`,
      },
    );

  test.for([
    'static forRoot() { return LISTS; }',
    'static forRoot() { const made = LISTS; [1].map(() => { return 2; }); return made; }',
    'static forRoot() { return LISTS; } static forFeature() { return { module: StockModule }; }',
  ])('gets the export in its one result: %s', (members) => {
    const { project, text } = mend(configured(members), AT_REGISTRATION);
    expect(text).toContain('providers: [Stock], exports: [Stock] }');
    expectWorks(project);
  });

  test.for([
    'static forRoot() { if (process.env.FAST) return LISTS; return LISTS; }',
    'static forRoot = () => (process.env.FAST ? LISTS : LISTS);',
    'static async forRoot() { if (process.env.FAST) return Promise.resolve(LISTS); return Promise.resolve(LISTS); }',
    'static forRoot() { let made = LISTS; if (process.env.FAST) made = LISTS; return made; }',
    'static forRoot() { const fast = LISTS, slow = LISTS; return process.env.FAST ? fast : slow; }',
    `static forRoot() { if (process.env.FAST) return this.fast(); return this.slow(); }
    static fast() { return LISTS; } static slow() { return LISTS; }`,
  ])('gets none in one result of several: %s', (members) => {
    expectNoSuggestion(configured(members), AT_REGISTRATION);
  });

  test('gets none where its importer chooses between two', () => {
    const members = 'static fast() { return LISTS; } static slow() { return LISTS; }';
    const imported = '...(process.env.FAST ? [StockModule.fast()] : [StockModule.slow()])';
    expectNoSuggestion(configured(members, imported), AT_REGISTRATION);
  });

  test('gets no provider in one result of several', () => {
    const module = appModule(
      '{ imports: [Sales.forRoot()] }',
      `class Sales {
        static forRoot() {
          if (process.env.FAST) return { module: Sales, providers: [Orders] };
          return { module: Sales, providers: [Orders], global: true };
        }
      }`,
    );
    expectNoSuggestion(shop(module), AT_REGISTRATION);
  });
});

describe('nothing is suggested', () => {
  test('where the fix lies in another file, which the message names', () => {
    const [report] = expectNoSuggestion(shop(appModule('{ providers: [Orders] }')));
    expect(report?.message).toContain('See app.module.ts:4.');
  });

  test('where the list has the entry already', () => {
    expectNoSuggestion(loadCase('nest/testing/override-module').files, AT_REGISTRATION);
  });

  test('where the name is taken', () => {
    expectNoSuggestion(shop(appModule('{ providers: [Orders] }', 'class Stock {}')), AT_REGISTRATION);
  });

  test('where the list comes from a spread object', () => {
    expectNoSuggestion(shop(appModule('{ ...lists }', 'const lists = { providers: [Orders] };')), AT_REGISTRATION);
  });

  test('where the import would close a cycle of files', () => {
    const files = { 'stock/stock.ts': `import '../app.module';\n${STOCK}` };
    expectNoSuggestion(shop(appModule('{ providers: [Orders] }'), files), AT_REGISTRATION);
  });
});

describe("a class of a monorepo's library", () => {
  const LIBRARY = {
    'stock/src/stock.ts': 'export class Stock {}\n',
    'stock/src/stock.module.ts': `import { Module } from '@nestjs/common';
import { Stock } from './stock';
@Module({ providers: [Stock], exports: [Stock] })
export class StockModule {}
`,
    'stock/src/index.ts': "export * from './stock';\nexport * from './stock.module';\n",
    'shop/main.ts': nestMain(),
    'shop/app.module.ts': `import { Injectable, Module } from '@nestjs/common';
import { Stock } from '@shop/stock';
@Injectable()
class Orders { constructor(readonly stock: Stock) {} }
@Module({ providers: [Orders] })
export class AppModule {}
`,
  };
  const PACKAGE = { 'stock/package.json': '{ "name": "@shop/stock", "main": "src/index.ts" }' };
  const offered = (files) => {
    const { dir, stack } = createProject({ ...LIBRARY, ...files });
    if ('stock/package.json' in files) {
      fs.mkdirSync(path.join(dir, 'node_modules/@shop'), { recursive: true });
      fs.symlinkSync(path.join(dir, 'stock'), path.join(dir, 'node_modules/@shop/stock'), 'junction');
    }
    const reports = lintProject({ dir: path.join(dir, 'shop'), stack });
    expect(reports).toHaveLength(1);
    return reports.flatMap(({ suggestions = [] }) => suggestions.map(({ fix }) => fix.text));
  };
  const options = (more = {}) => tsconfig(more, 'shop/tsconfig.json');

  test.for([
    ['a workspace package', { ...PACKAGE, ...options() }],
    ['a path alias', options({ paths: { '@shop/stock': ['../stock/src/index.ts'] } })],
  ] as const)('is imported through the entry point of %s', ([, files]) => {
    expect(offered(files)).toEqual([expect.stringMatching(/^, StockModule } from '@shop\/stock';/)]);
  });

  test('is not imported from the source of a package that keeps it to itself', () => {
    const index = { 'stock/src/index.ts': "export * from './stock';\nimport './stock.module';\n" };
    expect(offered({ ...PACKAGE, ...options(), ...index })).toEqual([]);
  });
});
