import type ts from 'typescript';
import type { Runtime } from '../runtime';
import { derive, memberOf } from '../unknown';
import type { Unknown, Value } from '../values';
import { ModuleRecord } from './module-record';
import { Namespace } from './namespace';

/** A module that is missing, unreadable or of no concern to any container. Each export is one unknown. */
export class UnreadModule extends ModuleRecord {
  constructor(
    rt: Runtime,
    fileName: string,
    packageName: string | undefined,
    private readonly whole: Unknown,
    /** What is known of it all the same, as of Node's `path`. */
    private readonly known: ReadonlyMap<string, Value> = new Map(),
  ) {
    super(rt, fileName, packageName);
  }

  override standIn(): ModuleRecord | undefined {
    const { origin } = this.whole.facts;
    const real = origin?.kind === 'library' ? origin.load() : undefined;
    return real instanceof Namespace ? real.module : undefined;
  }

  protected ownExport(name: string, node: ts.Node | undefined): Value {
    if (name === 'default' && this.known.size > 0) return this.namespace;
    return this.known.get(name) ?? memberOf(this.whole, name, node);
  }

  exportNames(): Unknown[] {
    return [derive([this.whole], undefined)];
  }

  mayExport(): boolean {
    return true;
  }

  callable(): Value {
    return this.whole;
  }
}
