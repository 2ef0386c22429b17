import { ALWAYS, and, type Condition } from '../conditions/condition';
import type { Registration, Root, Site } from '../graph/graph';
import { reallyHappens } from '../graph/verdict';
import { addTo } from '../project/collections';
import { isAcyclic, waiterAt } from './acyclic';
import { distinct, type Finding, type Subject } from './finding';
import { chainOf } from './wording';

interface Edge {
  readonly site: Site;
  readonly from: Registration;
  readonly to: Registration;
  readonly when: Condition;
}

type Edges = Map<Registration, Edge[]>;

/** A message names this many links of a cycle, which also keeps the work for each site constant. */
const MAX_LINKS_SHOWN = 40;

export function findCycles({ roots }: Subject): Finding<'circular'>[] {
  const findings = roots.flatMap(cyclesIn);
  // A test that builds a cycle of the application adds nothing to the report on that cycle.
  const own = new Set(findings.filter(({ site }) => site.reportAt === site.place).map(({ site }) => site.place));
  return distinct(findings.filter(({ site }) => site.reportAt === site.place || !own.has(site.place)));
}

function cyclesIn(root: Root): (Finding<'circular'> & { site: Site })[] {
  if (isAcyclic(root)) return [];
  const possible = withoutOpenings(root, edgesOf(root));
  const component = components(possible);
  const inner = possible.filter(({ from, to }) => component.get(from) === component.get(to));
  const hubs = [...new Set(inner.map(({ from }) => component.get(from) ?? from))];
  const outward = spanningTree(hubs, index(inner, 'from'), 'to');
  const homeward = spanningTree(hubs, index(inner, 'to'), 'from');
  return inner.flatMap((edge) => {
    const { cycle, isWhole } = cycleThrough(edge, homeward, outward);
    if (!reallyHappens(cycle.reduce((all, { when }) => and(all, when), ALWAYS))) return [];
    const names = chainOf([edge.from.name, ...cycle.map(({ to }) => to.name)]);
    const path = isWhole ? names : `${names} -> ... -> ${chainOf([edge.from.name])}`;
    return { messageId: 'circular', data: { path }, place: edge.site.reportAt, site: edge.site };
  });
}

function edgesOf({ sites }: Root): Edge[] {
  const edges: Edge[] = [];
  for (const site of sites) {
    const from = waiterAt(site);
    if (!from) continue;
    for (const match of site.resolution.matches) {
      const when = and(site.when, match.when);
      if (reallyHappens(when)) edges.push({ site, from, to: match.registration, when });
    }
  }
  return edges;
}

/** Leaves out each edge that gives way, and that may be the last of some cycle. */
function withoutOpenings({ registrations }: Root, edges: readonly Edge[]): readonly Edge[] {
  if (!edges.some(({ site }) => site.givesWay)) return edges;
  const component = components(edges);
  const inner = edges.filter(({ from, to }) => component.get(from) === component.get(to));
  const outward = index(inner, 'from');
  const positions = new Map(registrations.map((registration, at) => [registration, at]));
  const turnOf = ({ site, from }: Edge): number => (positions.get(from) ?? 0) + (site.isAskedLate ? positions.size : 0);
  const mayBeLast = (edge: Edge): boolean => {
    const reached = new Set([edge.to]);
    for (const node of reached) {
      for (const next of outward.get(node) ?? [])
        if (node.scope !== edge.from.scope || turnOf(next) <= turnOf(edge)) reached.add(next.to);
      if (reached.has(edge.from)) return true;
    }
    return false;
  };
  return inner.filter((edge) => !edge.site.givesWay || !mayBeLast(edge));
}

function index(edges: readonly Edge[], end: 'from' | 'to'): Edges {
  const result: Edges = new Map();
  for (const edge of edges) addTo(result, edge[end], edge);
  return result;
}

/** Kosaraju's strongly connected components, with explicit stacks. Each registration maps to its component's hub. */
function components(edges: readonly Edge[]): Map<Registration, Registration> {
  const forward = index(edges, 'from');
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
  const backward = index(edges, 'to');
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
function spanningTree(
  hubs: readonly Registration[],
  edges: Edges,
  far: 'from' | 'to',
): Map<Registration, Edge | undefined> {
  const tree = new Map<Registration, Edge | undefined>(hubs.map((hub) => [hub, undefined]));
  for (const node of tree.keys())
    for (const edge of edges.get(node) ?? []) if (!tree.has(edge[far])) tree.set(edge[far], edge);
  return tree;
}

/** The edge, then towards the hub until the way out from the hub to the edge's start is met. */
function cycleThrough(
  edge: Edge,
  homeward: ReadonlyMap<Registration, Edge | undefined>,
  outward: ReadonlyMap<Registration, Edge | undefined>,
): { cycle: Edge[]; isWhole: boolean } {
  const approach: Edge[] = [];
  const stepsFromStart = new Map([[edge.from, 0]]);
  for (let step = outward.get(edge.from); step && approach.length < MAX_LINKS_SHOWN; step = outward.get(step.from)) {
    stepsFromStart.set(step.from, approach.push(step));
  }
  const cycle = [edge];
  for (let last: Edge | undefined = edge; last && cycle.length <= MAX_LINKS_SHOWN;) {
    const remaining = stepsFromStart.get(last.to);
    if (remaining !== undefined) return { cycle: [...cycle, ...approach.slice(0, remaining).reverse()], isWhole: true };
    last = homeward.get(last.to);
    if (last) cycle.push(last);
  }
  return { cycle, isWhole: false };
}
