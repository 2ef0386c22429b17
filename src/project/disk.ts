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

/** Empty for a folder that cannot be read, unless `onError` throws. */
export function entriesOf(folder: string, onError?: (error: Error) => void): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    onError?.(error as Error);
    return [];
  }
}

/** Differs once a file or a folder has changed. */
export function stampOf(stats: fs.Stats | undefined): string {
  return [stats?.size, stats?.mtimeMs, stats?.ctimeMs].join();
}

export function stampAt(file: string): string {
  return stampOf(statOf(file));
}

/** What has not been touched since this process began is as the parser read it. */
export function isTouched(stats: fs.Stats | undefined): boolean {
  return stats !== undefined && stats.ctimeMs >= performance.timeOrigin;
}

export function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
