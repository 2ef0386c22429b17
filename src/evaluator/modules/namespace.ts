import type ts from 'typescript';
import { ALWAYS } from '../../conditions/condition';
import type { Entry } from '../entries';
import type { Runtime } from '../runtime';
import { derive } from '../unknown';
import { type Key, Obj, START, Unknown, type Value } from '../values';
import type { ModuleRecord } from './module-record';

/** What `import * as` and `require` give. A library's file is not run until something is read from it. */
export class Namespace extends Obj {
  constructor(
    private readonly rt: Runtime,
    readonly module: ModuleRecord,
  ) {
    super(START, rt.builtins.objectPrototype);
  }

  override readMissing(key: Key, node: ts.Node | undefined): Value {
    if (key === '__esModule') return true;
    if (typeof key !== 'string') return undefined;
    if (this.isProjects) this.rt.project.reads.keys.add(key);
    return this.module.exportOf(key, node);
  }

  /** Whether it is of one of the project's files, all of whose exports are at hand. */
  get isProjects(): boolean {
    return this.module.isProject === true;
  }

  entries(node: ts.Node | undefined): Entry[] {
    return this.module
      .exportNames()
      .map((name) =>
        name instanceof Unknown
          ? { key: derive([name], node, { type: 'string' }), value: name, when: ALWAYS, node, many: true }
          : { key: name, value: this.module.exportOf(name, node), when: ALWAYS, node },
      );
  }
}
