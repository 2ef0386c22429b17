import { ClassValue, type ModelledExport } from '../../../evaluator';

/**
 * `forRoot` copies what it loaded into `process.env` and keeps a record of it. That decides no token, and with keys
 * that are not known each further call would have more cases to tell apart than the one before.
 */
export const configExports: Record<string, ModelledExport> = {
  ConfigModule(rt, real) {
    const type = real();
    return type instanceof ClassValue ? rt.withMethods(type, { assignVariablesToProcess: () => undefined }) : type;
  },
};
