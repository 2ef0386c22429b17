// Node 20 optimises hundreds of our functions during an analysis, each with its callees inlined. That takes more of the
// processor than the analysis does, and the results mostly come too late. On later versions there is nothing to gain.
import v8 from 'node:v8';

const PATIENT = '--no-turbo-inlining --interrupt-budget=200000';
const DEFAULTS = '--turbo-inlining --interrupt-budget=67584';

/** Flags cannot be read, so they are changed only on the one V8 whose defaults are known, and where nobody has set them. */
let hasDefaults =
  /^11\.3\..*-node\./.test(process.versions.v8) && !process.execArgv.some((each) => /inlin|budget/.test(each));

/** Runs work that is long but seldom repeated. V8 optimises later and less until it ends. */
export function runCold<T>(work: () => T): T {
  if (!hasDefaults) return work();
  hasDefaults = false;
  v8.setFlagsFromString(PATIENT);
  try {
    return work();
  } finally {
    v8.setFlagsFromString(DEFAULTS);
    hasDefaults = true;
  }
}
