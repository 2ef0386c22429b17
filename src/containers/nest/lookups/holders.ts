// From a class or a function in the source to what a root builds from it.
import ts from 'typescript';
import { ancestry, ClassValue, Closure } from '../../../evaluator';
import { addTo, cached } from '../../../project/collections';
import { classAround, type FunctionNode, functionsAround } from '../../../project/syntax';
import type { Held } from '../modules';
import type { NestRoot } from '../root';

const holdersByRoot = new WeakMap<NestRoot, Map<ts.Node, Held[]>>();

function sourcesOf({ provider: { type, factory } }: Held): ts.Node[] {
  if (factory instanceof Closure) return [factory.node];
  return type instanceof ClassValue ? ancestry(type).classes.map(({ node }) => node) : [];
}

/** What a root builds from a class (or a subclass of it), or from a factory function. */
export function holdersOf(root: NestRoot, source: ts.Node | undefined): readonly Held[] {
  const index = cached(holdersByRoot, root, () => {
    const bySource = new Map<ts.Node, Held[]>();
    for (const held of root.modules.flatMap((module) => module.held))
      for (const each of sourcesOf(held)) addTo(bySource, each, held);
    return bySource;
  });
  return (source && index.get(source)) ?? [];
}

export function builds(root: NestRoot, source: ts.Node): boolean {
  return holdersOf(root, source).length > 0;
}

/** For what is built once the root is made. The lists are replaced, since a caller may be going through one. */
export function addHolder(root: NestRoot, held: Held): void {
  for (const source of sourcesOf(held)) holdersByRoot.get(root)?.set(source, [...holdersOf(root, source), held]);
}

/** What a root builds from the factory that some code is in, or else from its class. */
export function holdersAround(root: NestRoot, node: ts.Node): readonly Held[] {
  const sources = [...functionsAround(node), classAround(node)];
  return sources.map((source) => holdersOf(root, source)).find((holders) => holders.length > 0) ?? [];
}

/** What a root builds whose code makes an instance of a class with `new`. */
export function makersOf(root: NestRoot, type: ts.ClassLikeDeclaration): Held[] {
  const { project } = root.definitions.rt;
  const makes = (call: ts.Node): boolean =>
    ts.isNewExpression(call) && project.types.symbolOf(call.expression)?.valueDeclaration === type;
  const calls = type.name ? project.callsNamed([type.name.text]).filter(makes) : [];
  return [...new Set(calls.flatMap((call) => holdersAround(root, call)))];
}

export function isFactory(roots: readonly NestRoot[], fn: FunctionNode): boolean {
  const name = (fn.name ?? (fn.parent as { name?: ts.Node }).name)?.getText();
  return name === 'useFactory' || roots.some((root) => builds(root, fn));
}
