import { expect, test } from 'vitest';
import { explainToken } from '../../src/report/why';
import { openWorkspace } from '../../src/report/workspace';
import { IMPORTS, SHOP, tsconfig } from '../report/applications';
import { createProject } from '../support/project';
import { diVerify } from './command';

const explain = (files, token) => explainToken(openWorkspace(createProject(files).dir), token);

test('says who provides a token, who can see it and who injects it', () => {
  expect(diVerify(createProject(SHOP).dir, 'why', 'Prices')).toMatchObject({
    status: 0,
    stdout: `Application AppModule  src/main.ts:6:6
  Provided by
    StockModule: Prices, singleton  src/stock.ts:4:30
      Visible in AppModule, StockModule
  Injected by
    Orders in AppModule: verified  src/orders.ts:7:5
`,
  });
});

test("gives a broken site the rule's message", () => {
  expect(explain(SHOP, 'Stock')).toMatchObject([
    {
      providers: [{ visibleFrom: ['StockModule'] }],
      injections: [{ state: 'broken', message: expect.stringContaining('does not export it') }],
    },
  ]);
});

test.for([
  ['mail.host', "'mail.host'"],
  ['HOST', "'mail.host'"],
  ['port', 'Symbol(port)'],
] as const)('finds %s as %s', ([query, token]) => {
  const main = `${IMPORTS}
    const HOST = 'mail.host';
    const PORT = Symbol('port');
    @Injectable() class Mailer { constructor(@Inject(HOST) host: string, @Inject(PORT) port: number) {} }
    @Module({ providers: [Mailer, { provide: HOST, useValue: 'a' }, { provide: PORT, useValue: 1 }] }) class AppModule {}
    void NestFactory.createApplicationContext(AppModule);`;
  expect(explain({ 'tsconfig.json': tsconfig(), 'main.ts': main }, query)).toMatchObject([
    { providers: [{ token }], injections: [{ token, consumer: 'Mailer' }] },
  ]);
});

test('suggests a token for a misspelt one', () => {
  expect(() => explain(SHOP, 'Prises')).toThrow('Nothing provides or injects `Prises`. Did you mean `Prices`?');
});
