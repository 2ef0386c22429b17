import type { Declarations } from './declarations';

/** Makes the plugin itself the value of `require`, with the named exports as its properties. */
export const COMMONJS_FOOTER = `{
  const { default: plugin, ...named } = module.exports;
  module.exports = Object.assign(plugin, named);
}`;

/** The ES module entry, and the types of both entries, as lines by file name. */
export function entryFiles({ values, types }: Declarations): Record<string, string[]> {
  return {
    'index.mjs': [
      "import plugin from './index.js';",
      'export default plugin;',
      ...values.map((name) => `export const ${name} = plugin.${name};`),
    ],
    'index.d.mts': ["import plugin from './index.js';", 'export default plugin;', "export * from './types/index.js';"],
    'index.d.ts': [
      "import type * as api from './types/index.js';",
      "declare const plugin: typeof api.default & Omit<typeof api, 'default'>;",
      'declare namespace plugin {',
      ...types.map((name) => `  type ${name} = api.${name};`),
      '}',
      'export = plugin;',
    ],
  };
}
