// A project too large to look at all of its files for each lint, in an ESLint that never pauses.
import { ESLint } from 'eslint';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { IMPORTS } from '../report/applications';
import { writeFiles } from '../support/project';
import { lintedProject, PARSER_OPTIONS } from './linted-project';

const ORDERS = `${IMPORTS}
export class Stock {}
@Injectable() export class Orders { constructor(stock: Stock) {} }
`;
const startOf = (providers) => `${IMPORTS}
import { Orders, Stock } from '../orders';
@Module({ providers: [${providers}] }) class AppModule {}
void NestFactory.createApplicationContext(AppModule);
`;
const FILLERS = Array.from({ length: 3000 }, (_, index) => [`src/fillers/${index}.ts`, 'export {};']);

test('an added, a renamed and a deleted file each count at the very next lint', async () => {
  vi.stubEnv('TSESTREE_SINGLE_RUN', 'false');
  const files = {
    ...Object.fromEntries(FILLERS),
    'src/orders.ts': ORDERS,
    'src/web/main.ts': startOf('Orders, Stock'),
  };
  const cwd = lintedProject(files, PARSER_OPTIONS.project);
  const eslint = new ESLint({ cwd });
  const rules = async () => {
    const [result] = await eslint.lintText(ORDERS, { filePath: path.join(cwd, 'src/orders.ts') });
    return result.messages.map(({ ruleId }) => ruleId);
  };
  expect(await rules()).toEqual([]);
  expect(await rules()).toEqual([]);
  writeFiles(cwd, { 'src/jobs/worker.ts': startOf('Orders') });
  expect(await rules()).toEqual(['di-verify/no-unregistered-injection']);
  fs.renameSync(path.join(cwd, 'src/jobs/worker.ts'), path.join(cwd, 'src/jobs/worker.txt'));
  expect(await rules()).toEqual([]);
  fs.renameSync(path.join(cwd, 'src/jobs/worker.txt'), path.join(cwd, 'src/web/worker.ts'));
  expect(await rules()).toEqual(['di-verify/no-unregistered-injection']);
  fs.rmSync(path.join(cwd, 'src/web/worker.ts'));
  expect(await rules()).toEqual([]);
});
