import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel } from '@dagrejs/dagre';
import { widthOf } from './dom';
import type { Scene, SceneBox, SceneEdge } from './scene';

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** `x` and `y` are its centre. */
export interface Frame extends Point {
  readonly width: number;
  readonly height: number;
}

export interface Layout {
  readonly width: number;
  readonly height: number;
  readonly frames: ReadonlyMap<number, Frame>;
  readonly routes: ReadonlyMap<SceneEdge, { readonly points: readonly Point[]; readonly label: Frame }>;
}

export const LINE_HEIGHT = 17;
export const PADDING = 7;

export function layOut({ boxes, edges }: Scene): Layout {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  const whole: GraphLabel = { rankdir: 'LR', nodesep: 8, edgesep: 4, ranksep: 28, marginx: 16, marginy: 16 };
  graph.setGraph(whole);
  // The library writes its results into the labels that it is given.
  const frames = new Map(boxes.map((box) => [box.id, { x: 0, y: 0, ...sizeOf(box) }]));
  for (const [id, frame] of frames) graph.setNode(String(id), frame);
  const labels = edges.map((edge, index) => {
    const { message } = edge;
    const size = message ? padded(widthOf(message), message.length) : { width: 0, height: 0 };
    const label = { x: 0, y: 0, ...size, labelpos: 'c' as const, points: [] as Point[] };
    graph.setEdge(String(edge.from), String(edge.to), label, String(index));
    return [edge, label] as const;
  });
  layout(graph);
  return {
    width: whole.width ?? 0,
    height: whole.height ?? 0,
    frames,
    routes: new Map(labels.map(([edge, label]) => [edge, { points: label.points, label }])),
  };
}

function sizeOf({ title, rows }: SceneBox): Pick<Frame, 'width' | 'height'> {
  const rowWidth = widthOf(rows.map(({ text }) => text));
  return padded(Math.max(widthOf([title], rows.length > 0 ? 'bold' : 'normal'), rowWidth), 1 + rows.length);
}

function padded(width: number, lines: number): Pick<Frame, 'width' | 'height'> {
  return { width: width + 2 * PADDING, height: lines * LINE_HEIGHT + PADDING };
}
