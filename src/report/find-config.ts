import ts from 'typescript';
import { readText, statOf } from '../project/disk';
import { isInstalled, type Package, packageNameOf, Packages } from '../project/packages';
import { ancestorsOf, joinPath } from '../project/paths';
import { resolveJavaScript } from '../project/resolve-javascript';
import { PREFIX } from './setup';

const CONFIG_NAMES = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'].map((extension) => `eslint.config.${extension}`);

/** The ESLint config that is nearest to a folder, looking upwards. */
export function findConfig(folder: string): string | undefined {
  return ancestorsOf(folder)
    .flatMap((each) => CONFIG_NAMES.map((name) => joinPath(each, name)))
    .find((file) => statOf(file)?.isFile());
}

/**
 * Whether a config could have anything to say about the plugin. Running one loads all of its plugins, which takes
 * longer than a small project's analysis, so its text and what it imports are searched first.
 */
export function mayUsePlugin(config: string): boolean {
  const packages = new Packages();
  const files = new Set([config]);
  const shared = new Set<Package>();
  for (const file of files) {
    const text = readText(file) ?? '';
    if (text.includes(PREFIX) || hasHiddenImport(text)) return true;
    for (const { fileName: specifier } of ts.preProcessFile(text, true, true).importedFiles) {
      const name = packageNameOf(specifier);
      const found = name === undefined ? undefined : packages.find(name, file);
      const target = resolveJavaScript(packages, specifier, file);
      if (found && isInstalled(found.folder)) shared.add(found);
      if (target === undefined) {
        // A file of the project's own that cannot be found may hold anything.
        if (name === undefined || (found && !isInstalled(found.folder))) return true;
      } else if (!isInstalled(target) || isSharedConfig(name)) files.add(target);
    }
  }
  return dependsOnPlugin(shared, packages);
}

/** A computed specifier, or an eslintrc file that `FlatCompat` loads by name. */
function hasHiddenImport(text: string): boolean {
  return /\b(import|require)\s*\(\s*(?!\s|['"][^'"]*['"]\s*\))|\bextends\b[^\n]*['"]\.\.?\//.test(text);
}

function isSharedConfig(name: string | undefined): boolean {
  return name !== undefined && /eslint-config|^@[^/]+\/(eslint|lint|config)$/.test(name);
}

function dependsOnPlugin(shared: Set<Package>, packages: Packages): boolean {
  for (const { manifest, folder } of shared) {
    const names = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
    if (names.some((name) => name.includes(PREFIX))) return true;
    for (const name of names.filter(isSharedConfig)) {
      const found = packages.find(name, `${folder}/package.json`);
      if (found) shared.add(found);
    }
  }
  return false;
}
