import ts from 'typescript';
import { cached } from '../project/collections';
import { parseLazily } from './lazy/declarations';
import type { Tsconfig } from './tsconfigs';

/** `ts.JSDocParsingMode.ParseForTypeInfo`, which compilers before 5.3 lack and ignore. */
const JSDOC_FOR_TYPES_ONLY = 3;

/** Makes programs that parse a file only once between them, where their options allow. */
export function programFactory(): (tsconfig: Tsconfig) => ts.Program {
  const registry = ts.createDocumentRegistry();
  const parsedFiles = new Map<string, ts.SourceFile | undefined>();
  const disk = rememberingDisk();
  return ({ parsed: { fileNames, options, projectReferences } }) => {
    const host = Object.assign(ts.createCompilerHost(options), disk);
    const parse = host.getSourceFile.bind(host);
    const optionsKey = registry.getKeyForCompilationSettings(options);
    host.getSourceFile = (file, how, ...rest) => {
      const format = typeof how === 'object' ? how.impliedNodeFormat : undefined;
      return cached(
        parsedFiles,
        [optionsKey, format, file].join('\0'),
        () => parseLazily(file, how, options) ?? parse(file, how, ...rest),
      );
    };
    // As in an editor, a referenced project is read from its source, so it need not be built first.
    Object.assign(host, { jsDocParsingMode: JSDOC_FOR_TYPES_ONLY, useSourceOfProjectReferenceRedirect: () => true });
    return ts.createProgram({ rootNames: fileNames, options, projectReferences, host });
  };
}

/** Module resolution asks about the same folders thousands of times. */
function rememberingDisk(): Required<Pick<ts.CompilerHost, 'fileExists' | 'directoryExists' | 'realpath'>> {
  const remember = <T>(ask: (name: string) => T): ((name: string) => T) => {
    const answers = new Map<string, T>();
    return (name) => cached(answers, name, () => ask(name));
  };
  return {
    fileExists: remember((name) => ts.sys.fileExists(name)),
    directoryExists: remember((name) => ts.sys.directoryExists(name)),
    realpath: remember((name) => ts.sys.realpath?.(name) ?? name),
  };
}
