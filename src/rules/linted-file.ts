import { Baseline } from '../analysis/quiet-edits';
import type { TSESLint } from '@typescript-eslint/utils';
import type ts from 'typescript';
import { analyse, type Analysis } from '../analysis/analyse';
import { parseSettings, SetupError } from '../analysis/settings';

type Context = Readonly<TSESLint.RuleContext<string, unknown[]>>;

export interface LintedFile {
  readonly analysis: () => Analysis;
  /** The rules that are known to find nothing in the file. A rule that finds nothing adds itself. */
  readonly silent: Set<string>;
  /** As the program spells it, which may differ from ESLint's spelling. */
  readonly name: string;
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
  'Remove `EXPERIMENTAL_backend` from `parserOptions.projectService`.';

const opened = new WeakMap<object, LintedFile | undefined>();

/** The analysis behind the file being linted, shared by all rules. Undefined where the rules have to stay silent. */
export function openFile(context: Context): LintedFile | undefined {
  const { sourceCode } = context;
  if (!opened.has(sourceCode)) opened.set(sourceCode, open(context));
  return opened.get(sourceCode);
}

function open({ sourceCode, settings, cwd, languageOptions }: Context): LintedFile | undefined {
  const { program, esTreeNodeToTSNodeMap: nodes } = sourceCode.parserServices ?? {};
  const service = languageOptions.parserOptions?.projectService as
    { EXPERIMENTAL_backend?: string } | boolean | undefined;
  if (typeof service === 'object' && service.EXPERIMENTAL_backend === 'tsgo') throw new SetupError(NATIVE_BACKEND);
  if (!program || !nodes) throw new SetupError(NO_TYPES);
  const parsed = parseSettings(settings['di-verify'], cwd);
  if (isIsolated(program)) return undefined;
  const file = nodes.get(sourceCode.ast);
  const analysis = (): Analysis => analyse(program, parsed);
  return { analysis, name: file.fileName, silent: silentRules(program, file, JSON.stringify(parsed), analysis) };
}

let last: { readonly fileName: string; readonly settings: string; readonly baseline?: Baseline | undefined } | undefined;

// Only a file that is linted twice in a row is being edited; a run over many files would pay for baselines in vain.
function silentRules(program: ts.Program, file: ts.SourceFile, settings: string, analysis: () => Analysis): Set<string> {
  const { fileName } = file;
  const before = last?.fileName === fileName && last.settings === settings ? last : undefined;
  if (!before?.baseline?.holdsFor(program, file)) last = { fileName, settings, baseline: before && Baseline.of(analysis(), program, file) };
  return last?.baseline?.silent ?? new Set();
}

// In a single run, typescript-eslint parses a file for a second time (as `--fix` does) into a program of that file alone.
function isIsolated(program: ts.Program): boolean {
  return program.getCompilerOptions().noResolve === true;
}
