// From a class or a function in the source to what a root builds from it.
import type ts from 'typescript';
import { ancestry, ClassValue, Closure } from '../../../evaluator';
import { addTo, cached } from '../../../project/collections';
import { enclosingFunction } from '../../../project/syntax';
import type { Held } from '../modules';
import type { NestRoot } from '../root';

const holdersByRoot = new WeakMap<NestRoot, Map<ts.Node, Held[]>>();

/** What a root builds from a class (or a subclass of it), or from a factory function. */
export function holdersOf(root: NestRoot, source: ts.Node | undefined): readonly Held[] {
  const index = cached(holdersByRoot, root, () => {
    const bySource = new Map<ts.Node, Held[]>();
    for (const held of root.modules.flatMap((module) => module.held)) {
      const { type, factory } = held.provider;
      if (factory instanceof Closure) addTo(bySource, factory.node, held);
      if (type instanceof ClassValue) for (const { node } of ancestry(type).classes) addTo(bySource, node, held);
    }
    return bySource;
  });
  return (source && index.get(source)) ?? [];
}

export function isInFactory(roots: readonly NestRoot[], node: ts.Node): boolean {
  for (let fn = enclosingFunction(node); fn; fn = enclosingFunction(fn)) {
    const name = (fn.name ?? (fn.parent as { name?: ts.Node }).name)?.getText();
    if (name === 'useFactory' || roots.some((root) => holdersOf(root, fn).length > 0)) return true;
  }
  return false;
}
