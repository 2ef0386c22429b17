// Stands in for src/engine.ts in the plugin's bundle.
import { createRequire } from 'node:module';
import type * as Engine from '../../src/engine';

let loaded: typeof Engine | undefined;
const engine = (): typeof Engine => (loaded ??= createRequire(__filename)('./engine-code.js') as typeof Engine);

export const verify: typeof Engine.verify = (...args) => engine().verify(...args);
let report: typeof Engine.reportFindings | undefined;
export const reportFindings: typeof Engine.reportFindings = (ruleName, context) => {
  (report ??= engine().reportFindings)(ruleName, context);
};
