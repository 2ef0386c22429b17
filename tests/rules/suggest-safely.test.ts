// Code around a class that moving an injection into its constructor would break.
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { compilerErrors } from '../support/boot';
import { loadPlugin } from '../support/plugin';
import { createProject } from '../support/project';
import { expectNoSuggestion, expectWorks, mend, nestMain, tsconfig } from './mend';

const STOCK = 'export class Stock { count = 3; }\n';
const orders = (body, after = '') => `import { Inject, Injectable } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { Stock } from './stock';
@Injectable()
export class Orders {
${body}
}
${after}`;
const shop = (text, files = {}, lists = 'providers: [Orders, Stock]') => ({
  'main.ts': nestMain(),
  'stock.ts': STOCK,
  'orders.ts': text,
  'app.module.ts': `import { Module } from '@nestjs/common';
import { Orders } from './orders';
import { Stock } from './stock';
@Module({ ${lists} })
export class AppModule {}
`,
  ...files,
});
const tsyringe = (declarations, start = 'container.resolve(Orders).count();') => ({
  'orders.ts': `import { container, injectable } from 'tsyringe';\nclass Stock { count = 3; }\n${declarations}\n`,
  'main.ts': `import 'reflect-metadata';
import { container } from 'tsyringe';
import { Orders } from './orders';
${start}
`,
});
const angular = (declarations, provider = 'Orders') => ({
  'package.json': '{ "type": "module" }',
  'orders.ts': `import { inject, Injectable, Injector } from '@angular/core'
@Injectable()
export class Stock { count = 3 }
${declarations}
`,
  'main.ts': `import '@angular/compiler';
import { Injector } from '@angular/core';
import { Orders, Stock } from './orders.js';
Injector.create({ providers: [${provider}, Stock] }).get(Orders).count();
`,
});

describe('a lookup stays', () => {
  const CONSTRUCTOR = 'constructor(private modules: ModuleRef) {}\n';
  const LOOKS_UP = `${CONSTRUCTOR}count() { return this.modules.get(Stock).count; }`;
  const RESOLVES = 'export class Orders { count() { return container.resolve(Stock).count; } }';

  test.for([
    ['a subclass has a member of that name', shop(orders(LOOKS_UP, 'class Rush extends Orders { stock = 1; }'))],
    ['a subclass is built by hand', shop(orders(LOOKS_UP, 'class Rush extends Orders {}\nnew Rush(null!);'))],
    ['a static method builds the class', shop(orders(`${LOOKS_UP}\nstatic make() { return new this(null!); }`))],
    [
      'the class is built under another name',
      shop(orders(LOOKS_UP), { 'other.ts': "import { Orders as Sales } from './orders';\nnew Sales(null!);" }),
    ],
    [
      'another class implements the class',
      tsyringe(`@injectable() ${RESOLVES}\nclass Fake implements Orders { count() { return 1; } }`),
    ],
    [
      'a test builds the class without the token',
      shop(orders(LOOKS_UP), {
        'orders.spec.ts': `import { Test } from '@nestjs/testing';
import { Orders } from './orders';
void Test.createTestingModule({ providers: [Orders] }).compile();`,
      }),
    ],
    [
      'the token is registered after the class is built',
      tsyringe(
        "@injectable() export class Orders { count() { return container.resolve<number>('COUNT'); } }",
        "const orders = container.resolve(Orders);\ncontainer.register('COUNT', { useValue: 3 });\norders.count();",
      ),
    ],
    [
      'only a child container has the token',
      tsyringe(`const child = container.createChildContainer();
child.register('COUNT', { useValue: 3 });
@injectable() export class Orders { count() { return child.resolve<number>('COUNT'); } }`),
    ],
    [
      'the token is registered only under the condition of the lookup',
      shop(
        orders(`${CONSTRUCTOR}count() { if (process.env.STOCK === 'on') this.modules.get(Stock); }`),
        {},
        "providers: [Orders, ...(process.env.STOCK === 'on' ? [Stock] : [])]",
      ),
    ],
    ['no decorator records the parameters', tsyringe(`const Logged = (_: unknown) => {};\n@Logged ${RESOLVES}`)],
    [
      '`deps` lists the arguments',
      angular(
        `@Injectable()
export class Orders { constructor(private injector: Injector) {} count() { return this.injector.get(Stock).count } }`,
        '{ provide: Orders, useClass: Orders, deps: [Injector] }',
      ),
    ],
    [
      "it is a parameter's default",
      shop(orders('constructor(modules: ModuleRef, store: Stock = modules.get(Stock)) {}')),
    ],
    ['the container would be an unused name', shop(orders(LOOKS_UP), tsconfig({ noUnusedLocals: true }))],
    [
      'parameter properties are forbidden',
      { ...tsyringe(`@injectable() ${RESOLVES}`), ...tsconfig({ erasableSyntaxOnly: true }) },
    ],
  ] as const)('where %s', ([, files]) => {
    expect(expectNoSuggestion(files).map(({ rule }) => rule)).toEqual(['no-service-locator']);
  });

  test.for([
    'const fake: Orders = { count: () => 1 };',
    'const fake = { count() { return 1; } } satisfies Orders;',
    'const count = () => 1;\nconst fakes = { orders: { count } };\nconst all: { orders: Orders } = fakes;',
    'class Fake { count() { return 1; } }\nconst fake: Orders = new Fake();',
  ])('where a private member would shut out a stand-in: %s', (standIn) => {
    const spec = `import { Orders } from './orders';\n${standIn}`;
    expectNoSuggestion({ ...tsyringe(`@injectable() ${RESOLVES}`), 'orders.spec.ts': spec });
  });

  test('where an empty object stands in for a class with no members', () => {
    const declared = '@injectable() export class Orders { constructor() { container.resolve(Stock); } }';
    expectNoSuggestion(tsyringe(`${declared}\nconst fake: Orders = {};`, 'container.resolve(Orders);'));
  });

  test.for([
    ['has a private member already', shop(orders(LOOKS_UP, 'export const fake = { count: () => 1, modules: 1 };'))],
    [
      'has a member that the object lacks',
      tsyringe(`@injectable() ${RESOLVES.replace('count()', 'all() {} count()')}\nconst other = { count: () => 1 };`),
    ],
  ] as const)('but moves beside a similar object where the class %s', ([, files]) => {
    expectWorks(mend(files).project);
  });

  test('but moves under `noUnusedLocals` where the container has another use', () => {
    const body = `${LOOKS_UP}\nall() { return this.modules; }`;
    expect(mend(shop(orders(body), tsconfig({ noUnusedLocals: true }))).text).toContain('return this.stock.count');
  });

  test.for([
    'private store?: Stock; count() { if (!this.store) { this.store = LOOKUP; this.store.count++; } }',
    'private store: Stock; count() { if (this.store) return; this.store = LOOKUP; this.store.count++; }',
    'private store: any; count() { this.store = LOOKUP; return this.store.other; }',
    'declare private store: Stock; count() { this.store = LOOKUP; }',
  ])('in its assignment, where a parameter cannot replace the field: %s', (body) => {
    const { project, text } = mend(shop(orders(CONSTRUCTOR + body.replace('LOOKUP', 'this.modules.get(Stock)'))));
    expect(text).toContain(body.replace('LOOKUP', 'this.stock'));
    expect(compilerErrors(project)).toBe('');
  });
});

