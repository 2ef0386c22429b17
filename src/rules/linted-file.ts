import type ts from 'typescript';
import type { Analysis } from '../analysis/analyse';
import { currentProgram, fixedProgram } from '../analysis/current-program';
import type { EarlierAnalysis } from '../analysis/reuse/earlier-analysis';
import { parseSettings, type Settings } from '../analysis/settings';
import { SetupError } from '../analysis/setup-error';
import type { Context } from './define-rule';
import { isNative } from './gate';

export interface LintedFile {
  readonly analysis: () => Analysis;
  /** Its name is the program's spelling, which may differ from ESLint's. */
  readonly source: ts.SourceFile;
  /** An earlier program's analysis that may still hold. Undefined once there is one of the current program. */
  readonly earlier: () => EarlierAnalysis | undefined;
}

const NO_TYPES = `eslint-plugin-di-verify needs type information. Add this to your ESLint config:

  {
    files: ['**/*.ts'],
    languageOptions: {
      parser: tseslint.parser, // import tseslint from 'typescript-eslint'
      parserOptions: { projectService: true },
    },
  }
`;

const NATIVE_BACKEND =
  "eslint-plugin-di-verify needs TypeScript's JavaScript API, which typescript-eslint's native backend does not give. " +
  'Remove `EXPERIMENTAL_backend` from `parserOptions.projectService`, and unset TYPESCRIPT_ESLINT_EXPERIMENTAL_BACKEND.';

// All rules are created for one file before the next, so one entry is enough. A WeakMap would keep files alive for longer.
let latest: { readonly sourceCode: object; readonly file: LintedFile | undefined } | undefined;

/** The analysis behind the file being linted, shared by all rules. Undefined where the rules have to stay silent. */
export function openFile(context: Context): LintedFile | undefined {
  const { sourceCode } = context;
  if (latest?.sourceCode !== sourceCode) latest = { sourceCode, file: open(context) };
  return latest.file;
}

function open({ sourceCode, settings, cwd, languageOptions }: Context): LintedFile | undefined {
  const { program, esTreeNodeToTSNodeMap: nodes } = sourceCode.parserServices ?? {};
  if (!program || !nodes) throw new SetupError(NO_TYPES);
  if (isNative(program)) throw new SetupError(NATIVE_BACKEND);
  const parsed = settingsFor(program, settings['di-verify'], cwd);
  if (isIsolated(program)) return undefined;
  const source = nodes.get(sourceCode.ast);
  // Whoever passes their own programs decides what is in them.
  const current = languageOptions.parserOptions.programs ? fixedProgram(program) : currentProgram(program, source);
  const earlier = current.earlier?.(parsed);
  let analysis: Analysis | undefined;
  return {
    source,
    analysis: () => (analysis ??= current.analyse(parsed)),
    earlier: () => (analysis ? undefined : earlier),
  };
}

const lastSettings = new WeakMap<
  ts.Program,
  { readonly raw: unknown; readonly cwd: string; readonly parsed: Settings }
>();

function settingsFor(program: ts.Program, raw: unknown, cwd: string): Settings {
  let last = lastSettings.get(program);
  if (last?.cwd !== cwd || last.raw !== raw)
    lastSettings.set(program, (last = { raw, cwd, parsed: parseSettings(raw, cwd) }));
  return last.parsed;
}

// In a single run, typescript-eslint parses a file for a second time (as `--fix` does) into a program of that file alone.
function isIsolated(program: ts.Program): boolean {
  return program.getCompilerOptions().noResolve === true;
}
