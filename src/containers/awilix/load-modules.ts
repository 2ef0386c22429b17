import path from 'node:path';
import ts from 'typescript';
import { ALWAYS, type Condition, guess, NEVER } from '../../conditions/condition';
import {
  argument,
  Arr,
  call,
  type Call,
  Closure,
  Fn,
  getProperty,
  item,
  itemsOf,
  type Obj,
  type Single,
  Unknown,
  unread,
  type Value,
} from '../../evaluator';
import { toPosix } from '../../project/disk';
import { isWithin } from '../../project/paths';
import type { Project } from '../../project/project';
import { isFunctionNode } from '../../project/syntax';
import type { Instant } from '../shared/calls/store';
import { whereFound } from '../shared/tokens';
import { camelCase } from './camel-case';
import { matchFiles, type ModuleFile, workingFolder } from './module-files';
import { inlineOptions, merged } from './options';
import type { AwilixStore } from './records';
import { register } from './register';
import { buildResolver, kindOf } from './resolvers';
import type { AwilixSession } from './session';

/** Registers what the globs find. Tells whether the real call gives a promise. */
export function loadModules(session: AwilixSession, store: AwilixStore, details: Call): boolean {
  const { rt, node } = details;
  const options = merged(rt, [argument(details, 1)]);
  const isAsync = getProperty(rt, options, 'esModules') === true;
  // Where nothing waits for the promise, the rest of this turn runs before the files are loaded.
  const isLate = isAsync && node !== undefined && isDiscarded(node) && !mayWaitAfter(rt.project, node);
  const at = isLate ? { ...session.now(), tick: Number.MAX_SAFE_INTEGER } : undefined;
  const loader = new Loader(session, store, options, node, at);
  if (!isAsync && getProperty(rt, store.options, 'require') instanceof Closure)
    store.escaped ??= { reason: 'its `require` option decides what the loaded files give', place: rt.trail(node)[0] };
  rt.flow.split(whereFound(argument(details, 0)), (patterns) => {
    for (const { value, when } of patterns instanceof Arr ? itemsOf(rt, patterns) : [item(patterns)]) {
      rt.flow.under(when, () =>
        rt.flow.split(value, (pattern) => {
          loader.loadPattern(pattern);
        }),
      );
    }
  });
  return isAsync;
}

function isDiscarded({ parent }: ts.Node): boolean {
  return ts.isExpressionStatement(parent) || ts.isVoidExpression(parent);
}

/** An `await` at a file's top level starts no turn here, yet gives the files time to load. */
function mayWaitAfter(project: Project, call: ts.Node): boolean {
  const waits = (node: ts.Node): boolean =>
    ts.isAwaitExpression(node) || (!isFunctionNode(node) && (ts.forEachChild(node, waits) ?? false));
  const hasRun = (statement: ts.Node): boolean =>
    statement.getSourceFile() === call.getSourceFile() && statement.end <= call.pos;
  return project.files.some(({ statements }) => statements.some((each) => !hasRun(each) && waits(each)));
}

class Loader {
  constructor(
    private readonly session: AwilixSession,
    private readonly store: AwilixStore,
    private readonly options: Obj,
    private readonly node: ts.Node | undefined,
    private readonly at: Instant | undefined,
  ) {}

  /** A pattern is a glob, or a pair of a glob and options or a lifetime. */
  loadPattern(pattern: Single): void {
    const { rt } = this.session;
    const [glob, given] = pattern instanceof Arr ? pattern.items.map(({ value }) => value) : [pattern];
    const own = rt.flow.split(given, (each) => (typeof each === 'string' ? rt.object({ lifetime: each }) : each));
    rt.flow.split(glob, (text) =>
      rt.flow.split(this.option('cwd'), (cwd = '.') => {
        const folder = typeof text === 'string' && path.isAbsolute(text) ? '.' : cwd;
        if (typeof text !== 'string' || typeof folder !== 'string') {
          this.giveUp('the files that `loadModules` finds are known only at run time');
          return undefined;
        }
        this.loadGlob(text, folder, own);
        return undefined;
      }),
    );
  }

