import fs from 'node:fs';
import { cached } from './collections';
import { readText, statOf, toPosix } from './disk';
import { parentOf } from './paths';

export interface Manifest {
  readonly name?: string;
  readonly version?: string;
  readonly main?: string;
  readonly module?: string;
  readonly exports?: unknown;
  readonly imports?: unknown;
  readonly dependencies?: Record<string, string>;
  readonly peerDependencies?: Record<string, string>;
}

export interface Package {
  readonly name: string;
  readonly folder: string;
  readonly manifest: Manifest;
}

export function isInstalled(file: string): boolean {
  return file.includes('/node_modules/');
}

/** `@scope/name` of `@scope/name/deep/file`; undefined for a path. */
export function packageNameOf(specifier: string): string | undefined {
  return /^(?![a-zA-Z]:[/\\])(?:@[^/]+\/)?[^./#][^/]*/.exec(specifier)?.[0];
}

/** The installed package that a file belongs to, from its path alone. */
export function installedPackageOf(file: string): string | undefined {
  const at = file.lastIndexOf('/node_modules/');
  return at < 0 ? undefined : packageNameOf(file.slice(at + '/node_modules/'.length));
}

/** The package.json files around a project. Read anew for each program, so that an upgrade is seen. */
export class Packages {
  private readonly manifests = new Map<string, Manifest | undefined>();
  private readonly owners = new Map<string, Package | undefined>();
  private readonly found = new Map<string, Package | undefined>();

  manifestIn(folder: string): Manifest | undefined {
    return cached(this.manifests, folder, () => readManifest(`${folder}/package.json`));
  }

  /** The package that holds a file. Nameless manifests, which only set a subfolder's module type, are passed over. */
  ownerOf(file: string): Package | undefined {
    const folder = parentOf(file);
    if (folder === undefined) return undefined;
    return cached(this.owners, folder, () => {
      const manifest = this.manifestIn(folder);
      const name = manifest?.name && (installedPackageOf(`${folder}/`) ?? manifest.name);
      return manifest && name ? { name, folder, manifest } : this.ownerOf(folder);
    });
  }

  /** The package that Node would find under a name, with symbolic links followed. */
  find(name: string, from: string): Package | undefined {
    const parent = parentOf(from);
    if (parent === undefined) return undefined;
    const link = `${parent}/node_modules/${name}`;
    return cached(this.found, link, () => {
      const folder = statOf(link)?.isDirectory() ? toPosix(fs.realpathSync(link)) : undefined;
      return folder ? { name, folder, manifest: this.manifestIn(folder) ?? {} } : this.find(name, parent);
    });
  }

  majorVersion(name: string, from: string): number | undefined {
    const major = Number.parseInt(this.find(name, from)?.manifest.version ?? '', 10);
    return Number.isNaN(major) ? undefined : major;
  }
}

function readManifest(file: string): Manifest | undefined {
  if (!statOf(file)) return undefined;
  try {
    const parsed: unknown = JSON.parse(readText(file) ?? '');
    return typeof parsed === 'object' && parsed ? parsed : undefined;
  } catch {
    return undefined;
  }
}
