import { bundle } from '../support/plugin';
import { openStack } from '../support/stack';
import type * as Findings from './findings';

let bundled: typeof Findings | undefined;

/** `allFindings` from a bundle, which runs much faster than source that is transformed file by file. */
export const allFindings: typeof Findings.allFindings = (...args) =>
  (bundled ??= openStack().require(bundle('tests/property/findings.ts')) as typeof Findings).allFindings(...args);
