import { fill, svg } from './dom';
import { type Frame, type Layout, LINE_HEIGHT, PADDING, type Point } from './layout';
import type { Scene, SceneBox, SceneEdge, View } from './scene';

const TONES = ['plain', 'outgoing', 'incoming', 'broken'] as const;
const MIN_BEND_DISTANCE = 50;

export function drawPicture(scene: Scene, layout: Layout, view: View, toggle: (id: number) => void): SVGElement {
  const { selected, query } = view;
  const touches = ({ from, to }: SceneEdge): boolean => from === selected || to === selected;
  const near = new Set([...scene.edges, ...scene.implied].filter(touches).flatMap(({ from, to }) => [from, to]));
  const isFaded = ({ id, isMatch }: SceneBox): boolean =>
    id !== selected && (query === '' ? selected !== undefined && !near.has(id) : !isMatch);
  const edges = [...scene.edges, ...scene.implied.filter(touches)];
  return svg(
    'svg',
    { viewBox: `0 0 ${layout.width} ${layout.height}` },
    svg('defs', {}, ...TONES.map(arrowhead)),
    ...edges.map((edge) => drawEdge(edge, layout, selected)),
    ...scene.boxes.flatMap((box) => {
      const frame = layout.frames.get(box.id);
      const states = { selected: box.id === selected, faded: isFaded(box), match: box.isMatch };
      return frame ? drawBox(box, frame, classes(states), toggle) : [];
    }),
  );
}

function classes(states: Record<string, boolean>): string {
  return Object.keys(states)
    .filter((name) => states[name])
    .join(' ');
}

function arrowhead(tone: string): SVGElement {
  const size = { markerWidth: 7, markerHeight: 7, markerUnits: 'userSpaceOnUse' };
  const marker = { id: `head-${tone}`, class: tone, viewBox: '0 0 8 8', refX: 8, refY: 4, orient: 'auto', ...size };
  return svg('marker', marker, svg('path', { d: 'M0 0L8 4L0 8z' }));
}

function drawBox(box: SceneBox, frame: Frame, states: string, toggle: (id: number) => void): SVGElement {
  const { id, title, look, rows, isOpen } = box;
  const element = framed(frame, `box ${look} ${states}`, [
    [title, classes({ title: true, heading: rows.length > 0 })],
    ...rows.map(
      ({ text, isBroken, isMatch }) => [text, classes({ row: true, faulty: isBroken, found: isMatch })] as const,
    ),
  ]);
  if (look === 'missing') return element;
  fill(element, { id: `box-${id}`, role: 'button', tabindex: 0, 'aria-label': title, 'aria-expanded': String(isOpen) });
  element.addEventListener('click', () => {
    toggle(id);
  });
  element.addEventListener('keydown', (event) => {
    if (event.key !== 'Enter' && event.key !== ' ') return;
    event.preventDefault();
    toggle(id);
  });
  return element;
}

/** Lines of text, each with its class, in a rectangle. */
function framed({ x, y, width, height }: Frame, name: string, lines: (readonly [string, string])[]): SVGElement {
  return svg(
    'g',
    { class: name, transform: `translate(${x - width / 2} ${y - height / 2})` },
    svg('rect', { width, height, rx: 4 }),
    ...lines.map(([text, look], index) => svg('text', { class: look, x: PADDING, y: (index + 1) * LINE_HEIGHT }, text)),
  );
}

function drawEdge(edge: SceneEdge, { routes, frames }: Layout, selected: number | undefined): SVGElement {
  const { from, to, message } = edge;
  const route = routes.get(edge);
  const tone = message ? 'broken' : from === selected ? 'outgoing' : to === selected ? 'incoming' : 'plain';
  const [start, end] = [side(frames.get(from), frames.get(to)), side(frames.get(to), frames.get(from))];
  const d = curveThrough(start, waypoints(start, route?.points.slice(1, -1) ?? [], end), end);
  const lines = message?.map((line) => [line, ''] as const);
  return svg(
    'g',
    { class: `edge ${tone}` },
    svg('path', { d, 'marker-end': `url(#head-${tone})` }),
    ...(route && lines ? [framed(route.label, 'message', lines)] : []),
  );
}

/** The middle of the side of a box that faces another. */
function side(frame: Frame | undefined, other: Frame | undefined): Point {
  if (!frame || !other) return { x: 0, y: 0 };
  return { x: frame.x + ((other.x < frame.x ? -1 : 1) * frame.width) / 2, y: frame.y };
}

/** The layout's bends, without those so close to an end that they would only put a kink in the curve. */
function waypoints(start: Point, bends: readonly Point[], end: Point): Point[] {
  return bends.filter(({ x }) => Math.min(Math.abs(x - start.x), Math.abs(x - end.x)) > MIN_BEND_DISTANCE);
}

/** Leaves and meets each point horizontally. */
function curveThrough(start: Point, between: readonly Point[], end: Point): string {
  const points = [start, ...between, end];
  const segments = points.slice(1).map(({ x, y }, index) => {
    const previous = points[index] ?? start;
    const middle = (previous.x + x) / 2;
    return `C${middle} ${previous.y} ${middle} ${y} ${x} ${y}`;
  });
  return `M${start.x} ${start.y}${segments.join('')}`;
}
