// Each rule through ESLint's own tester: its messages, what it underlines, and its options.
import type { TSESLint } from '@typescript-eslint/utils';
import { plugin } from '../../src/plugin';
import { createRuleTester } from '../support/rule-tester';

const tester = createRuleTester();

function run(name: string, tests: Parameters<typeof tester.run<string, unknown[]>>[2]) {
  tester.run(name, plugin.rules[name] as TSESLint.RuleModule<string, unknown[]>, tests);
}

/** An application in one file. `code` starts on line 3. */
const app = (code, metadata) => `import { Controller, Inject, Injectable, Module, Scope } from '@nestjs/common';
import { ModuleRef, NestFactory } from '@nestjs/core';
${code}
@Module({ ${metadata} }) class AppModule {}
void NestFactory.createApplicationContext(AppModule);
`;
const consumer = (parameter, members = '') => `@Injectable() class Stock {}
@Injectable() class Orders { constructor(${parameter}) {} ${members} }`;

run('no-unregistered-injection', {
  valid: [app(consumer('stock: Stock'), 'providers: [Orders, Stock]'), 'export const noContainer = 1;'],
  invalid: [
    ...[false, true].map((reportAtRegistration) => ({
      name: `one report where the module is in the same file, with reportAtRegistration: ${String(reportAtRegistration)}`,
      code: app(consumer('stock: Stock'), 'providers: [Orders]'),
      options: [{ reportAtRegistration }],
      errors: [
        {
          messageId: 'unavailable',
          line: 4,
          column: 42,
          endColumn: 54,
          suggestions: [{ messageId: 'addEntry', output: app(consumer('stock: Stock'), 'providers: [Orders, Stock]') }],
        },
      ],
    })),
    { code: app(consumer('name: string'), 'providers: [Orders]'), errors: [{ messageId: 'lost', line: 4 }] },
  ],
});

const lookup = (member) => app(consumer('private modules: ModuleRef', member), 'providers: [Orders, Stock]');
const inMethod = lookup('run() { return this.modules.resolve(Stock); }');
const inHook = lookup('onModuleInit() { return this.modules.resolve(Stock); }');
const computed = lookup('run(token: string) { return this.modules.get(token); }');
const locator = [{ messageId: 'locator', line: 4 }];

run('no-service-locator', {
  valid: [
    lookup('run(map: Map<unknown, unknown>) { return map.get(Stock); }'),
    { code: inHook, options: [{ allowInLifecycleHooks: true }] },
    { code: computed, options: [{ allowComputedTokens: true }] },
    { code: inMethod, options: [{ allowInFiles: ['**/file.ts'] }] },
  ],
  invalid: [
    { code: inHook, errors: locator },
    { code: computed, errors: locator },
    {
      code: inMethod,
      options: [{ allowInFiles: ['**/other.ts'], allowInLifecycleHooks: true, allowComputedTokens: true }],
      errors: locator,
    },
  ],
});

run('no-method-injection', {
  valid: [app(consumer('@Inject(Stock) stock: Stock'), 'providers: [Orders, Stock]')],
  invalid: [
    {
      code: app(consumer('', 'run(@Inject(Stock) stock: Stock) {}'), 'providers: [Orders, Stock]'),
      errors: [
        {
          messageId: 'ignored',
          data: { token: 'Stock' },
          suggestions: [
            {
              messageId: 'moveToConstructor',
              output: app(
                consumer('@Inject(Stock) private readonly stock: Stock', 'run() {}'),
                'providers: [Orders, Stock]',
              ),
            },
          ],
        },
      ],
    },
  ],
});

const factories = (inject) => `providers: [
  { provide: 'A', useFactory: () => 1, inject: ['B'] },
  { provide: 'B', useFactory: () => 2, inject: [${inject}] },
]`;

run('no-circular-dependency', {
  valid: [app('', factories(''))],
  invalid: [
    {
      code: app('', factories("'A'")),
      errors: [
        { messageId: 'circular', data: { path: "`'A'` -> `'B'` -> `'A'`" }, line: 5 },
        { messageId: 'circular', data: { path: "`'B'` -> `'A'` -> `'B'`" }, line: 6 },
      ],
    },
  ],
});

const boundTwice = (method) => `import { Container } from 'inversify';
const container = new Container();
container.bind('PORT').toConstantValue(80);
container.bind('PORT').toConstantValue(443);
container.${method}('PORT');
`;

run('no-ambiguous-injection', {
  valid: [boundTwice('getAll')],
  invalid: [{ code: boundTwice('get'), errors: [{ messageId: 'ambiguous', line: 5 }] }],
});

const port = (type) =>
  app(consumer(`@Inject('PORT') port: ${type}`), "providers: [Orders, { provide: 'PORT', useValue: 80 }]");

