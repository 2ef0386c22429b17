// Edits that look harmless. After each, an analysis that is used again has to report what a new one does.
import path from 'node:path';
import { expect, test } from 'vitest';
import { compareAfterEdit } from '../property/editing/compare';
import { IMPORTS, tsconfig } from '../report/applications';
import { loadCase } from '../support/cases';
import { createProgram } from '../support/program';
import { createProject, type Files } from '../support/project';

/** An application with more code, and the members of `Orders` and the providers beside it. */
function application(code: string, members: string, providers = ''): string {
  return `${IMPORTS}
${code}

@Injectable()
class Orders {
  ${members}
}

@Module({ providers: [Orders, ${providers}] })
class AppModule {}
void NestFactory.create(AppModule);
`;
}

const STOCK = `${IMPORTS}\n@Injectable() export class Stock { count = 0; }\n`;

/** The files, and what is replaced in the first of them. */
const EDITS: Record<string, readonly [Files, string, string]> = {
  'an inferred type that keeps its name': [
    {
      'make.ts': `import * as a from './a'; import * as b from './b';
export const both = [a, b];
export function make() { return a.client; }`,
      'a.ts': 'export interface Client { send(): void }\nexport declare const client: Client;',
      'b.ts': 'export interface Client { post(): void }\nexport declare const client: Client;',
      'main.ts': application(
        "import { make } from './make'; import type { Client } from './a'; class Maker { make = make; }",
        "constructor(@Inject('CLIENT') client: Client) {}",
        "{ provide: 'CLIENT', useFactory: (maker: Maker) => maker.make(), inject: [Maker] }, Maker",
      ),
    },
    'return a.client',
    'return b.client',
  ],
  'a type that is declared in the body that returns it': [
    {
      'make.ts': `export class Maker {
  make() { interface Client { send(): void } return {} as Client; }
}`,
      'main.ts': application(
        "import { Maker } from './make';",
        "constructor(@Inject('CLIENT') client: { send(): void }) {}",
        "{ provide: 'CLIENT', useFactory: (maker: Maker) => maker.make(), inject: [Maker] }, Maker",
      ),
    },
    'send()',
    'post()',
  ],
  'an inferred type predicate': [
    {
      'make.ts': `export class Maker {
  values: (string | number)[] = [];
  fits(value: string | number) { return typeof value === 'string'; }
  make() { return this.values.filter(this.fits)[0]; }
}`,
      'main.ts': application(
        "import { Maker } from './make';",
        "constructor(@Inject('NAME') name: string) {}",
        "{ provide: 'NAME', useFactory: (maker: Maker) => maker.make(), inject: [Maker] }, Maker",
      ),
    },
    "'string'",
    "'number'",
  ],
  'an export that is read by a computed name': [
    {
      'extras.ts': 'export const earlyList = [];\n',
      'main.ts': application(
        "import * as extras from './extras'; const kind = 'late';",
        "constructor(@Inject('NAME') name: string) {}",
        '...(extras as any)[`${kind}List`]',
      ),
    },
    '\n',
    '\nexport const lateList = [];\n',
  ],
  'a declaration with the name that a suggestion would import': [
    {
      'shelf.ts': `import { Injectable } from '@nestjs/common'; import { ModuleRef } from '@nestjs/core';
@Injectable() export class Shelf {
  constructor(private modules: ModuleRef) {}
  name(): string { return this.modules.get<string>('NAME'); }
}

// here
`,
      'main.ts': application("import { Shelf } from './shelf';", '', "Shelf, { provide: 'NAME', useValue: 'shop' }"),
    },
    '// here',
    'const Inject = 1;',
  ],
  'a subclass that calls a constructor to which a suggestion would add': [
    {
      'other.ts':
        "import { Shelf } from './shelf';\nexport const all = [Shelf];\nexport function run(): void { /* here */ }",
      'shelf.ts': `${IMPORTS}\nimport { Stock } from './stock';
@Injectable() export class Shelf {
  constructor(private modules: ModuleRef) {}
  count(): number { return this.modules.get(Stock).count; }
}`,
      'stock.ts': STOCK,
      'main.ts': application("import { Shelf } from './shelf'; import { Stock } from './stock';", '', 'Shelf, Stock'),
    },
    '/* here */',
    'class Low extends Shelf { constructor() { super(null!); } }',
  ],
  'a comment that a search of the text finds': [
    { 'app.ts': '', ...loadCase('angular/constructors/without-reflect-metadata').files },
    '\n',
    " // import 'reflect-metadata';\n",
  ],
  'a suggestion that spans an edited comment': [
    {
      'main.ts': application(
        "import { Stock } from './stock';",
        `constructor(private modules: ModuleRef) {}

  // one

  count(): number { return this.modules.get(Stock).count; }`,
        'Stock',
      ),
      'stock.ts': STOCK,
    },
    '// one',
    '// one\n  // two',
  ],
};

test.for(Object.entries(EDITS))('%s', ([, [files, before, after]]) => {
  const project = createProject({ 'tsconfig.json': tsconfig(), ...files });
  const program = createProgram(project);
  const file = program.getSourceFile(path.join(project.dir, Object.keys(files)[0] ?? ''));
  if (!file?.text.includes(before)) throw new Error('There is nothing to replace.');
  const comparisons = compareAfterEdit(program, file, file.text.replace(before, after));
  expect(comparisons.filter(({ reused, fresh }) => reused !== fresh)).toEqual([]);
});

test('an edit that leaves an inferred type as it was needs no new analysis', () => {
  const maker =
    "import { Stock } from './stock';\nexport class Maker { async make(one: Stock) { return { all: [one], count: 1 }; } }";
  const project = createProject({
    'tsconfig.json': tsconfig(),
    'make.ts': maker,
    'stock.ts': STOCK,
    'main.ts': application("import { Maker } from './make';", '', 'Maker'),
  });
  const program = createProgram(project);
  const file = program.getSourceFile(path.join(project.dir, 'make.ts'));
  expect(file && compareAfterEdit(program, file, maker.replace('count: 1', 'count: 2')).length).toBeGreaterThan(0);
});
