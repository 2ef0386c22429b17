import { describe, expect, test } from 'vitest';
import { compilerErrors } from '../support/boot';
import { loadCase } from '../support/cases';
import { expectNoSuggestion, expectWorks, mend, nestMain, tsconfig } from './mend';

const shop = (orders, files = {}) => ({
  'main.ts': nestMain('assert.ok(app.get(Orders).stock);', "import { Orders } from './orders';"),
  'stock.ts': 'export class Stock {}\nexport interface Item {}\nexport default Stock;\n',
  'orders.ts': orders,
  'app.module.ts': `import { Module } from '@nestjs/common';
import { Orders } from './orders';
import { Stock } from './stock';

@Module({ providers: [Orders, Stock, { provide: 'STOCK_ROOM', useClass: Stock }] })
export class AppModule {}
`,
  ...files,
});

describe('`import type` becomes a value import', () => {
  const orders = (statement, type = 'Stock') => `import { Injectable } from '@nestjs/common';
${statement}
@Injectable()
export class Orders {
  constructor(readonly stock: ${type}) {}
}
`;

  test('and the other names stay types', () => {
    const { project, label, text } = mend(shop(orders("import type { Item, Stock } from './stock';")));
    expect(label).toBe('Import `Stock` as a value.');
    expect(text).toBe(orders("import { type Item, Stock } from './stock';"));
    expectWorks(project);
  });

  test.for([
    ["import { type Item, type Stock } from './stock';", "import { type Item, Stock } from './stock';", 'Stock'],
    ["import type Stock from './stock';", "import Stock from './stock';", 'Stock'],
    ["import type * as all from './stock';", "import * as all from './stock';", 'all.Stock'],
  ])('%s', ([before, after, type]) => {
    expect(mend(shop(orders(before, type))).text).toBe(orders(after, type));
  });

  test('unless another file exports it as a type', () => {
    const files = { 'types.ts': "export type { Stock } from './stock';" };
    expectNoSuggestion(shop(orders("import type { Stock } from './types';"), files));
  });
});

describe('the missing decorator is added', () => {
  const orders = (imports, decorator = '') => `${imports}import { Stock } from './stock';

/** Takes orders. */
${decorator}export class Orders {
  constructor(readonly stock: Stock) {}
}
`;

  test('with an import statement', () => {
    const { project, label, text } = mend(shop(orders('')));
    expect(label).toBe('Add `@Injectable()`.');
    expect(text).toBe(
      orders('', '@Injectable()\n').replace('\n\n', "\nimport { Injectable } from '@nestjs/common';\n\n"),
    );
    expectWorks(project);
  });

  test.for([
    ["import { Inject, Logger } from '@nestjs/common';\n", 'Inject, Injectable, Logger', '@Injectable()\n'],
    ["import * as common from '@nestjs/common';\n", 'Inject, Logger', '@common.Injectable()\n'],
  ])('through %s', ([imports = '', names = '', decorator]) => {
    expect(mend(shop(orders(imports))).text).toBe(orders(imports.replace('Inject, Logger', names), decorator));
  });

  test('in tsyringe', () => {
    const { project, text } = mend({
      'main.ts': `import 'reflect-metadata';
import { container } from 'tsyringe';

class Stock {}
class Orders {
  constructor(readonly stock: Stock) {}
}
container.resolve(Orders);
`,
    });
    expect(text).toContain("import { container, injectable } from 'tsyringe';");
    expectWorks(project);
  });
});

describe('a decorator', () => {
  test('comes with `type` on an interface whose name it would record', () => {
    const text = `import { Item, Stock } from './stock';
export class Orders { constructor(readonly stock: Stock, least?: Item, most?: Item) {} }`;
    const mended = mend(shop(text, tsconfig({ isolatedModules: true })));
    expect(mended.text).toContain('import { type Item, Stock }');
    expect(compilerErrors(mended.project)).toBe('');
  });

  test('is not added where it would read a class before its declaration', () => {
    expectNoSuggestion(shop('export class Orders { constructor(readonly later: Later) {} }\nclass Later {}'));
  });

  test('is imported below the comments that govern the file', () => {
    const { text } = mend(
      shop('// @ts-nocheck\n/** Takes orders. */\nexport class Orders { constructor(at: Date) {} }'),
    );
    expect(text).toMatch(/^\/\/ @ts-nocheck\nimport .*\n\/\*\* Takes orders\. \*\/\n@Injectable\(\)\n/);
  });
});

describe('a misspelling is corrected', () => {
  const orders = (token, before = '') => `import { Inject, Injectable } from '@nestjs/common';
${before}
@Injectable()
export class Orders {
  constructor(@Inject(${token}) readonly stock: object) {}
}
`;

  test('in a token, with the quotes that it has', () => {
    const { project, label, text } = mend(shop(orders('"STOCK_ROM"')));
    expect(label).toBe('Change it to `STOCK_ROOM`.');
    expect(text).toBe(orders('"STOCK_ROOM"'));
    expectWorks(project);
  });

  test('but not in a constant, which other code may use', () => {
    expectNoSuggestion(shop(orders('ROOM', "const ROOM = 'STOCK_ROM';")));
  });

  test('but not in an alias, to the alias itself', () => {
    const reports = expectNoSuggestion(loadCase('tsyringe/use-token-target-missing').files);
    const messages = reports.map(({ message }) => message).join('\n');
    expect(messages).toContain("`'UsbScanner'` is not available");
    expect(messages).not.toContain('Did you mean');
  });

  test('in a configuration key', () => {
    const { project, text } = mend({
      'main.ts': nestMain(),
      'app.module.ts': `import { Module } from '@nestjs/common';
import { ConfigModule, ConfigService } from '@nestjs/config';
import Joi from 'joi';

@Module({ imports: [ConfigModule.forRoot({ validationSchema: Joi.object({ SHOP_NAME: Joi.string().default('A') }) })] })
export class AppModule {
  constructor(config: ConfigService) {
    config.getOrThrow('SHOP_NAEM');
  }
}
`,
    });
    expect(text).toContain("config.getOrThrow('SHOP_NAME');");
    expectWorks(project);
  });
});

describe("a key of Awilix's cradle", () => {
  const awilix = (type, read) => ({
    'main.ts': `import { asClass, asValue, createContainer } from 'awilix';
class Orders { constructor(cradle: ${type}) { console.log(${read}); } }
const container = createContainer();
container.register({ mailer: asValue('post'), orders: asClass(Orders) });
container.resolve('orders');
`,
  });

  test.for(['cradle.mailr', "cradle['mailr']"])('stays where its type has the same misspelling: %s', (read) => {
    expectNoSuggestion(awilix('{ mailr: string }', read));
  });

  test.for(['any', 'Record<string, string>', '{ mailer: string }'])('is corrected in %s', (type) => {
    expectWorks(mend(awilix(type, 'cradle.mailr')).project);
  });
});
