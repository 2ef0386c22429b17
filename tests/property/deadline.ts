import vm from 'node:vm';

const CALL = new vm.Script('work()');
const context = vm.createContext({});

/** Turns a hang into an error, which a test runner's own timeout cannot do for code that never yields. */
export function withinDeadline<T>(seconds: number, work: () => T): T {
  return CALL.runInContext(Object.assign(context, { work }), { timeout: seconds * 1000 }) as T;
}
