// Lints the example application with its own config, and succeeds only if that finds its three faults and no more.
import { ESLint } from 'eslint';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';

const EXAMPLE = path.resolve(__dirname, '../examples/lending-library');
const EXPECTED = [
  'loan.service.ts di-verify/no-service-locator',
  'loan.service.ts di-verify/no-unregistered-injection',
  'loans.controller.ts di-verify/no-method-injection',
];

async function main(): Promise<void> {
  const eslint = new ESLint({ cwd: EXAMPLE });
  const results = await eslint.lintFiles('src');
  const formatter = await eslint.loadFormatter('stylish');
  console.log(await formatter.format(results));

  const found = results.flatMap(({ filePath, messages }) =>
    messages.map(({ ruleId }) => `${path.basename(filePath)} ${String(ruleId)}`),
  );
  if (isDeepStrictEqual(found.sort(), EXPECTED)) {
    console.log('These are the three faults that the example is meant to have.');
  } else {
    console.error(['The example should give exactly these findings:', ...EXPECTED].join('\n  '));
    process.exitCode = 1;
  }
}

void main();