  private loadGlob(glob: string, cwd: string, own: Value): void {
    const { rt, context } = this.session;
    const folder = path.resolve(workingFolder(context), cwd);
    const files = matchFiles(rt.project, glob, folder);
    for (const file of files) this.loadFile(file, own);
    if (files.length > 0 || glob.startsWith('!')) return;
    // Below the entry file the output mirrors the source. Elsewhere the files may be where a build puts them.
    const isAbsolute = path.isAbsolute(glob) || path.isAbsolute(cwd);
    if (!isAbsolute || !isWithin(path.posix.dirname(context.entry.fileName), toPosix(path.resolve(folder, glob))))
      this.giveUp(`\`${glob}\` matches no file of the program, but may where the application is started`);
  }

  private loadFile(file: ModuleFile, own: Value): void {
    const { rt } = this.session;
    const name = path.posix.basename(file.path).replace(/\.[^.]*$/, '');
    const { source } = file;
    if (!source) {
      if (file.mayRename) this.giveUp(`\`${path.posix.basename(file.path)}\` is loaded, but is not in the program`);
      this.registerExport(name, unread('its file is not in the program', this.node), file, own);
      return;
    }
    const module = rt.modules.ofSource(source);
    const assigned = module.callable();
    if (assigned instanceof Fn) {
      this.registerExport(name, assigned, file, own);
      return;
    }
    for (const key of module.exportNames()) {
      if (key instanceof Unknown) continue;
      rt.flow.split(module.exportOf(key, this.node), (value) => {
        rt.flow.under(this.whereRegistered(key, value, source), () => {
          this.registerExport(key === 'default' ? name : key, value, file, own);
        });
      });
    }
  }

  /** A default export has to be a function, and any other one a function with `[RESOLVER]`. */
  private whereRegistered(key: string, value: Single, source: ts.SourceFile): Condition {
    const { rt } = this.session;
    if (key === 'default') return value instanceof Fn || value instanceof Unknown ? ALWAYS : NEVER;
    if (!(value instanceof Unknown)) return inlineOptions(rt, value) === undefined ? NEVER : ALWAYS;
    const mayCarryOptions = !value.facts.type && rt.project.filesWith('RESOLVER', [source]).length > 0;
    return mayCarryOptions ? guess(value.cause) : NEVER;
  }

  private registerExport(name: string, value: Single, file: ModuleFile, own: Value): void {
    const { session, node } = this;
    const { rt } = session;
    const inline = inlineOptions(rt, value);
    const options = merged(rt, [this.option('resolverOptions'), own, inline]);
    const args = [item(value), item(options)];
    const resolver = rt.flow.split(options.props.get('register')?.value, (maker) =>
      maker
        ? call(rt, maker, undefined, args, node)
        : buildResolver(session, kindOf(value), { rt, self: undefined, args, node }),
    );
    const descriptor = rt.object({ name, path: file.path, value, opts: own });
    const declaration = value instanceof Fn ? value.node : undefined;
    register(session, this.store, {
      name: getProperty(rt, merged(rt, [inline]), 'name') ?? this.format(name, descriptor),
      resolver,
      call: node,
      place: (declaration as ts.NamedDeclaration | undefined)?.name ?? declaration,
      isLoaded: true,
      at: this.at,
    });
  }

  private format(name: string, descriptor: Obj): Value {
    const { rt } = this.session;
    return rt.flow.split(this.option('formatName'), (formatter) => {
      if (formatter === 'camelCase') return camelCase(name);
      return formatter instanceof Fn || formatter instanceof Unknown
        ? call(rt, formatter, undefined, [item(name), item(descriptor)], this.node)
        : name;
    });
  }

  private option(name: string): Value {
    return getProperty(this.session.rt, this.options, name);
  }

  private giveUp(reason: string): void {
    const { session, store, node } = this;
    store.escaped ??= { reason, place: session.rt.trail(node)[0] };
    session.rt.modules.unknownLoads.push(store.escaped);
  }
}
