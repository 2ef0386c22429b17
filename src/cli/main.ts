#!/usr/bin/env node
// The compiler is loaded only once the arguments are known to be good, so help and usage errors come at once.
import module from 'node:module';
import { version } from '../../package.json';
import { COULD_NOT_RUN, parseCommand, UsageError } from './arguments';
import { HELP } from './help';

async function main(args: string[]): Promise<number> {
  const command = parseCommand(args);
  if (typeof command === 'string') {
    process.stdout.write(command === 'help' ? HELP : `${version}\n`);
    return 0;
  }
  // From Node 22.1, this spares later runs from compiling the compiler.
  (module as { enableCompileCache?: () => unknown }).enableCompileCache?.();
  const { run } = await import('./run');
  return run(command);
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

main(process.argv.slice(2)).then(
  (status) => (process.exitCode = status),
  (error: unknown) => {
    console.error(error instanceof UsageError ? `di-verify: ${error.message}\nSee di-verify --help.` : error);
    process.exitCode = COULD_NOT_RUN;
  },
);
