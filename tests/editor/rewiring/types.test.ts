// What a checker has said of a file stands after an edit, unless the file may see other types.
import { expect, test, vi } from 'vitest';
import { Analysis } from '../../../src/analysis/analyse';
import { parseSettings } from '../../../src/analysis/settings';
import { compareAfterRewiring, withText } from '../../property/editing/compare';
import { allFindings } from '../../property/findings';
import type { Files } from '../../support/project';
import { compiler, expectAgreement, SHOP, UNREGISTERED, withImports } from './shop';

const holderOf = (type: string) => `import * as nest from '@nestjs/core';
export interface Holder { found: ${type} }`;
const [PLAIN, CONTAINER] = [holderOf('Map<string, number>'), holderOf('nest.ModuleRef')];
const asking = (type: string) =>
  `export function find(all: ${type}[]) { return all[0]!.found.get('GONE', { strict: false }); }`;

/** The ways by which `finder.ts` can see the type in `holder.ts`. */
const WAYS: Record<string, Files> = {
  'imports of types': {
    'middle.ts': "import type { Holder } from './holder'; export type Middle = Holder;",
    'finder.ts': `import type { Middle } from './middle'; ${asking('Middle')}`,
  },
  'an import in a type': { 'finder.ts': asking("import('./holder').Holder") },
  'a global declaration': {
    'globals.ts': "import type { Holder } from './holder'; declare global { interface Seen extends Holder {} }",
    'finder.ts': asking('Seen'),
  },
  'a declaration file': {
    'middle.d.ts': "export type { Holder as Middle } from './holder';",
    'finder.ts': `import type { Middle } from './middle'; ${asking('Middle')}`,
  },
};

test.for(Object.entries(WAYS))('a call becomes a lookup through %s', ([, more]) => {
  const versions = [PLAIN, CONTAINER].map((holder) => ({ ...withImports(SHOP), ...more, 'holder.ts': holder }));
  const [before, after] = versions.map((files) => allFindings(compiler.program(files)).map(({ text }) => text));
  expect(before?.join()).not.toContain(UNREGISTERED);
  expect(after?.join()).toContain(`finder.ts:1 ${UNREGISTERED}`);
  expect(expectAgreement(versions, true)).toEqual([true, true]);
});

test('a call is no longer a lookup once a global declaration goes', () => {
  const declaring = `${CONTAINER} declare global { interface Seen extends Holder {} }`;
  const files = { ...withImports(SHOP), 'finder.ts': asking('Seen') };
  const versions = [declaring, CONTAINER].map((holder) => ({ ...files, 'holder.ts': holder }));
  expect(expectAgreement(versions, true)).toEqual([false, false]);
});

test.for([
  ['runs again', '\n', true],
  ['needs a new analysis', 'void NestFactory.createApplicationContext(Stock);', false],
] as const)('the checker is not asked about other files after an edit that %s', ([, addition, isRerun]) => {
  const files: Files = { ...withImports(SHOP), ...WAYS['imports of types'], 'holder.ts': CONTAINER };
  const first = compiler.program(files);
  const filesAskedAbout = (program: typeof first, work: () => void) => {
    const spy = vi.spyOn(program.getTypeChecker(), 'getSymbolAtLocation');
    work();
    return spy.mock.calls.map(([node]) => node.getSourceFile().fileName).join();
  };
  let analysis: Analysis | undefined;
  const settings = parseSettings(undefined, compiler.dir);
  expect(filesAskedAbout(first, () => (analysis = Analysis.of(first, settings)))).toContain('finder.ts');

  const edited = withText(first, { fileName: `${compiler.dir}/stock.ts` }, `${files['stock.ts'] ?? ''}${addition}`);
  const follow = () => {
    expect(analysis?.after(edited).project === analysis?.project).toBe(isRerun);
  };
  expect(filesAskedAbout(edited, follow)).not.toContain('finder.ts');
});

test('a call becomes a lookup once the missing file with its type is written', () => {
  const files: Files = { ...withImports(SHOP), 'finder.ts': `import type Given from './holder'; ${asking('Given')}` };
  const steps = [
    { 'stock.ts': `${files['stock.ts'] ?? ''} void NestFactory.createApplicationContext(Stock);` },
    { 'holder.ts': CONTAINER.replace('export', 'export default') },
  ];
  const comparisons = compareAfterRewiring(compiler.program(files), steps, true).flatMap((each) => each ?? []);
  expect(comparisons.filter(({ reused, fresh }) => reused !== fresh)).toEqual([]);
});
