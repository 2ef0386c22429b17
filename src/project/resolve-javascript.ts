import path from 'node:path';
import { type Package as Exporter, exports as resolveExports, imports as resolveImports } from 'resolve.exports';
import { cached, perNode } from './collections';
import { statOf } from './disk';
import { type Package, packageNameOf, type Packages } from './packages';
import { joinPath } from './paths';

type MapResolver = (owner: Exporter, entry: string, options: { require: boolean }) => ReturnType<typeof resolveImports>;

const EXTENSIONS = ['', '.js', '.cjs', '.mjs', '.json'];

/** By the path that a specifier comes down to, which is the same from many folders. */
const resolvedFor = perNode<Packages, Map<string, string | undefined>>(() => new Map());

/**
 * The JavaScript file behind a specifier. Of a dual package, everyone gets the same build,
 * so that its classes stay one token.
 */
export function resolveJavaScript(packages: Packages, specifier: string, from: string): string | undefined {
  if (specifier.startsWith('#')) {
    const owner = packages.ownerOf(from);
    return owner && throughMap(owner, resolveImports, specifier);
  }
  const name = packageNameOf(specifier);
  if (!name) {
    const target = path.isAbsolute(specifier) ? specifier : joinPath(path.posix.dirname(from), specifier);
    return cached(resolvedFor(packages), target, () => fileOrFolder(packages, target));
  }
  const found = packages.find(name, from);
  if (!found) return undefined;
  // The main build of tslib wraps its helpers in a module loader.
  const subpath = name === 'tslib' ? './tslib.es6.js' : `.${specifier.slice(name.length)}`;
  return cached(resolvedFor(packages), `${found.folder}\0${subpath}`, () => {
    const mapped = found.manifest.exports ? throughMap(found, resolveExports, subpath) : undefined;
    return mapped ?? fileOrFolder(packages, joinPath(found.folder, subpath));
  });
}

function throughMap(owner: Package, resolve: MapResolver, entry: string): string | undefined {
  for (const options of [{ require: true }, { require: false }]) {
    try {
      const [target] = resolve({ ...owner.manifest, name: owner.name } as Exporter, entry, options) ?? [];
      const file = target && withExtension(joinPath(owner.folder, target));
      if (file) return file;
    } catch {
      // The map has no such entry under these conditions.
    }
  }
  return undefined;
}

function withExtension(file: string): string | undefined {
  return EXTENSIONS.map((extension) => file + extension).find((candidate) => statOf(candidate)?.isFile());
}

function fileOrFolder(packages: Packages, target: string): string | undefined {
  const file = withExtension(target);
  if (file) return file;
  const manifest = packages.manifestIn(target.replace(/\/$/, ''));
  for (const main of [manifest?.main, manifest?.module, '.']) {
    if (typeof main !== 'string') continue;
    const entry = joinPath(target, main);
    const found = withExtension(entry) ?? withExtension(joinPath(entry, 'index'));
    if (found) return found;
  }
  return undefined;
}
