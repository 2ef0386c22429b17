import { describe, expect, test } from 'vitest';
import { expectNoSuggestion, expectWorks, mend, nestMain } from './mend';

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
