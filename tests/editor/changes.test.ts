// One editor stays open while the project changes under it. Each test leaves the project sound for the next.
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { IMPORTS } from '../report/applications';
import { writeFiles } from '../support/project';
import { Editor } from './editor';
import { lintedProject, PARSER_OPTIONS } from './linted-project';

const moduleOf = (name, exports = name) => `${IMPORTS}
import { ${name} } from './tokens';
@Module({ providers: [${name}], exports: [${exports}] })
export class ${name}Module {}
`;
const main = (pricesFrom = './prices') => `${IMPORTS}
import { PostModule } from 'post';
import { Orders } from './orders';
import { PricesModule } from '${pricesFrom}';
import { StockModule } from './stock';
@Module({ imports: [StockModule, PricesModule, PostModule.forRoot()], providers: [Orders] })
class AppModule {}
void NestFactory.createApplicationContext(AppModule);
`;
const library = (token, type = 'string') => ({
  'node_modules/post/package.json': '{ "name": "post", "peerDependencies": { "@nestjs/common": "*" } }',
  'node_modules/post/index.d.ts': `export class PostModule { static forRoot(): any }\nexport type Sender = ${type};`,
  'node_modules/post/index.js': `class PostModule {
    static forRoot() {
      return { module: PostModule, providers: [{ provide: '${token}', useValue: 'shop' }], exports: ['${token}'] };
    }
  }
  exports.PostModule = PostModule;`,
});
const ORDERS = `${IMPORTS}
import { Prices, Stock } from './tokens';
@Injectable()
export class Orders {
  constructor(
    stock: Stock,
    prices: Prices,
    @Inject('SENDER') sender: string,
  ) {}
}
`;
const FILES = {
  ...library('SENDER'),
  'src/tokens.ts': 'export class Stock {}\nexport class Prices {}\n',
  'src/stock.ts': moduleOf('Stock'),
  'src/prices.ts': moduleOf('Prices'),
  'src/orders.ts': ORDERS,
  'src/main.ts': main(),
};
const WORKER = `${IMPORTS}
import { Orders } from '../../orders';
import { Stock } from '../../tokens';
@Module({ providers: [Orders, Stock, { provide: 'SENDER', useValue: 'worker' }] })
class WorkerModule {}
void NestFactory.createApplicationContext(WorkerModule);
`;
const [NO_STOCK, NO_PRICES, NO_SENDER] = [6, 7, 8].map((line) => `${line} no-unregistered-injection`);

