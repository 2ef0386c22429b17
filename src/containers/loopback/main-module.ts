import type ts from 'typescript';
import type { Runtime } from '../../evaluator';

/** Makes `require.main === module` hold in an entry file. A generated application starts behind that test. */
export function runAsMain(rt: Runtime, entry: ts.SourceFile): void {
  if (!entry.text.includes('require.main')) return;
  const file = rt.modules.ofSource(entry);
  const require = file.requireFunction();
  const module = rt.object();
  module.open = require.open;
  const names = new Map(Object.entries({ module, require: require.define('main', module) }));
  const ambient = file.ambient.bind(file);
  file.ambient = (name, node) => names.get(name) ?? ambient(name, node);
}
