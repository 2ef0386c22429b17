import { ALWAYS, and } from '../conditions/condition';
import type { Registration, Root, Site } from '../graph/graph';
import { reallyHappens } from '../graph/verdict';
import { isAcyclic, waiterAt } from './acyclic';
import { components, type Edge, edgesBy, spanningTree } from './dependency-edges';
import { distinct, type Finding, type Subject } from './finding';
import { chainOf } from './wording';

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
  const outward = spanningTree(hubs, edgesBy('from', inner), 'to');
  const homeward = spanningTree(hubs, edgesBy('to', inner), 'from');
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
  const outward = edgesBy('from', inner);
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
