import type { Runtime } from '../../evaluator';
import type ts from 'typescript';

/** Makes `require.main === module` hold in an entry file. A generated application starts behind that test. */
export function runAsMain(rt: Runtime, entry: ts.SourceFile): void {
  if (!entry.text.includes('require.main')) return;
  const file = rt.modules.ofSource(entry);
  const require = file.requireFunction();
  const module = rt.object();
  module.open = require.open;
  file.scope.declare('module', module);
  file.scope.declare('require', require.define('main', module));
}
