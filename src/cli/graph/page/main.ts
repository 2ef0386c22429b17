// The script of the page that `di-verify graph --format html` writes. It runs in the browser.
import type { Diagram } from '../../../report/diagram';
import { byId, html } from './dom';
import { layOut } from './layout';
import { drawPanel } from './panel';
import { drawPicture } from './picture';
import { sceneOf, type View } from './scene';
import { Viewport } from './viewport';

/** An application with no more providers than this starts with its modules open. */
const FEW_PROVIDERS = 25;
const ZOOM_STEP = 1.25;

const diagrams = JSON.parse(byId('data', HTMLScriptElement).text) as [Diagram, ...Diagram[]];
const rootChoice = byId('root', HTMLSelectElement);
const search = byId('search', HTMLInputElement);
const libraries = byId('libraries', HTMLInputElement);
const allImports = byId('all-imports', HTMLInputElement);
const viewport = new Viewport(byId('canvas', HTMLElement));
let view = viewOf(diagrams[0]);

function viewOf(diagram: Diagram): View {
  const startsOpen = diagram.providers.length <= FEW_PROVIDERS || diagram.modules.length === 1;
  return { diagram, open: new Set(startsOpen ? diagram.modules.keys() : []), selected: undefined, ...controls() };
}

function controls(): Pick<View, 'query' | 'withLibraries' | 'withAllImports'> {
  return { query: search.value.trim(), withLibraries: libraries.checked, withAllImports: allImports.checked };
}

function draw(): void {
  Object.assign(view, controls());
  const scene = sceneOf(view);
  const layout = layOut(scene);
  viewport.show(drawPicture(scene, layout, view, toggle), layout);
  byId('panel', HTMLElement).replaceChildren(...drawPanel(view, goTo));
}

/** A click opens and selects a module. A click on the selected one closes it. */
function toggle(id: number): void {
  const closes = view.selected === id;
  view.open[closes ? 'delete' : 'add'](id);
  view.selected = closes ? undefined : id;
  viewport.keeping(`box-${id}`, draw);
}

function goTo(id: number): void {
  view.open.add(id);
  view.selected = id;
  draw();
  viewport.centre('.selected');
}

function deselect(): void {
  view.selected = undefined;
  draw();
}

function start(diagram: Diagram): void {
  view = viewOf(diagram);
  const modules = diagram.modules.filter(({ isOwn }) => isOwn).length;
  const broken = diagram.injections.filter(({ state }) => state === 'broken').length;
  document.title = `Wiring of ${diagram.name}`;
  byId('summary', HTMLElement).textContent = `Modules: ${modules}. Broken injections: ${broken}.`;
  draw();
  viewport.fitReadably();
  viewport.centre(broken > 0 ? '.message' : '.box');
}

function on(id: string, event: string, listener: () => void): void {
  byId(id, HTMLElement).addEventListener(event, listener);
}

rootChoice.append(
  ...diagrams.map(({ name, position }) =>
    html('option', {}, position ? `${name} (${position.file}:${position.line})` : name),
  ),
);
rootChoice.hidden = diagrams.length === 1;
on('root', 'change', () => {
  start(diagrams[rootChoice.selectedIndex] ?? diagrams[0]);
});
on('search', 'input', () => {
  deselect();
  viewport.centre('.match');
});
on('libraries', 'change', draw);
on('all-imports', 'change', draw);
on('zoom-in', 'click', viewport.zoom.bind(viewport, ZOOM_STEP));
on('zoom-out', 'click', viewport.zoom.bind(viewport, 1 / ZOOM_STEP));
on('fit', 'click', viewport.fit.bind(viewport));
document.addEventListener('keydown', ({ key }) => {
  if (key === 'Escape') deselect();
});
start(diagrams[0]);
