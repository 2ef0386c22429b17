import { oneLine } from '../terminal';
import type { Arrow, Box, Sketch } from './sketch';
import { wrap } from './wrap';

const BOXES = {
  own: [],
  library: ['color=gray60', 'fontcolor=gray40'],
  missing: ['color=red', 'fontcolor=red', 'style=dashed'],
  unknown: ['color=darkorange3', 'fontcolor=darkorange3', 'style=dashed'],
};
const DOUBTFUL = ['color=darkorange3', 'style=dashed'];
const ARROWS = {
  import: ['color=gray60', 'arrowhead=empty'],
  verified: [],
  conditional: DOUBTFUL,
  unverified: DOUBTFUL,
  broken: ['color=red', 'fontcolor=red', 'penwidth=2'],
};

export function toDot({ boxes, arrows }: Sketch): string {
  const clusters = new Set(boxes.flatMap(clustersIn));
  const body = [
    'graph [rankdir=LR, compound=true, fontname=Helvetica];',
    'node [shape=box, style=rounded, fontname=Helvetica];',
    'edge [fontname=Helvetica, fontsize=11];',
    ...boxes.flatMap(showBox),
    ...arrows.map((arrow) => showArrow(arrow, clusters)),
  ];
  return `digraph wiring {\n${body.map((line) => `  ${line}\n`).join('')}}\n`;
}

function clustersIn({ id, children }: Box): string[] {
  return children.length > 0 ? [id, ...children.flatMap(clustersIn)] : [];
}

function showBox({ id, label, look, children }: Box): string[] {
  const attributes = [`label="${escape(label)}"`, ...BOXES[look]].join(', ');
  if (children.length === 0) return [`${id} [${attributes}];`];
  // An edge cannot end at a cluster, only at a node within it.
  const inner = [`graph [${attributes}];`, `${id} [shape=point, style=invis];`, ...children.flatMap(showBox)];
  return [`subgraph cluster_${id} {`, ...inner.map((line) => `  ${line}`), '}'];
}

function showArrow({ from, to, look, label }: Arrow, clusters: ReadonlySet<string>): string {
  const attributes = [
    ...ARROWS[look],
    ...(label ? [`label="${wrap(label).map(escape).join('\\n')}"`] : []),
    ...(look === 'import' && clusters.has(from) ? [`ltail=cluster_${from}`] : []),
    ...(look === 'import' && clusters.has(to) ? [`lhead=cluster_${to}`] : []),
  ];
  return `${from} -> ${to}${attributes.length > 0 ? ` [${attributes.join(', ')}]` : ''};`;
}

/** Graphviz reads backslash escapes and HTML entities in a quoted label. */
function escape(text: string): string {
  return oneLine(text).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');
}
