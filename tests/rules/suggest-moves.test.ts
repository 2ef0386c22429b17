import { describe, expect, test } from 'vitest';
import { expectNoSuggestion, expectWorks, mend, nestMain, tsconfig } from './mend';

const STOCK = `import { Injectable } from '@nestjs/common';
export interface Limits { most: number }
@Injectable()
export class Stock { readonly count = 3; }
`;
const orders = (body, names = 'Injectable') => `import { ${names} } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { Limits, Stock } from './stock';

@Injectable()
export class Orders {
${body}
}
`;
const shop = (text, files = {}, lists = 'providers: [Orders, Stock, limits]') => ({
  'main.ts': nestMain(
    'assert.equal(Reflect.apply(Orders.prototype.count, app.get(Orders), []), 3);',
    "import { Orders } from './orders';",
  ),
  'stock.ts': STOCK,
  'orders.ts': text,
  'app.module.ts': `import { Module } from '@nestjs/common';
import { Orders } from './orders';
import { Stock } from './stock';

const limits = { provide: 'ORDER_LIMITS', useValue: { most: 3 } };
@Module({ providers: [Stock] })
class StockModule {}
@Module({ ${lists} })
export class AppModule {}
`,
  ...files,
});

describe('a lookup moves into the constructor', () => {
  const looksUp = (call = 'this.modules.get(Stock)') =>
    orders(`  constructor(private readonly modules: ModuleRef) {}
  count() { return ${call}.count; }`);

  test('by the type of a class', () => {
    const { project, label, text } = mend(shop(looksUp()));
    expect(label).toBe('Inject `Stock` into the constructor.');
    expect(text).toBe(looksUp('this.stock').replace('ModuleRef)', 'ModuleRef, private readonly stock: Stock)'));
    expectWorks(project);
  });

  test('by a decorator, with its interface imported as a type', () => {
    const body = (parameter, limits) => `  constructor(
    private readonly modules: ModuleRef,${parameter}
  ) {}
  count() { return ${limits}.most; }`;
    const { project, text } = mend(
      shop(
        orders(body('', "this.modules.get<Limits>('ORDER_LIMITS', { strict: false })")),
        tsconfig({ isolatedModules: true }),
      ),
    );
    const parameter = "\n    @Inject('ORDER_LIMITS') private readonly orderLimits: Limits,";
    expect(text).toBe(
      orders(body(parameter, 'this.orderLimits'), 'Inject, Injectable').replace('{ Limits', '{ type Limits'),
    );
    expectWorks(project);
  });

  test('in place of the field that it fills', () => {
    const { project, text } = mend(
      shop(
        orders(`  private store: Stock;
  constructor(private readonly modules: ModuleRef) {}
  onModuleInit() {
    this.store = this.modules.get(Stock);
  }
  count() { return this.store.count; }`),
      ),
    );
    expect(text).toBe(
      orders(`  constructor(private readonly modules: ModuleRef, private store: Stock) {}
  onModuleInit() {
  }
  count() { return this.store.count; }`),
    );
    expectWorks(project);
  });

  test('using the parameter that is there', () => {
    const withStock = (call) => looksUp(call).replace('ModuleRef)', 'ModuleRef, private store: Stock)');
    expect(mend(shop(withStock('this.modules.get(Stock)'))).text).toBe(withStock('this.store'));
  });

  test('under a name that is free, before an optional parameter', () => {
    const taken = looksUp().replace('ModuleRef)', 'ModuleRef, stock?: ModuleRef)');
    expect(mend(shop(taken)).text).toContain('ModuleRef, private readonly stock2: Stock, stock?: ModuleRef)');
  });

  test('in tsyringe, where the class gets a constructor', () => {
    const { project, text } = mend({
      'stock.ts': 'export class Stock { readonly count = 3; }\n',
      'orders.ts': `import { container, injectable } from 'tsyringe';
import { Stock } from './stock';

@injectable()
export class Orders {
  // Counts.
  count() {
    return container.resolve(Stock).count;
  }
}
`,
      'main.ts': `import 'reflect-metadata';
import { container } from 'tsyringe';
import { Orders } from './orders';

if (container.resolve(Orders).count() !== 3) throw new Error('no stock');
`,
    });
    expect(text).toContain('{\n  constructor(private readonly stock: Stock) {}\n\n  // Counts.\n');
    expectWorks(project);
  });

  test('but not where the module could not inject the token', () => {
    const lists = 'imports: [StockModule], providers: [Orders]';
    expectNoSuggestion(shop(looksUp('this.modules.get(Stock, { strict: false })'), {}, lists));
  });

  test('but not where it would close a cycle', () => {
    const stock = STOCK.replace('Injectable }', 'Inject, Injectable }').replace(
      'readonly count',
      "constructor(@Inject('ORDERS') orders: object) {} readonly count",
    );
    const lists = "providers: [Orders, Stock, { provide: 'ORDERS', useExisting: Orders }]";
    expectNoSuggestion(shop(looksUp(), { 'stock.ts': stock }, lists));
  });

  test('but not where other code calls the constructor', () => {
    expectNoSuggestion(
      shop(looksUp(), { 'orders.spec.ts': "import { Orders } from './orders';\nnew Orders(null!);\n" }),
    );
  });

  test('but not where the token is a local name', () => {
    const body = `  constructor(private readonly modules: ModuleRef) {}
  count() { const type = Stock; return this.modules.get(type).count; }`;
    expectNoSuggestion(shop(orders(body)));
  });
});

describe('a method parameter moves into the constructor', () => {
  const marked = (body) => shop(orders(body, 'Inject, Injectable'));

  test('with all its uses', () => {
    const { project, label, text } = mend(
      marked(`  count(@Inject(Stock) stock: Stock, extra = 0) {
    const same = [1].map((stock) => stock);
    return [{ stock }].map(() => stock.count + extra)[same.length - 1];
  }`),
    );
    expect(label).toBe('Move `stock` into the constructor.');
    expect(text).toContain(`  constructor(@Inject(Stock) private readonly stock: Stock) {}

  count(extra = 0) {
    const same = [1].map((stock) => stock);
    return [{ stock: this.stock }].map(() => this.stock.count + extra)[same.length - 1];
  }`);
    expectWorks(project);
  });

  test.for([
    [
      'a caller passes it',
      'count(@Inject(Stock) stock: Stock) { return 3; } all() { return this.count(new Stock()); }',
    ],
    ['it is assigned', 'count(@Inject(Stock) stock: Stock) { stock ??= new Stock(); return stock.count; }'],
    ['it is counted up', "count(@Inject('START') start: number) { return ++start; }"],
    ['it is destructured into', 'count(@Inject(Stock) stock: Stock) { ({ stock } = { stock }); return stock.count; }'],
    [
      'a use has another `this`',
      'count(@Inject(Stock) stock: Stock) { return (function () { return stock.count; })(); }',
    ],
  ])('but not where %s', ([, body]) => {
    expectNoSuggestion(marked(body));
  });
});