run('no-mismatched-injection', {
  valid: [port('number'), port('unknown')],
  invalid: [{ code: port('string'), errors: [{ messageId: 'mismatched', line: 4 }] }],
});

run('no-invalid-registration', {
  valid: [app(consumer(''), 'providers: [Stock], exports: [Stock]')],
  invalid: [{ code: app(consumer(''), 'imports: [Stock]'), errors: [{ messageId: 'invalid', line: 5, column: 21 }] }],
});

const scoped = (scope, parameter, members = '') =>
  app(consumer(parameter, members).replace('()', `({ scope: Scope.${scope} })`), 'providers: [Orders, Stock]');
const keptTransient = `import { Container, inject, injectable } from 'inversify';
@injectable() class Stock {}
@injectable() class Orders { constructor(@inject(Stock) stock: Stock) {} }
const container = new Container();
container.bind(Stock).toSelf().inTransientScope();
container.bind(Orders).toSelf().inSingletonScope();
container.get(Orders);
`;

run('no-captive-dependency', {
  valid: [scoped('REQUEST', 'stock: Stock'), keptTransient],
  invalid: [
    {
      code: scoped('REQUEST', 'private modules: ModuleRef', 'run() { return this.modules.get(Stock); }'),
      errors: [{ messageId: 'notShared', line: 4 }],
    },
    {
      code: keptTransient,
      options: [{ includeTransient: true }],
      errors: [{ messageId: 'captiveTransient', line: 3 }],
    },
  ],
});

run('no-conditional-dependency', {
  valid: [app(consumer('stock: Stock'), 'providers: process.env.SHOP ? [Orders, Stock] : []')],
  invalid: [
    {
      code: app(consumer('stock: Stock'), 'providers: process.env.SHOP ? [Orders, Stock] : [Orders]'),
      errors: [{ messageId: 'conditional', line: 4 }],
    },
  ],
});

const configured = (options, key = 'PORT') =>
  app(
    `import { ConfigModule, ConfigService } from '@nestjs/config'; import { z } from 'zod';
const schema = z.object({ PORT: z.string() });
@Injectable() class Server { constructor(config: ConfigService) { config.get('${key}'); } }`,
    `imports: [ConfigModule.forRoot(${options})], providers: [Server]`,
  );
const PARSES = '{ validate: (env) => schema.parse(env) }';

run('require-config-validation', {
  valid: [configured(PARSES)],
  invalid: [
    { code: configured(''), errors: [{ messageId: 'unvalidated', data: { what: 'ConfigModule.forRoot()' }, line: 6 }] },
    {
      code: configured('{ validate: (env) => schema.safeParse(env).data ?? {} }'),
      errors: [
        { messageId: 'ignoredValidator', data: { what: 'ConfigModule.forRoot()', validator: 'schema.safeParse()' } },
      ],
    },
  ],
});

run('no-unknown-config-key', {
  valid: [configured(PARSES), configured('', 'DATABASE')],
  invalid: [
    { code: configured(PARSES, 'DATABASE'), errors: [{ messageId: 'unknownKey', data: { key: 'DATABASE' }, line: 5 }] },
    {
      code: configured(PARSES, 'PORTS'),
      errors: [
        {
          messageId: 'misspeltKey',
          data: { key: 'PORTS', meant: 'PORT' },
          suggestions: [{ messageId: 'respell', output: configured(PARSES) }],
        },
      ],
    },
  ],
});

const linked = app(
  `@Injectable() class Stock { onModuleInit() {} }
@Module({ providers: [Stock], exports: [Stock] }) class StockModule {}
@Module({ imports: [StockModule] }) class OrdersModule {}`,
  'imports: [StockModule, OrdersModule]',
);

run('no-unused-injectable', {
  valid: [app('@Controller() class Shop {}', 'controllers: [Shop]'), linked],
  invalid: [
    {
      code: app('@Controller() class Shop {}', ''),
      errors: [{ messageId: 'unregistered', data: { name: 'Shop' }, line: 3 }],
    },
    {
      code: app('@Injectable() class Stock {}', 'providers: [Stock]'),
      errors: [{ messageId: 'unreachable', line: 4 }],
    },
    { code: linked, options: [{ exports: true }], errors: [{ messageId: 'unusedExport', line: 4 }] },
    { code: linked, options: [{ imports: true }], errors: [{ messageId: 'unusedImport', line: 5 }] },
  ],
});

const withPlugin = app(
  consumer("@Inject('PORT') port: number"),
  'imports: [require(process.env.PLUGIN!)], providers: [Orders]',
);

run('no-unverified-injection', {
  valid: [port('number')],
  invalid: [{ code: withPlugin, errors: [{ messageId: 'unverified', line: 4 }] }],
});
