// Rewiring through the real language server.
import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Editor } from '../editor';
import { lintedProject, PARSER_OPTIONS } from '../linted-project';
import { AUDITED, type Edit, LOOKUP, NEEDS_KEY, UNREGISTERED, versionsOf } from './shop';

test.for(Object.entries(PARSER_OPTIONS))(
  'an editor with `%s` follows rewiring among other edits',
  async ([, options]) => {
    const steps: [Edit, linted: string, lines: number[]][] = [
      [['stock.module', 'exports: [Stock]', 'exports: []'], 'orders', [6]],
      [['orders', '@Injectable()', '// A note\n@Injectable()'], 'orders', [7]],
      [['stock.module', 'exports: []', 'exports: [Stock]'], 'orders', []],
      [['desk', 'list() {}', 'list(): void {}'], 'desk', []],
      [['desk', 'void {}', 'void { return; }'], 'desk', []],
      [['orders.module', '[Orders]', '[]'], 'desk', [6]],
      [NEEDS_KEY, 'stock', [5]],
      [['orders.module', 'providers: []', 'providers: [Orders]'], 'desk', []],
    ];
    const [first = {}, ...versions] = versionsOf(
      {},
      steps.map(([edit]) => edit),
    );
    const editor = await Editor.start(lintedProject(first, options));
    onTestFinished(() => {
      editor.stop();
    });
    expect(await editor.lint('main.ts')).toEqual([]);
    for (const [index, [[edited], linted, lines]] of steps.entries()) {
      const lint = (name = '') => editor.lint(`${name}.ts`, versions[index]?.[`${name}.ts`]);
      await lint(edited);
      expect(await lint(linted)).toEqual(lines.map((line) => `${String(line)} ${UNREGISTERED}`));
    }
  },
);

test.for(Object.entries(PARSER_OPTIONS))('an editor with `%s` follows a rename and a new file', async ([, options]) => {
  const editor = await Editor.start(lintedProject(LOOKUP, options));
  onTestFinished(() => {
    editor.stop();
  });
  const stock = LOOKUP['stock.ts'] ?? '';
  expect(await editor.lint('desk.ts')).toEqual(['6 no-service-locator']);
  await editor.lint('stock.ts', stock.replace('Stock', 'Store'));
  await editor.lint('stock.ts', stock);
  expect(await editor.lint('desk.ts')).toEqual(['6 no-service-locator']);

  for (const text of ['', AUDITED['audit.ts'] ?? '']) {
    fs.writeFileSync(path.join(editor.dir, 'audit.ts'), text);
    expect(await editor.lint('audit.ts')).not.toContain(`6 ${UNREGISTERED}`);
  }
  await editor.lint('orders.module.ts', AUDITED['orders.module.ts']);
  expect(await editor.lint('audit.ts')).toEqual([`6 ${UNREGISTERED}`, `6 ${UNREGISTERED}`]);
});
