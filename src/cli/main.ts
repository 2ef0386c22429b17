#!/usr/bin/env node
import { parseArgs } from 'node:util';
import { SetupError } from '../analysis/settings';
import { verify } from '../report/verify';
import { errorsIn } from './formats/summary';
import { formatText } from './formats/text';
import { paintFor } from './terminal';

try {
  const options = { format: { type: 'string' }, verbose: { type: 'boolean', default: false } } as const;
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const report = verify({ project: positionals[0] });
  process.stdout.write(
    values.format === 'json'
      ? `${JSON.stringify(report, null, 2)}\n`
      : formatText(report, { paint: paintFor(process.stdout), verbose: values.verbose }),
  );
  process.exitCode = errorsIn(report) > 0 ? 1 : 0;
} catch (error) {
  console.error(error instanceof SetupError ? error.message : error);
  process.exitCode = 2;
}
