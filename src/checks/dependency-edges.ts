// Searches in the graph of which registration waits for which.
import type { Condition } from '../conditions/condition';
import type { Registration, Site } from '../graph/graph';
import { addTo } from '../project/collections';

export interface Edge {
  readonly site: Site;
  readonly from: Registration;
  readonly to: Registration;
  readonly when: Condition;
}

type Edges = Map<Registration, Edge[]>;

export function edgesBy(end: 'from' | 'to', edges: readonly Edge[]): Edges {
  const result: Edges = new Map();
  for (const edge of edges) addTo(result, edge[end], edge);
  return result;
}

/** Kosaraju's strongly connected components, with explicit stacks. Each registration maps to its component's hub. */
export function components(edges: readonly Edge[]): Map<Registration, Registration> {
  const forward = edgesBy('from', edges);
  const finished: Registration[] = [];
  const visited = new Set<Registration>();
  for (const start of forward.keys()) {
    const stack = visited.has(start) ? [] : [{ node: start, next: 0 }];
    visited.add(start);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const to = forward.get(top.node)?.[top.next++]?.to;
      if (!to) finished.push(stack.pop()?.node ?? top.node);
      else if (visited.size < visited.add(to).size) stack.push({ node: to, next: 0 });
    }
  }
  const backward = edgesBy('to', edges);
  const hubs = new Map<Registration, Registration>();
  for (const hub of finished.reverse()) {
    const pending = [hub];
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (hubs.has(node)) continue;
      hubs.set(node, hub);
      for (const { from } of backward.get(node) ?? []) pending.push(from);
    }
  }
  return hubs;
}

/** For each registration, the edge by which a breadth-first search from its hub reached it. */
export function spanningTree(
  hubs: readonly Registration[],
  edges: Edges,
  far: 'from' | 'to',
): Map<Registration, Edge | undefined> {
  const tree = new Map<Registration, Edge | undefined>(hubs.map((hub) => [hub, undefined]));
  for (const node of tree.keys())
    for (const edge of edges.get(node) ?? []) if (!tree.has(edge[far])) tree.set(edge[far], edge);
  return tree;
}
