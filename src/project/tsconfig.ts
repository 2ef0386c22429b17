import ts from 'typescript';

interface ReadTsconfig {
  readonly parsed: ts.ParsedCommandLine | undefined;
  /** Why there is nothing parsed. Mistakes in a file that can be read are among its own diagnostics. */
  readonly failure: ts.Diagnostic | undefined;
}

/** Without `listsFiles`, no folder is searched for what `include` matches. */
export function readTsconfig(file: string, { listsFiles = true } = {}): ReadTsconfig {
  let failure: ts.Diagnostic | undefined;
  const parsed = ts.getParsedCommandLineOfConfigFile(file, undefined, {
    ...ts.sys,
    ...(!listsFiles && { readDirectory: () => [] }),
    onUnRecoverableConfigFileDiagnostic: (diagnostic) => (failure = diagnostic),
  });
  return { parsed, failure };
}
