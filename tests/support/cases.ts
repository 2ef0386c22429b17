import fs from 'node:fs';
import path from 'node:path';
import { placeOf } from './lint';
import type { Files } from './project';
import { REPOSITORY, STACK_NAMES, type StackName, toStackName } from './stack';

const CASES_FOLDER = path.join(REPOSITORY, 'tests/conformance/cases');

const HEADER = /^\/\/ @(\w+): (.*)$/;
const MARKER = /\s*\/\/ (expect|allow): ([\w, -]+)$/;

export interface Marker {
  readonly kind: 'expect' | 'allow';
  readonly rule: string;
  /** As `placeOf` writes it. */
  readonly place: string;
}

/** Source files with the reports that they should get. */
interface MarkedFiles {
  /** The `// @name: value` lines other than `@filename`. */
  readonly headers: Readonly<Record<string, string>>;
  /** With the markers taken out. */
  readonly files: Files;
  readonly markers: readonly Marker[];
}

/** A small application and what it should do. The format is in tests/conformance/README.md. */
export interface Case extends MarkedFiles {
  readonly id: string;
  /** What the application prints as it fails, where it does. */
  readonly throws: RegExp | undefined;
  readonly stacks: readonly StackName[];
  readonly rules: readonly string[];
  readonly settings: Record<string, unknown>;
}

/** The cases whose id starts with one of the prefixes, or all of them. */
export function loadCases(prefixes: readonly string[] = [], folder = CASES_FOLDER): Case[] {
  return fs
    .readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.case'))
    .map((name) => name.replace(/\.case$/, '').replaceAll(path.sep, '/'))
    .filter((id) => prefixes.length === 0 || prefixes.some((prefix) => id.startsWith(prefix)))
    .sort()
    .map((id) => loadCase(id, folder));
}

export function loadCase(id: string, folder = CASES_FOLDER): Case {
  return parseCase(id, fs.readFileSync(path.join(folder, `${id}.case`), 'utf8'));
}

export function parseCase(id: string, text: string): Case {
  const marked = parseMarkedFiles(text);
  const { about, runtime = '', stacks, rules = '', settings = '{}' } = marked.headers;
  const throws = /^throws (.+)$/.exec(runtime)?.[1];
  if (!about) throw new Error(`${id} has no "@about" line.`);
  if (!throws && runtime !== 'ok') throw new Error(`${id} needs "@runtime: ok" or "@runtime: throws REGEX".`);
  return {
    ...marked,
    id,
    throws: throws ? new RegExp(throws, 's') : undefined,
    stacks: stacks ? splitList(stacks).map(toStackName) : STACK_NAMES,
    rules: splitList(rules),
    settings: JSON.parse(settings) as Record<string, unknown>,
  };
}

/** Splits a text at its `// @filename:` lines. Code before the first of them goes to `main.ts`. */
export function parseMarkedFiles(text: string): MarkedFiles {
  const headers: Record<string, string> = {};
  const linesByFile = new Map<string, string[]>();
  let lines: string[] | undefined;
  for (const line of text.trimEnd().split(/\r?\n/)) {
    const [, name, value = ''] = HEADER.exec(line) ?? [];
    if (name === 'filename') linesByFile.set(value.trim(), (lines = []));
    else if (lines) lines.push(line);
    else if (name) headers[name] = value;
    else if (!/^\s*(\/\/|$)/.test(line)) linesByFile.set('main.ts', (lines = [line]));
  }
  const entries = [...linesByFile];
  return {
    headers,
    files: Object.fromEntries(entries.map(([file, fileLines]) => [file, withoutMarkers(fileLines)])),
    markers: entries.flatMap(([file, fileLines]) => markersIn(file, fileLines)),
  };
}

function markersIn(file: string, lines: readonly string[]): Marker[] {
  return lines.flatMap((text, index) => {
    const [, kind, rules = ''] = MARKER.exec(text) ?? [];
    return splitList(rules).map((rule) => ({
      kind: kind === 'allow' ? 'allow' : 'expect',
      rule,
      place: placeOf({ file, line: index + 1, rule }),
    }));
  });
}

function withoutMarkers(lines: readonly string[]): string {
  return lines.map((line) => `${line.replace(MARKER, '')}\n`).join('');
}

function splitList(text: string): string[] {
  return text.match(/[^\s,]+/g) ?? [];
}
