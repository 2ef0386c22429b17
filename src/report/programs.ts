import ts from 'typescript';
import { cached } from '../project/collections';
import type { Tsconfig } from './tsconfigs';

/** `ts.JSDocParsingMode.ParseForTypeInfo`, which compilers before 5.3 lack and ignore. */
const JSDOC_FOR_TYPES_ONLY = 3;

/** Makes programs that parse a file only once between them, where their options allow. */
export function programFactory(): (tsconfig: Tsconfig) => ts.Program {
  const registry = ts.createDocumentRegistry();
  const parsedFiles = new Map<string, ts.SourceFile | undefined>();
  return ({ parsed: { fileNames, options, projectReferences } }) => {
    const host = ts.createCompilerHost(options);
    const parse = host.getSourceFile.bind(host);
    const optionsKey = registry.getKeyForCompilationSettings(options);
    host.getSourceFile = (file, how, ...rest) => {
      const format = typeof how === 'object' ? how.impliedNodeFormat : undefined;
      return cached(parsedFiles, [optionsKey, format, file].join('\0'), () => parse(file, how, ...rest));
    };
    // As in an editor, a referenced project is read from its source, so it need not be built first.
    Object.assign(host, { jsDocParsingMode: JSDOC_FOR_TYPES_ONLY, useSourceOfProjectReferenceRedirect: () => true });
    return ts.createProgram({ rootNames: fileNames, options, projectReferences, host });
  };
}
