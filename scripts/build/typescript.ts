// Stands in for `typescript` in the bundles. For each file that imports an external CommonJS module, esbuild copies
// all of that module's exports, and the compiler has thousands.
import { createRequire } from 'node:module';

export default createRequire(__filename)('typescript') as unknown;
