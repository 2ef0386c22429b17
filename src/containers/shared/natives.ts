import type { ModelledExport, NativeBody } from '../../evaluator';

/** A package's modelled functions, by their names. */
export function natives(bodies: Readonly<Record<string, NativeBody>>): Record<string, ModelledExport> {
  return Object.fromEntries(
    Object.entries(bodies).map(([name, body]): [string, ModelledExport] => [name, (rt) => rt.native(name, body)]),
  );
}
