import path from 'node:path';
import type ts from 'typescript';
import type { Runtime } from '../runtime';
import type { Unknown, Value } from '../values';
import { Namespace } from './namespace';

/** A file or a package, as those who import it see it. */
export abstract class ModuleRecord {
  declare readonly isProject?: boolean;
  private namespaceValue: Namespace | undefined;

  constructor(
    protected readonly rt: Runtime,
    readonly fileName: string,
    /** The package that it belongs to; undefined for the project's own files. */
    readonly packageName: string | undefined,
  ) {}

  get folder(): string {
    return path.posix.dirname(this.fileName);
  }

  get namespace(): Namespace {
    return (this.namespaceValue ??= new Namespace(this.rt, this));
  }

  exportOf(name: string, node: ts.Node | undefined): Value {
    if (this.packageName === undefined) return this.ownExport(name, node);
    return this.rt.modules.modelled(this.packageName, name, () => this.ownExport(name, node));
  }

  /** The module to search in its place for a name that `export *` passes on. */
  standIn?(): ModuleRecord | undefined;

  /** The export that the code itself makes, whatever a model says. */
  protected abstract ownExport(name: string, node: ts.Node | undefined): Value;

  /** The names that it exports; an unknown stands for any number of them. */
  abstract exportNames(): (string | Unknown)[];

  /** False only if it surely has no such export. Runs nothing. */
  abstract mayExport(name: string): boolean;

  /** `module.exports`, for when the module itself is called, extended or used as a token. */
  abstract callable(node: ts.Node | undefined): Value;
}
