import { parseArgs } from 'node:util';
import { closestSpelling } from '../graph/spelling';

/** A mistake on the command line. */
export class UsageError extends Error {}

interface Common {
  readonly project: string | undefined;
  readonly output: string | undefined;
}

export interface CheckCommand extends Common {
  readonly name: 'check';
  readonly format: 'text' | 'json' | 'github' | 'sarif';
  readonly maxUnverified: number | undefined;
  readonly verbose: boolean;
}

export interface WhyCommand extends Common {
  readonly name: 'why';
  readonly token: string;
  readonly format: 'text' | 'json';
}

export interface GraphCommand extends Common {
  readonly name: 'graph';
  readonly format: 'mermaid' | 'dot' | 'html';
  readonly detail: 'modules' | 'providers' | undefined;
}

export type Command = CheckCommand | WhyCommand | GraphCommand;

export const COULD_NOT_RUN = 2;

const OPTIONS = {
  format: { type: 'string', short: 'f' },
  output: { type: 'string', short: 'o' },
  'max-unverified': { type: 'string' },
  verbose: { type: 'boolean' },
  detail: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

type Values = ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>['values'];

export function parseCommand(args: string[]): Command | 'help' | 'version' {
  const { values, positionals } = split(args);
  if (values.help) return 'help';
  if (values.version) return 'version';
  const [first, ...rest] = positionals;
  if (first === 'why' || first === 'graph') refuseOptions(values, ['max-unverified', 'verbose'], 'the report');
  if (first === 'graph') return parseGraph(values, rest);
  refuseOptions(values, ['detail'], 'di-verify graph');
  if (first === 'why') return parseWhy(values, rest);
  return {
    name: 'check',
    ...common(values, positionals),
    format: choose('format', values.format, ['text', 'json', 'github', 'sarif']) ?? 'text',
    maxUnverified: parseLimit(values['max-unverified']),
    verbose: values.verbose ?? false,
  };
}

function split(args: string[]): { values: Values; positionals: string[] } {
  for (const token of parseArgs({ args, options: OPTIONS, strict: false, tokens: true }).tokens) {
    if (token.kind !== 'option' || Object.hasOwn(OPTIONS, token.name)) continue;
    const meant = closestSpelling(token.name, Object.keys(OPTIONS));
    throw new UsageError(`Unknown option ${token.rawName}.${meant ? ` Did you mean --${meant}?` : ''}`);
  }
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

function parseWhy(values: Values, [token, ...rest]: string[]): WhyCommand {
  if (!token) throw new UsageError('Name a token, as in: di-verify why UsersService');
  const format = choose('format', values.format, ['text', 'json']) ?? 'text';
  return { name: 'why', ...common(values, rest), token, format };
}

function parseGraph(values: Values, positionals: string[]): GraphCommand {
  const file = values.output ?? '';
  const byExtension = /\.html?$/i.test(file) ? 'html' : /\.(dot|gv)$/i.test(file) ? 'dot' : 'mermaid';
  return {
    name: 'graph',
    ...common(values, positionals),
    format: choose('format', values.format, ['mermaid', 'dot', 'html']) ?? byExtension,
    detail: choose('detail', values.detail, ['modules', 'providers']),
  };
}

function common({ output }: Values, [project, ...others]: string[]): Common {
  if (others.length > 0) throw new UsageError(`Name one project, not ${[project, ...others].join(' and ')}.`);
  return { project, output };
}

function refuseOptions(values: Values, names: (keyof Values)[], owner: string): void {
  const stray = names.find((name) => values[name] !== undefined);
  if (stray) throw new UsageError(`--${stray} applies only to ${owner}.`);
}

function choose<const T extends string>(option: string, value: string | undefined, allowed: T[]): T | undefined {
  const chosen = allowed.find((each) => each === value);
  if (chosen === value) return chosen;
  throw new UsageError(`--${option} must be one of ${allowed.join(', ')}, not "${value ?? ''}".`);
}

function parseLimit(value: string | undefined): number | undefined {
  if (value === undefined) return undefined;
  if (/^\d+$/.test(value)) return Number(value);
  throw new UsageError(`--max-unverified must be a whole number, not "${value}".`);
}
