// Which boxes and edges are in the picture, given what the reader has opened and searched for.
import { cached } from '../../../project/collections';
import type { Diagram } from '../../../report/diagram';
import { wrap } from '../wrap';

export interface View {
  readonly diagram: Diagram;
  readonly open: Set<number>;
  selected: number | undefined;
  query: string;
  withLibraries: boolean;
  withAllImports: boolean;
}

interface Row {
  readonly text: string;
  readonly isBroken: boolean;
  readonly isMatch: boolean;
}

export interface SceneBox {
  /** A module's index. Boxes for missing tokens are numbered after the modules. */
  readonly id: number;
  readonly title: string;
  readonly look: 'own' | 'library' | 'missing';
  readonly rows: readonly Row[];
  readonly isOpen: boolean;
  readonly isMatch: boolean;
}

export interface SceneEdge {
  readonly from: number;
  readonly to: number;
  /** Set on a broken edge. */
  readonly message?: readonly string[];
}

export interface Scene {
  readonly boxes: readonly SceneBox[];
  /** These shape the layout. */
  readonly edges: readonly SceneEdge[];
  /** Imports that the others imply. They are drawn only for the selected module. */
  readonly implied: readonly SceneEdge[];
}

const MAX_ROWS = 30;
const MAX_MESSAGES = 2;

export function matches(name: string, query: string): boolean {
  return query !== '' && name.toLowerCase().includes(query.toLowerCase());
}

export function sceneOf(view: View): Scene {
  const { modules } = view.diagram;
  const { edges: broken, missing } = brokenEdges(view.diagram);
  const atFault = new Set(broken.flatMap(({ from, to }) => [from, to]));
  const boxes = modules
    .map((_, id) => moduleBox(view, id))
    .filter(
      ({ id, look, isMatch }) =>
        look === 'own' || view.withLibraries || isMatch || atFault.has(id) || id === view.selected,
    );
  const shown = new Set(boxes.map(({ id }) => id));
  const imports = boxes.flatMap(({ id: from }) =>
    (modules[from]?.imports ?? []).filter((to) => to !== from && shown.has(to)).map((to) => ({ from, to })),
  );
  const implied = view.withAllImports ? new Set<SceneEdge>() : impliedEdges(imports);
  const isCovered = ({ from, to }: SceneEdge): boolean => broken.some((edge) => edge.from === from && edge.to === to);
  return {
    boxes: [...boxes, ...missing.map((box) => ({ ...box, isMatch: matches(box.title, view.query) }))],
    edges: [...imports.filter((edge) => !implied.has(edge) && !isCovered(edge)), ...broken],
    implied: [...implied],
  };
}

function moduleBox({ diagram, open, query }: View, id: number): SceneBox {
  const { name = '', isOwn } = diagram.modules[id] ?? {};
  const broken = diagram.injections.filter(({ state }) => state === 'broken').map(({ owner }) => owner);
  const all = diagram.providers.flatMap((provider, index): Row[] =>
    provider.module === id
      ? [{ text: provider.name, isBroken: broken.includes(index), isMatch: matches(provider.name, query) }]
      : [],
  );
  const found = all.filter(({ isMatch }) => isMatch);
  const isOpen = open.has(id);
  const rows = limit(isOpen ? all : found);
  return {
    id,
    title: name,
    look: isOwn ? 'own' : 'library',
    rows,
    isOpen,
    isMatch: matches(name, query) || found.length > 0,
  };
}

function limit(rows: readonly Row[]): readonly Row[] {
  if (rows.length <= MAX_ROWS) return rows;
  const rank = ({ isBroken, isMatch }: Row): number => Number(isBroken) + 2 * Number(isMatch);
  const more = { text: `and ${rows.length - MAX_ROWS} more`, isBroken: false, isMatch: false };
  return [...rows.toSorted((a, b) => rank(b) - rank(a)).slice(0, MAX_ROWS), more];
}

/** One edge for each pair of ends. It leads to the module that has the token, or else to a box for the token itself. */
function brokenEdges({ modules, providers, injections }: Diagram): { edges: SceneEdge[]; missing: SceneBox[] } {
  const missing: SceneBox[] = [];
  const pairs = new Map<string, { from: number; to: number; messages: Set<string> }>();
  for (const { state, module: from, targets, token, message = '' } of injections) {
    if (state !== 'broken') continue;
    let to = providers[targets[0] ?? -1]?.module;
    if (to === undefined || to === from) to = missing.find(({ title }) => title === token)?.id;
    if (to === undefined) {
      to = modules.length + missing.length;
      missing.push({ id: to, title: token, look: 'missing', rows: [], isOpen: false, isMatch: false });
    }
    cached(pairs, `${from} ${to}`, () => ({ from, to, messages: new Set<string>() })).messages.add(message);
  }
  const edges = [...pairs.values()].map(({ from, to, messages }) => {
    const more = messages.size > MAX_MESSAGES ? [`and ${messages.size - MAX_MESSAGES} more`] : [];
    return { from, to, message: [...[...messages].slice(0, MAX_MESSAGES).flatMap(wrap), ...more] };
  });
  return { edges, missing };
}

/** Takes edges away one at a time while their ends stay connected, which is also right where imports form cycles. */
function impliedEdges(edges: readonly SceneEdge[]): Set<SceneEdge> {
  const next = new Map(edges.map(({ from }) => [from, new Set<number>()]));
  for (const { from, to } of edges) next.get(from)?.add(to);
  const reaches = (from: number, to: number): boolean => {
    const reached = new Set([from]);
    for (const id of reached) for (const further of next.get(id) ?? []) reached.add(further);
    return reached.has(to);
  };
  const implied = new Set<SceneEdge>();
  for (const edge of edges) {
    next.get(edge.from)?.delete(edge.to);
    if (reaches(edge.from, edge.to)) implied.add(edge);
    else next.get(edge.from)?.add(edge.to);
  }
  return implied;
}
