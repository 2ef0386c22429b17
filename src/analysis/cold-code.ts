// Node 20 optimises hundreds of our functions during the first analysis, each with its callees inlined. That takes more of
// the processor than the analysis does, and the results mostly come too late. On later versions there is nothing to gain.
import v8 from 'node:v8';

const PATIENT = '--no-turbo-inlining --interrupt-budget=200000';
const DEFAULTS = '--turbo-inlining --interrupt-budget=67584';

// Flags cannot be read, so they are changed only on the one V8 whose defaults are known, and where nobody has set them.
let isDue =
  /^11\.3\..*-node\./.test(process.versions.v8) && !process.execArgv.some((each) => /inlin|budget/.test(each));

/** The first time, V8 optimises later and less until the work ends. A process that comes back is worth optimising for. */
export function runCold<T>(work: () => T): T {
  if (!isDue) return work();
  isDue = false;
  v8.setFlagsFromString(PATIENT);
  try {
    return work();
  } finally {
    v8.setFlagsFromString(DEFAULTS);
  }
}
