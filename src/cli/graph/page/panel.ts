import type { Diagram, DiagramInjection } from '../../../report/diagram';
import type { Position } from '../../../report/report';
import { html } from './dom';
import { matches, type View } from './scene';

/** Makes a button that leads to a module. */
type Link = (module: number, text?: string) => HTMLElement;

const MAX_RESULTS = 100;
const HELP =
  'Click a module to open it and see all of its imports (blue) and importers (green). ' +
  'An arrow is an import. One that a chain of others implies is left out until then.';

/** The search results, the selected module, or else what is wrong. */
export function drawPanel({ diagram, selected, query }: View, select: (module: number) => void): HTMLElement[] {
  const link: Link = (module, text) => {
    const button = html('button', { class: 'link' }, text ?? diagram.modules[module]?.name ?? '');
    button.addEventListener('click', () => {
      select(module);
    });
    return button;
  };
  if (selected !== undefined) return describeModule(diagram, selected, link);
  return query === '' ? overview(diagram, link) : searchResults(diagram, query, link);
}

function section(title: string, items: readonly HTMLElement[], name = ''): HTMLElement[] {
  if (items.length === 0) return [];
  return [html('h3', { class: name }, `${title} (${items.length})`), html('ul', {}, ...items)];
}

function item(...children: (Node | string)[]): HTMLElement {
  return html('li', {}, ...children);
}

function where(position: Position | undefined): HTMLElement {
  return html('div', { class: 'where' }, position ? `${position.file}:${position.line}` : '');
}

function overview({ name, position, modules, injections }: Diagram, link: Link): HTMLElement[] {
  const having = (wanted: DiagramInjection['state']): HTMLElement[] =>
    injections
      .filter(({ state }) => state === wanted)
      .map((each) => item(link(each.module, each.consumer), ` needs ${each.token}`, ...note(each)));
  const own = modules.flatMap((module, index) => (module.isOwn ? { name: module.name, index } : []));
  const listed = own.sort((a, b) => a.name.localeCompare(b.name)).map(({ index }) => item(link(index)));
  return [
    html('h2', {}, name),
    where(position),
    ...section('Broken', having('broken'), 'broken'),
    ...section('Conditional', having('conditional')),
    ...section('Unverified', having('unverified')),
    html('p', { class: 'where' }, HELP),
    ...section('Modules', listed),
  ];
}

function note({ state, message, position }: DiagramInjection): HTMLElement[] {
  return message === undefined ? [] : [html('div', { class: `note ${state}` }, message), where(position)];
}

function searchResults({ modules, providers }: Diagram, query: string, link: Link): HTMLElement[] {
  const results = [
    ...modules.flatMap(({ name }, index) => (matches(name, query) ? item(link(index)) : [])),
    ...providers.flatMap(({ name, module }) => (matches(name, query) ? item(`${name} in `, link(module)) : [])),
  ];
  if (results.length === 0) return [html('p', {}, 'No module or provider has that name.')];
  return [html('h3', {}, `Found (${results.length})`), html('ul', {}, ...results.slice(0, MAX_RESULTS))];
}

function describeModule({ modules, providers, injections }: Diagram, id: number, link: Link): HTMLElement[] {
  const module = modules[id];
  const need = (injection: DiagramInjection): HTMLElement => {
    const sources = new Set(injection.targets.map((target) => providers[target]?.module ?? id));
    const from = [...sources].filter((source) => source !== id).flatMap((source) => [' from ', link(source)]);
    return item(injection.token, ...from, ...note(injection));
  };
  const needsOf = (owner: number | undefined): HTMLElement[] =>
    injections.filter((each) => each.owner === owner && (owner !== undefined || each.module === id)).map(need);
  const provided = providers.flatMap(({ name, module: home }, index) =>
    home === id ? item(html('strong', {}, name), html('ul', {}, ...needsOf(index))) : [],
  );
  return [
    html('h2', {}, module?.name ?? ''),
    where(module?.position),
    ...section('Providers', provided),
    ...section('Lookups', needsOf(undefined)),
    ...section('Imports', module?.imports.map((imported) => item(link(imported))) ?? [], 'outgoing'),
    ...section(
      'Imported by',
      modules.flatMap(({ imports }, index) => (imports.includes(id) ? item(link(index)) : [])),
      'incoming',
    ),
  ];
}
