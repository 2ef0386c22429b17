import fs from 'node:fs';
import path from 'node:path';
import { SetupError } from '../analysis/setup-error';
import type { Listener } from '../report/analyse-workspace';
import { buildDiagrams } from '../report/build-diagrams';
import { reportWorkspace } from '../report/verify';
import { explainToken } from '../report/why';
import { openWorkspace, type Workspace } from '../report/workspace';
import { type CheckCommand, type Command, COULD_NOT_RUN, type GraphCommand, type WhyCommand } from './arguments';
import { formatGitHub } from './formats/github';
import { formatSarif } from './formats/sarif';
import { count, errorsIn } from './formats/summary';
import { formatText } from './formats/text';
import { formatWhy } from './formats/why';
import { toDot } from './graph/dot';
import { toHtml } from './graph/html';
import { toMermaid } from './graph/mermaid';
import { sketch } from './graph/sketch';
import { oneLine, type Paint, paintFor, plain, progressOn } from './terminal';

interface Context {
  readonly workspace: Workspace;
  readonly listener: Listener;
  readonly paint: Paint;
}

interface Result {
  readonly text: string;
  readonly failed?: boolean;
}

/** Carries out a command, and gives the exit status. */
export function run(command: Command): number {
  const progress = progressOn(process.stderr);
  const cautions = new Set<string>();
  const flush = (): void => {
    progress('');
    for (const caution of cautions) console.error(`di-verify: ${oneLine(caution)}`);
  };
  try {
    const { text, failed } = dispatch(command, {
      workspace: openWorkspace(command.project),
      listener: { progress, caution: (caution) => cautions.add(caution) },
      paint: command.output === undefined ? paintFor(process.stdout) : plain,
    });
    flush();
    write(text, command.output);
    return failed ? 1 : 0;
  } catch (error) {
    flush();
    if (!(error instanceof SetupError)) throw error;
    console.error(`di-verify: ${error.message}`);
    return COULD_NOT_RUN;
  }
}

function dispatch(command: Command, context: Context): Result {
  if (command.name === 'why') return why(command, context);
  return command.name === 'graph' ? graph(command, context) : check(command, context);
}

function check({ format, verbose, maxUnverified = Infinity }: CheckCommand, context: Context): Result {
  const report = reportWorkspace(context.workspace, context.listener);
  const isOverLimit = report.unverified.length > maxUnverified;
  if (isOverLimit) {
    const sites = count(report.unverified.length, 'unverified site');
    context.listener.caution(`${sites}, but --max-unverified allows ${maxUnverified}.`);
  }
  const formats = {
    text: () => formatText(report, { paint: context.paint, verbose }),
    json: () => toJson(report),
    github: () => formatGitHub(report, isOverLimit),
    sarif: () => toJson(formatSarif(report, isOverLimit)),
  };
  return { text: formats[format](), failed: isOverLimit || errorsIn(report) > 0 };
}

function why({ token, format }: WhyCommand, { workspace, listener, paint }: Context): Result {
  const explanations = explainToken(workspace, token, listener);
  return { text: format === 'json' ? toJson(explanations) : formatWhy(explanations, paint) };
}

function graph({ format, detail }: GraphCommand, { workspace, listener }: Context): Result {
  const diagrams = buildDiagrams(workspace, listener);
  if (diagrams.length === 0) throw new SetupError(`Nothing to draw: ${workspace.name} has no module or container.`);
  if (format === 'html') return { text: toHtml(diagrams) };
  return { text: (format === 'dot' ? toDot : toMermaid)(sketch(diagrams, detail)) };
}

function toJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

function write(text: string, file: string | undefined): void {
  if (file === undefined) {
    process.stdout.write(text);
    return;
  }
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
  } catch (error) {
    throw new SetupError(`Cannot write ${file}: ${(error as Error).message}`);
  }
}