// The parser's own programs have `noUnusedLocals` on, whatever the tsconfig says.
test.for([false, true])('the last lookup under the parser, with `noUnusedLocals: %s`', (noUnusedLocals) => {
  const text = orders('constructor(private modules: ModuleRef) {}\ncount() { return this.modules.get(Stock); }');
  const { dir, stack } = createProject(shop(text, tsconfig({ noUnusedLocals })));
  const config = {
    files: ['*.ts'],
    languageOptions: { parser: stack.parser, parserOptions: { project: 'tsconfig.json', tsconfigRootDir: dir } },
    plugins: { 'di-verify': loadPlugin(stack) },
    rules: { 'di-verify/no-service-locator': 'error' },
  } as never;
  const messages = new stack.eslint.Linter({ cwd: dir }).verify(text, config, path.join(dir, 'orders.ts'));
  expect(messages.map(({ suggestions = [] }) => suggestions.length)).toEqual([noUnusedLocals ? 0 : 1]);
});

test('a decorator and a type that are imported at one spot keep apart', () => {
  const text = `import { Controller, LoggerService } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
@Controller()
export class Orders {
  constructor(private modules: ModuleRef) {}
  count() { this.modules.get<LoggerService>('LOG').log(3); }
}`;
  const lists = "controllers: [Orders], providers: [{ provide: 'LOG', useValue: console }]";
  const mended = mend(shop(text, tsconfig({ isolatedModules: true }), lists));
  expect(mended.text).toContain('{ Controller, Inject, type LoggerService }');
  expectWorks(mended.project);
});

test('an interface that a type names twice is marked as a type once', () => {
  const text = orders(`constructor(private modules: ModuleRef) {}
count() { return this.modules.get<Type<Stock> | Type<Date>>('KIND'); }`).replace('Injectable }', 'Injectable, Type }');
  const lists = "providers: [Orders, { provide: 'KIND', useValue: Stock }]";
  const mended = mend(shop(text, tsconfig({ isolatedModules: true }), lists));
  expect(mended.text).toContain('Injectable, type Type }');
  expectWorks(mended.project);
});

describe("a method's injection", () => {
  const MARKED = 'count(@Inject(Stock) stock: Stock) { return stock.count; }';

  test.for([
    ['the module lacks the token', shop(orders(MARKED), {}, 'providers: [Orders]')],
    [
      'a subclass overrides the method',
      shop(orders(MARKED, 'class Rush extends Orders { count(_: Stock) { return 1; } }')),
    ],
    [
      'it would be an unused member',
      shop(orders('count(@Inject(Stock) _: Stock) {}'), tsconfig({ noUnusedLocals: true })),
    ],
  ] as const)('stays where %s', ([, files]) => {
    expect(expectNoSuggestion(files).map(({ rule }) => rule)).toEqual(['no-method-injection']);
  });

  test('moves only where a string token is registered', () => {
    const files = (start) => ({
      'main.ts': `import 'reflect-metadata';
import { container, inject, injectable } from 'tsyringe';
@injectable()
class Orders { count(@inject("COUNT") count?: number) { return count; } }
${start}
container.resolve(Orders).count();
`,
    });
    expectNoSuggestion(files(''));
    expectWorks(mend(files("container.register('COUNT', { useValue: 3 });")).project);
  });

  test('moves into a field of a class on one line, in a file with no semicolons', () => {
    const { project, text } = mend(
      angular('@Injectable()\nexport class Orders { count() {} ngOnDestroy() { inject(Stock).count++ } }'),
    );
    expect(text).toContain(
      '{ private readonly stock = inject(Stock); count() {} ngOnDestroy() { this.stock.count++ } }',
    );
    expectWorks(project);
  });
});
