// The analysis is reused after an edit to code that has no part in wiring. These edits do have one.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { IMPORTS } from '../report/applications';
import { Editor } from './editor';
import { lintedProject, PARSER_OPTIONS } from './linted-project';

const SOUND = `${IMPORTS}
import { ConfigModule, ConfigService } from '@nestjs/config';
import type { MiddlewareConsumer } from '@nestjs/common';
import { Audit, Stock } from './parts';
class Wiring {
  providers(): any[] { return [Stock]; }
  extend(list: any[]): void { list.push({ provide: 'NAME', useValue: 'shop' }); }
  port() { return 80; }
}
@Injectable()
class Orders {
  constructor(
    private modules: ModuleRef,
    private config: ConfigService,
    stock: Stock,
    @Inject(nameToken()) name: string,
    @Inject('PORT') port: number,
  ) {}
  count(): number { return 0; }
}
const providers = [Orders, ...new Wiring().providers(), { provide: 'PORT', useFactory: () => new Wiring().port() }];
new Wiring().extend(providers);
function validate(env: Record<string, unknown>) {
  if (!env.HOST) throw new Error('HOST is not set');
  return { HOST: env.HOST };
}
@Module({ imports: [ConfigModule.forRoot({ validate })], providers })
class AppModule {
  configure(consumer: MiddlewareConsumer): void { /* none */ }
}
void NestFactory.create(AppModule);
function nameToken() { return 'NAME'; }
`;
const PARTS = `${IMPORTS}
export class Stock {}
@Injectable() export class Audit { constructor(@Inject('SINK') sink: unknown) {} use() {} }
`;

let editor: Editor;

beforeAll(async () => {
  editor = await Editor.start(
    lintedProject({ 'main.ts': SOUND, 'parts.ts': PARTS, 'extras.ts': 'export {};' }, PARSER_OPTIONS.projectService),
  );
});

afterAll(() => {
  editor.stop();
});

/** Lints the sound file, and then two harmless edits of it, so that there is an analysis to reuse. */
async function typeHarmlessly() {
  for (const count of [0, 1, 2])
    expect(await editor.lint('main.ts', SOUND.replace('return 0', `return ${count}`))).toEqual([]);
}

test.for([
  [
    'a lookup',
    'return 0',
    "return this.modules.get('GONE')",
    ['19 no-service-locator', '19 no-unregistered-injection'],
  ],
  ['a configuration key', 'return 0', "return this.config.getOrThrow('PORT')", ['19 no-unknown-config-key']],
  ['a list that is returned', 'return [Stock]', 'return []', ['15 no-unregistered-injection']],
  ['a list that is changed', "provide: 'NAME'", "provide: 'TITLE'", ['16 no-unregistered-injection']],
  ['a function that is named', "return 'NAME'", "return 'TITLE'", ['16 no-unregistered-injection']],
  ['an inferred return type', 'return 80', "return '80'", ['17 no-mismatched-injection']],
  [
    'a second application',
    'return 0',
    '@Module({ providers: [Orders, Stock] }) class Job {} void NestFactory.create(Job); return 0',
    ['14 no-unregistered-injection', '16 no-unregistered-injection', '17 no-unregistered-injection'],
  ],
] as const)('%s', async ([, before, after, findings]) => {
  await typeHarmlessly();
  expect((await editor.lint('main.ts', SOUND.replace(before, after))).sort()).toEqual(findings);
});

test('middleware, whose fault lies in another file', async () => {
  await typeHarmlessly();
  expect(await editor.lint('main.ts', SOUND.replace('/* none */', "consumer.apply(Audit).forRoutes('*');"))).toEqual(
    [],
  );
  expect(await editor.lint('parts.ts')).toEqual(['3 no-unregistered-injection']);
});

test('a new export that another file lists', async () => {
  const listing = SOUND.replace('[Orders, ...', "[Orders, ...Object.values(require('./extras') as object), ...");
  const extras = `${IMPORTS}\n@Injectable() export class Needy { constructor(@Inject('LATE') late: unknown) {} }\n`;
  const late = "export const late = { provide: 'LATE', useValue: 1 };\n";
  await editor.lint('extras.ts', extras + late);
  await editor.lint('main.ts', listing);
  for (const count of [0, 1, 2]) expect(await editor.lint('extras.ts', `${extras}${late}// ${count}`)).toEqual([]);
  expect(
    await editor.lint('extras.ts', `${extras}${late}export class Bare { constructor(readonly needy: Needy) {} }`),
  ).toEqual(['4 no-unregistered-injection']);
});

test('a finding moves with the lines above it', async () => {
  const broken = SOUND.replace('return [Stock]', 'return []');
  for (const added of [0, 1, 2]) {
    const text = broken.replace('return 80', `${'\n'.repeat(added)}return 80`);
    expect(await editor.lint('main.ts', text)).toEqual([`${15 + added} no-unregistered-injection`]);
  }
});
