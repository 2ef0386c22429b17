// `jest.mock()` and `vi.mock()` replace whole files, and with them what their decorators declared.
import ts from 'typescript';
import type { Cause } from '../../conditions/condition';
import type { ClassValue } from '../../evaluator';
import { packageNameOf } from '../../project/packages';
import type { Project } from '../../project/project';
import { K } from '../../project/syntax';
import { packageOf } from '../shared/tokens';

export interface Mocks {
  readonly isMocked: (type: ClassValue) => boolean;
  /** Set where a mock may have changed a module's lists or a token. */
  readonly gap: Cause | undefined;
}

export function mocksIn(project: Project, files: Iterable<ts.SourceFile>, moduleClasses: readonly ClassValue[]): Mocks {
  const calls = project.callsNamed(['mock', 'doMock', 'unstable_mockModule'], files).flatMap((call) => {
    const [first] = call.arguments ?? [];
    // Vitest also takes `import('./orders')`.
    const specifier =
      first && ts.isCallExpression(first) && first.expression.kind === K.ImportKeyword ? first.arguments[0] : first;
    if (!specifier || !ts.isStringLiteralLike(specifier)) return [];
    const file = project.fileFor(specifier.text, call.getSourceFile());
    return { call, file, packageName: file ? undefined : packageNameOf(specifier.text) };
  });
  const changesWiring = calls.find(({ file, packageName }) =>
    file ? moduleClasses.some(({ node }) => node.getSourceFile() === file) : packageName?.includes('nest'),
  );
  return {
    isMocked: (type) =>
      calls.some(({ file, packageName }) =>
        file ? type.node.getSourceFile() === file : packageName !== undefined && packageName === packageOf(type),
      ),
    gap: changesWiring && { reason: 'the test replaces a file that declares wiring', place: changesWiring.call },
  };
}
