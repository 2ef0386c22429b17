import ts from 'typescript';
import { readText, stampOf, statOf } from './disk';

// Files from disk outlive programs, as an editor's own do.
const parsedFiles = new Map<string, { readonly stamp: string; readonly file: ts.SourceFile }>();

/** A file as the disk has it now. It is parsed again only once it has changed. */
export function parseFromDisk(
  name: string,
  language: ts.ScriptTarget | ts.CreateSourceFileOptions,
): ts.SourceFile | undefined {
  const stats = statOf(name);
  const format = typeof language === 'object' ? [language.languageVersion, language.impliedNodeFormat] : [language];
  const stamp = [stampOf(stats), ...format].join();
  const text = parsedFiles.get(name)?.stamp === stamp ? undefined : readText(name);
  if (text !== undefined) parsedFiles.set(name, { stamp, file: ts.createSourceFile(name, text, language, true) });
  return stats && parsedFiles.get(name)?.file;
}