describe.each(Object.entries(PARSER_OPTIONS))('with %s', (_, parserOptions) => {
  let editor: Editor;
  const at = (file) => path.join(editor.dir, file);
  const orders = () => editor.lint('src/orders.ts');
  const write = (files) => {
    writeFiles(editor.dir, files);
  };

  beforeAll(async () => {
    editor = await Editor.start(lintedProject(FILES, parserOptions));
    expect(await orders()).toEqual([]);
  });

  afterAll(() => {
    editor.stop();
  });

  test('an unsaved edit counts in its own file, where a suggestion is a quick fix', async () => {
    const diagnostics = await editor.diagnose('src/orders.ts', ORDERS.replace('SENDER', 'SENDRE'));
    expect(diagnostics).toMatchObject([{ message: expect.stringContaining("Did you mean `'SENDER'`?") }]);
    expect(await editor.quickFixes('src/orders.ts', diagnostics)).toEqual([
      expect.stringContaining('Change it to `SENDER`.'),
    ]);
    expect(await orders()).toEqual([]);
  });

  test('an unsaved edit counts in other files, and so does its undoing', async () => {
    expect(await editor.lint('src/stock.ts', moduleOf('Stock', ''))).toEqual([]);
    expect(await orders()).toEqual([NO_STOCK]);
    await editor.lint('src/stock.ts');
    expect(await orders()).toEqual([]);
  });

  // The server tells ESLint nothing when a file is closed.
  test.for(['opened again', 'written'])('a discarded edit counts until its file is %s', async (remedy) => {
    await editor.lint('src/stock.ts', moduleOf('Stock', ''));
    editor.close('src/stock.ts');
    expect(await orders()).toEqual([NO_STOCK]);
    if (remedy === 'written') write({ 'src/stock.ts': moduleOf('Stock') });
    else await editor.lint('src/stock.ts');
    expect(await orders()).toEqual([]);
  });

  test('a new file counts once it is saved', async () => {
    const file = 'src/jobs/nightly/worker.ts';
    fs.mkdirSync(at('src/jobs/nightly'), { recursive: true });
    const refusal = [expect.stringContaining('Parsing error')];
    expect(await editor.lint('untitled:Untitled-1', WORKER)).toEqual(refusal);
    expect(await editor.lint(file, WORKER)).toEqual(refusal);
    expect(await orders()).toEqual([]);
    write({ [file]: WORKER });
    expect(await orders()).toEqual([NO_PRICES]);
    editor.close(file);
    fs.rmSync(at('src/jobs'), { recursive: true });
    expect(await orders()).toEqual([]);
  });

  test.for([
    ['was never open', 'Prices', NO_PRICES],
    ['was open before', 'Stock', NO_STOCK],
  ] as const)('a file that %s changes on disk', async ([, name, finding]) => {
    const file = `src/${name.toLowerCase()}.ts`;
    write({ [file]: moduleOf(name, '') });
    expect(await orders()).toEqual([finding]);
    expect(await editor.lint('src/orders.ts', `${ORDERS}export const edited = true;\n`)).toEqual([finding]);
    write({ [file]: moduleOf(name) });
    expect(await orders()).toEqual([]);
  });

  test.for([false, true])('a second application is added and deleted (opened in between: %s)', async (isOpened) => {
    fs.mkdirSync(at('src/jobs/nightly'), { recursive: true });
    expect(await orders()).toEqual([]);
    write({ 'src/jobs/nightly/worker.ts': WORKER });
    if (isOpened) expect(await editor.lint('src/jobs/nightly/worker.ts')).toEqual([]);
    expect(await orders()).toEqual([NO_PRICES]);
    fs.rmSync(at('src/jobs'), { recursive: true });
    expect(await orders()).toEqual([]);
  });

  test("a module's file is renamed, and then its import", async () => {
    fs.renameSync(at('src/prices.ts'), at('src/pricing.ts'));
    expect(await orders()).toEqual(['7 no-unverified-injection']);
    write({ 'src/main.ts': main('./pricing') });
    expect(await orders()).toEqual([]);
    expect(await editor.lint('src/pricing.ts', moduleOf('Prices', ''))).toEqual([]);
    expect(await orders()).toEqual([NO_PRICES]);
    await editor.lint('src/pricing.ts');
    expect(await orders()).toEqual([]);
  });

  test('a library is upgraded: its JavaScript, and then its types', async () => {
    write(library('POST_SENDER'));
    expect(await orders()).toEqual([NO_SENDER]);
    const typed = ORDERS.replace('sender: string', "sender: import('post').Sender");
    write(library('SENDER'));
    expect(await editor.lint('src/orders.ts', typed)).toEqual([]);
    write(library('SENDER', 'number'));
    write({ 'src/main.ts': main('./pricing').replace('[Orders]', "[Orders, { provide: 'SENDER', useValue: 'a' }]") });
    expect(await editor.lint('src/orders.ts', typed)).toEqual(['8 no-mismatched-injection']);
  });
});

test.for([
  ['a changed file', 'src/main.ts', PARSER_OPTIONS.projectService],
  ['a new file', 'src/start.ts', PARSER_OPTIONS.project],
] as const)("a project's first container arrives on disk, in %s", async ([, file, parserOptions]) => {
  const yacht = 'export class Yacht {\n  constructor({ rudder }: { rudder: object }) {}\n}\n';
  const editor = await Editor.start(lintedProject({ 'src/yacht.ts': yacht, 'src/main.ts': '' }, parserOptions));
  onTestFinished(() => {
    editor.stop();
  });
  expect(await editor.lint('src/yacht.ts')).toEqual([]);
  writeFiles(editor.dir, { [file]: "import { Yacht } from './yacht';\n" });
  expect(await editor.lint('src/yacht.ts')).toEqual([]);
  writeFiles(editor.dir, {
    [file]: `import { asClass, createContainer } from 'awilix';
import { Yacht } from './yacht';
createContainer().register({ yacht: asClass(Yacht) }).resolve('yacht');`,
  });
  expect(await editor.lint('src/yacht.ts')).toEqual(['2 no-unregistered-injection']);
});
