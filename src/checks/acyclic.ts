// Most roots have no cycle under any condition. This shows it at a fraction of what finding one costs.
import type { Registration, Root, Scope, Site } from '../graph/graph';
import { addTo, perNode } from '../project/collections';

/** The registration that cannot be made until a site is served. */
export function waiterAt({ owner, lazy, fleeting, resolution }: Site): Registration | undefined {
  return lazy || fleeting || resolution.lost ? undefined : owner;
}

export function isAcyclic(root: Root): boolean {
  const outlines = root.siteGroups?.map(outlineOf);
  if (outlines?.every(({ hasCycle }) => !hasCycle)) {
    const needs = new Map(outlines.map(({ scope, others }) => [scope, others.slice()]));
    if (!hasCycleIn(needs)) return true;
  }
  return !hasCycleIn(needsOf(root.sites));
}

/** Whether a group has a cycle of its own, and the other scopes that it waits for. */
const outlineOf = perNode((group: readonly Site[]) => {
  const needs = needsOf(group);
  const [first] = needs.keys();
  const others = new Set<Scope | undefined>();
  for (const suppliers of needs.values()) for (const { scope } of suppliers) others.add(scope);
  others.delete(first?.scope);
  return { scope: first?.scope, others: [...others], hasCycle: hasCycleIn(needs) };
});

function needsOf(sites: readonly Site[]): Map<Registration, Registration[]> {
  const needs = new Map<Registration, Registration[]>();
  for (const site of sites) {
    const from = waiterAt(site);
    if (from) for (const { registration } of site.resolution.matches) addTo(needs, from, registration);
  }
  return needs;
}

/** Depth first. It uses the map up: each list on the way, and each key on the way back. */
function hasCycleIn<T>(needs: Map<T, T[]>): boolean {
  const path: T[] = [];
  const onPath = new Set<T>();
  for (const start of needs.keys()) {
    for (let node: T | undefined = start; node;) {
      const next: T | undefined = needs.get(node)?.pop();
      if (!next) {
        needs.delete(node);
        node = path.pop();
        if (node) onPath.delete(node);
      } else if (needs.has(next)) {
        if (onPath.add(node).has(next)) return true;
        path.push(node);
        node = next;
      }
    }
  }
  return false;
}
