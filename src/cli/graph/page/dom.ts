type Attributes = Readonly<Record<string, string | number>>;
type Child = Node | string;

/** A string child becomes a text node, so no name is ever read as markup. */
export function fill<E extends Element>(element: E, attributes: Attributes, children: readonly Child[] = []): E {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

export function html(tag: string, attributes: Attributes = {}, ...children: Child[]): HTMLElement {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export function byId<E extends HTMLElement>(id: string, type: new () => E): E {
  const element = document.getElementById(id);
  if (element instanceof type) return element;
  throw new Error(`The page has no #${id}.`);
}

const ruler = document.createElement('canvas').getContext('2d');

/** The width of the longest line, in the picture's font. */
export function widthOf(lines: readonly string[], weight = 'normal'): number {
  if (ruler) ruler.font = `${weight} 13px system-ui, sans-serif`;
  return Math.ceil(Math.max(0, ...lines.map((line) => ruler?.measureText(line).width ?? line.length * 8)));
}
