// The classes that the framework has the container build, and how an application names them.
import path from 'node:path';
import type ts from 'typescript';
import {
  alternatives,
  Arr,
  asToken,
  call,
  ClassValue,
  getProperty,
  type Item,
  itemsOf,
  Namespace,
  type Runtime,
  settled,
  Unknown,
  type Value,
} from '../../evaluator';
import { joinPath } from '../../project/paths';
import { END, type Instant } from '../shared/calls/store';
import { ONE_VALUE } from './given';
import type { AdonisStore, Given } from './records';
import type { AdonisSession } from './session';

/** One class that is built, and the methods that are then called on it through the container. */
export interface Build {
  /** A class or a lazy import of one, with the place that names it. */
  readonly source: Item;
  readonly methods: readonly Value[];
  /** The runtime values that the constructor and each method get. */
  readonly constructorValues?: Given;
  readonly methodValues?: Given;
}

/** The class behind `() => import(...)`, or the class itself. Undefined for a file that exports nothing. */
export function defaultExportOf(rt: Runtime, source: Value, node: ts.Node | undefined): Value {
  return rt.flow.split(source, (single) => {
    if (single instanceof ClassValue || single instanceof Unknown) return single;
    const loaded = settled(rt, call(rt, single, undefined, [], node));
    // A provider's file may be there only for what it does as it loads.
    if (loaded instanceof Namespace && loaded.isProjects && loaded.module.exportNames().length === 0) return undefined;
    return asToken(rt, getProperty(rt, loaded, 'default', node));
  });
}

/** The application's files in one of its folders, without tests. */
export function applicationFiles({ context }: AdonisSession, folder = '.'): ts.SourceFile[] {
  const { project, entry } = context;
  const prefix = joinPath(path.posix.dirname(entry.fileName), folder, '/');
  return project.files.filter((file) => file.fileName.startsWith(prefix) && !project.isTest(file));
}

/** Reads `[Class, 'method']`, `[() => import(...), 'method']` and `'#path/file.method'`. */
export function handlerOf({ rt, context }: AdonisSession, handler: Item): Build | undefined {
  const { value } = handler;
  if (value instanceof Unknown) return { source: handler, methods: [] };
  if (value instanceof Arr) {
    const [source, method] = itemsOf(rt, value);
    return {
      source: { ...handler, value: source?.value },
      methods: [method?.value ?? 'handle'],
      methodValues: ONE_VALUE,
    };
  }
  if (typeof value !== 'string') return undefined;
  const [, specifier = value, method = 'handle'] = /^(.+)\.([^./]+)$/.exec(value) ?? [];
  const lazy = rt.native('import', () => rt.modules.ofSource(context.entry).require(specifier, undefined));
  return { source: { ...handler, value: lazy }, methods: [method], methodValues: ONE_VALUE };
}

/** Records the lookups that the framework makes for a build. Gives what is built. */
export function requestBuild(session: AdonisSession, store: AdonisStore, build: Build, at: Instant = END): Value {
  const { rt, requests, context } = session;
  const { source, methods, constructorValues, methodValues } = build;
  const loaded = rt.attempt(() => defaultExportOf(rt, source.value, source.node), source.when);
  for (const { value: token, when } of alternatives(loaded, source.when)) {
    if (token === undefined) continue;
    const need = { token, when, place: source.node ?? context.entry, fleeting: true };
    const members = methods.flatMap((method) => alternatives(method).map(({ value }) => value));
    const calls = members
      .filter((member) => typeof member === 'string')
      .map((member) => ({ ...need, member, given: methodValues }));
    for (const each of [{ ...need, given: constructorValues }, ...calls]) requests.push({ store, need: each, at });
  }
  return loaded;
}
