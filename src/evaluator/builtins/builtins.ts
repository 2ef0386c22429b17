import type ts from 'typescript';
import { perNode } from '../../project/collections';
import { NOBODY, runAs } from '../authors';
import type { Runtime } from '../runtime';
import { outside, unread } from '../unknown';
import { Native, type NativeBody, Obj, START, type Value } from '../values';
import { makeGlobal } from './globals';
import { objectMethods } from './object';

// Bundles test for these to tell a browser or a module loader from Node.
const ABSENT_IN_NODE = new Set(['define', 'window', 'self', 'document']);

/** The global objects of one runtime, each made when it is first named. */
export class Builtins {
  readonly objectPrototype = new Obj(START, null);
  readonly symbols = new Map<string, symbol>();
  private readonly globals = new Map<string, Value>();
  private readonly declaredIn = perNode<ts.SourceFile, Set<string>>(() => new Set());
  private readonly natives = new Map<NativeBody, Native>();

  constructor(private readonly rt: Runtime) {
    for (const [name, body] of Object.entries(objectMethods()))
      this.objectPrototype.hide(name, this.method(name, body));
  }

  global(name: string, node?: ts.Node, inProject = true): Value {
    if (!inProject && ABSENT_IN_NODE.has(name)) return undefined;
    if (name === 'undefined') return undefined;
    if (name === 'global') return this.global('globalThis', node, inProject);
    if (!(name in globalThis) && !this.isDeclared(name, node)) return unread(`\`${name}\` is not declared`, node);
    const known = this.globals.get(name);
    if (known !== undefined) return known;
    const { rt } = this;
    const value = runAs(NOBODY, () => rt.attempt(() => makeGlobal(rt, name)) ?? foreignGlobal(name));
    // Making it was no look at it.
    if (value instanceof Obj) value.reader = undefined;
    this.globals.set(name, value);
    return value;
  }

  /** Whether a function is one of JavaScript's own global ones, such as `Array`. */
  isGlobal(fn: Native): boolean {
    return this.globals.get(fn.name) === fn;
  }

  /** The one function value for a built-in's implementation. */
  method(name: string, body: NativeBody): Native {
    let native = this.natives.get(body);
    if (!native) this.natives.set(body, (native = new Native(START, name, body)));
    return native;
  }

  /** Asked for each version of each file, so that the answer does not depend on which file names it first. */
  private isDeclared(name: string, node: ts.Node | undefined): boolean {
    const { project } = this.rt;
    if (!project.owns(node)) return true;
    const declared = this.declaredIn(node.getSourceFile());
    if (!declared.has(name) && project.types.symbolOf(node) !== undefined) declared.add(name);
    return declared.has(name);
  }
}

function foreignGlobal(name: string): Value {
  const exists = name in globalThis;
  return outside(`\`${name}\` answers only at run time`, undefined, { label: name, truthy: exists, defined: exists });
}
