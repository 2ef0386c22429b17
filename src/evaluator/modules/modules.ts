import { isBuiltin } from 'node:module';
import path from 'node:path';
import type ts from 'typescript';
import type { Cause } from '../../conditions/condition';
import { cached } from '../../project/collections';
import { statOf } from '../../project/disk';
import { isInstalled, packageNameOf } from '../../project/packages';
import { joinPath } from '../../project/paths';
import { noteOrderMatters } from '../accesses';
import { type Author, NOBODY, runAs } from '../authors';
import { nodeExports } from '../builtins/node';
import { LIMITS } from '../limits';
import type { Runtime } from '../runtime';
import { outside, unread } from '../unknown';
import type { Value } from '../values';
import type { FileModule } from './file-module';
import { LazyModule } from './lazy-module';
import { LibraryModule } from './library-module';
import type { ModuleRecord } from './module-record';
import { concernsContainer } from './relevance';
import { SourceModule } from './source-module';
import { UnreadModule } from './unread-module';

/** Finds the module behind each import, and keeps one record of it. */
export class Modules {
  /** Places where the project loads a file whose name is not known: any file may have run. */
  readonly unknownLoads: Cause[] = [];
  /** The file whose top level is running. */
  running: FileModule | undefined;
  /** Ticks whenever one of the project's files begins to load, or is done. */
  clock = 0;
  private readonly sources = new Map<ts.SourceFile, SourceModule>();
  private readonly byLiteral = new WeakMap<ts.Node, ModuleRecord>();
  private readonly byName = new Map<string, ModuleRecord>();
  private readonly relevant = new Map<string, boolean>();
  private readonly models = new Map<string, Map<string, Value>>();
  private readonly bypassed = new Set<string>();

  constructor(private readonly rt: Runtime) {}

  ofSource(file: ts.SourceFile): SourceModule {
    return cached(this.sources, file, () => new SourceModule(this.rt, file));
  }

  hasRun(file: ts.SourceFile): boolean {
    return (this.sources.get(file)?.state ?? 'waiting') !== 'waiting';
  }

  /** Those on a file cycle that have begun to load, even if they now wait to run again. */
  cycleOf(file: ts.SourceFile): SourceModule[] {
    const modules = this.rt.project.imports.cycleOf(file).flatMap((each) => this.sources.get(each) ?? []);
    return modules.filter(({ span }) => span.from < Infinity);
  }

  filesOf(authors: ReadonlySet<Author>): ts.SourceFile[] {
    if (authors.size === 0) return [];
    return [...this.sources.values()].filter(({ author }) => authors.has(author)).map(({ source }) => source);
  }

  /** Gives a file's record, if it has one, an edited version to run. */
  replaceSource(before: ts.SourceFile, after: ts.SourceFile): void {
    const module = this.sources.get(before);
    if (!module) return;
    this.sources.delete(before);
    this.sources.set(after, module);
    module.replaceSource(after);
  }

  resolve(specifier: string, from: FileModule, literal?: ts.StringLiteralLike): ModuleRecord {
    if (from.isProject) {
      const own = this.rt.project.fileFor(specifier, from.source, literal);
      if (own) return this.ofSource(own);
    }
    const find = (): ModuleRecord => this.resolveForeign(specifier, from.fileName, literal);
    const open = (): ModuleRecord =>
      from.isProject || !isInstalled(from.fileName)
        ? find()
        : new LazyModule(this.rt, joinPath(from.folder, specifier), find);
    return literal ? cached(this.byLiteral, literal, open) : open();
  }

  /** A module outside the project's source, as a file at `from` would import it. */
  resolveForeign(specifier: string, from: string, place?: ts.Node): ModuleRecord {
    const { rt } = this;
    if (isBuiltin(specifier)) {
      const name = specifier.replace(/^node:/, '');
      return this.once(`node:${name}`, () => {
        const whole = outside(`Node's \`${name}\` answers only at run time`, undefined, {
          truthy: true,
          defined: true,
        });
        return new UnreadModule(rt, name, undefined, whole, nodeExports(rt, name));
      });
    }
    const file = rt.project.javaScriptFor(specifier, from);
    if (file) return this.once(file, () => this.sourceOf(file) ?? this.openFile(file));
    const name = packageNameOf(specifier);
    // The record keeps the place of whichever import comes first.
    noteOrderMatters();
    return this.once(name ? specifier : `${path.posix.dirname(from)}\0${specifier}`, () => {
      const reason = `\`${specifier}\` could not be resolved`;
      const whole = rt.project.owns(place) ? unread(reason, place) : outside(reason, place, { source: 'unread' });
      return new UnreadModule(rt, specifier, name, whole);
    });
  }

  /** An export as the container's model describes it, or else the real one. */
  modelled(packageName: string, name: string, real: () => Value): Value {
    const exports = this.rt.model.exports[packageName];
    if (!exports || !Object.hasOwn(exports, name)) return real();
    const models = cached(this.models, packageName, () => new Map<string, Value>());
    if (this.bypassed.size === 0 && models.has(name)) return models.get(name);
    const key = `${packageName}\0${name}`;
    if (this.bypassed.has(key)) return real();
    const bypass = (): Value => {
      this.bypassed.add(key);
      const value = this.rt.attempt(real);
      this.bypassed.delete(key);
      return value;
    };
    return cached(models, name, () => runAs(NOBODY, () => this.rt.attempt(() => exports[name]?.(this.rt, bypass))));
  }

  private once(key: string, open: () => ModuleRecord): ModuleRecord {
    return cached(this.byName, key, () => runAs(NOBODY, open));
  }

  private sourceOf(built: string): ModuleRecord | undefined {
    const source = this.rt.project.sourceFor(built);
    return source && this.ofSource(source);
  }

  private openFile(fileName: string): ModuleRecord {
    const { rt } = this;
    const { project } = rt;
    const owner = project.packages.ownerOf(fileName);
    if (fileName.endsWith('.json')) {
      const whole = outside('it is read from a JSON file', undefined, { type: 'data', label: 'JSON', truthy: true });
      return new UnreadModule(rt, fileName, undefined, whole);
    }
    const read = (): ModuleRecord => {
      const file = project.libraryFile(fileName);
      if (!file.obstacle)
        return rt.model.openLibrary?.(rt, file, owner?.name) ?? new LibraryModule(rt, file, owner?.name);
      const reason = `\`${owner?.name ?? path.posix.basename(fileName)}\` ${file.obstacle}`;
      return new UnreadModule(
        rt,
        fileName,
        owner?.name,
        outside(reason, undefined, {
          source: 'unread',
          truthy: true,
          origin: { kind: 'library', packageName: owner?.name ?? '', load: () => undefined },
        }),
      );
    };
    if (!owner) return read();
    if (cached(this.relevant, owner.folder, () => concernsContainer(project, owner, fileName, rt.model.packages)))
      return read();

    let real: ModuleRecord | undefined;
    const isSmall = (): boolean => (statOf(fileName)?.size ?? 0) <= LIMITS.unrelatedFileBytes;
    const load = (): Value => (real ??= isSmall() ? read() : undefined)?.namespace;
    const origin = { kind: 'library', packageName: owner.name, load } as const;
    const whole = outside(`\`${owner.name}\` is not read, since it imports no container`, undefined, {
      origin,
      truthy: true,
    });
    return new UnreadModule(rt, fileName, owner.name, whole);
  }
}
