// Node 20 optimises hundreds of our functions during an analysis, each with its callees inlined. That takes more of the
// processor than the analysis does, and the results mostly come too late. Later versions wait longer before they optimise.
import v8 from 'node:v8';

let mayInline =
  /^11\..*-node\./.test(process.versions.v8) && !process.execArgv.some((each) => /turbo.inlin/.test(each));

/** Runs work that is long but seldom repeated. V8's inlining is off until it ends. */
export function runCold<T>(work: () => T): T {
  if (!mayInline) return work();
  mayInline = false;
  v8.setFlagsFromString('--no-turbo-inlining');
  try {
    return work();
  } finally {
    v8.setFlagsFromString('--turbo-inlining');
    mayInline = true;
  }
}
