import type ts from 'typescript';
import type { Runtime } from '../runtime';
import type { Unknown, Value } from '../values';
import { ModuleRecord } from './module-record';

/** What a library's file imports. Most of it is never used, so it is looked for on disk only when it is. */
export class LazyModule extends ModuleRecord {
  private found: ModuleRecord | undefined;

  /** `path` is where the specifier points, before any extension or index file is tried. */
  constructor(
    rt: Runtime,
    path: string,
    private readonly find: () => ModuleRecord,
  ) {
    super(rt, path, undefined);
  }

  private get real(): ModuleRecord {
    return (this.found ??= this.find());
  }

  override standIn(): ModuleRecord {
    return this.real.standIn?.() ?? this.real;
  }

  protected ownExport(name: string, node: ts.Node | undefined): Value {
    return this.real.exportOf(name, node);
  }

  exportNames(): (string | Unknown)[] {
    return this.real.exportNames();
  }

  mayExport(name: string): boolean {
    return this.real.mayExport(name);
  }

  callable(node: ts.Node | undefined): Value {
    return this.real.callable(node);
  }
}
