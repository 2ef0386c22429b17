import fs from 'node:fs';

export function toPosix(file: string): string {
  return file.replaceAll('\\', '/');
}

export function readText(file: string): string | undefined {
  try {
    return fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, '');
  } catch {
    return undefined;
  }
}

/** Differs once a file or a folder has changed. */
export function stampOf(stats: fs.Stats | undefined): string {
  return [stats?.size, stats?.mtimeMs, stats?.ctimeMs].join();
}

export function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
