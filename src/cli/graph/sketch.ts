// Boxes and arrows, which Mermaid and DOT then spell in their own ways. Ids are made up, never taken from the source.
import { cached } from '../../project/collections';
import type { Diagram, DiagramInjection } from '../../report/diagram';
import type { GraphCommand } from '../arguments';

export interface Box {
  readonly id: string;
  readonly label: string;
  readonly look: 'own' | 'library' | 'missing' | 'unknown';
  /** A box with children is drawn around them. */
  readonly children: readonly Box[];
}

export interface Arrow {
  readonly from: string;
  readonly to: string;
  readonly look: 'import' | DiagramInjection['state'];
  readonly label?: string | undefined;
}

export interface Sketch {
  readonly boxes: readonly Box[];
  readonly arrows: readonly Arrow[];
}

/** Beyond this many providers, a picture that cannot fold its modules is too crowded to read. */
const MAX_PROVIDERS = 80;

export function sketch(diagrams: readonly Diagram[], detail: GraphCommand['detail']): Sketch {
  const providers = diagrams.flatMap((diagram) => diagram.providers).length;
  const hasImports = diagrams.some(({ modules }) => modules.some(({ imports }) => imports.length > 0));
  const withProviders = detail ? detail === 'providers' : providers <= MAX_PROVIDERS || !hasImports;
  const parts = diagrams.map((diagram, index) => {
    const { boxes, arrows } = sketchOne(diagram, `r${index}`, withProviders);
    const frame: Box = { id: `r${index}`, label: diagram.name, look: 'own', children: boxes };
    return { boxes: diagrams.length > 1 ? [frame] : boxes, arrows };
  });
  const arrows = parts.flatMap((part) => part.arrows);
  return {
    boxes: parts.flatMap((part) => part.boxes),
    arrows: [...new Map(arrows.map((arrow) => [JSON.stringify(arrow), arrow])).values()],
  };
}

function sketchOne({ modules, providers, injections }: Diagram, root: string, withProviders: boolean): Sketch {
  const moduleId = (index: number): string => `${root}m${index}`;
  const providerId = (index: number): string =>
    withProviders ? `${root}p${index}` : moduleId(providers[index]?.module ?? 0);
  const boxes = modules.map(({ name, isOwn }, index): Box => {
    const look = isOwn ? 'own' : 'library';
    const children = providers.flatMap((provider, at): Box[] =>
      withProviders && provider.module === index
        ? [{ id: providerId(at), label: provider.name, look, children: [] }]
        : [],
    );
    return { id: moduleId(index), label: name, look, children };
  });
  const arrows = modules.flatMap(({ imports }, index) =>
    imports.map((imported): Arrow => ({ from: moduleId(index), to: moduleId(imported), look: 'import' })),
  );
  const absent = new Map<string, Box>();
  const absentId = ({ token, state }: DiagramInjection): string => {
    const look = state === 'broken' ? 'missing' : 'unknown';
    return cached(absent, look + token, (): Box => ({ id: `${root}x${absent.size}`, label: token, look, children: [] }))
      .id;
  };
  for (const injection of injections) {
    const { owner, module, targets, state, message } = injection;
    if (!withProviders && state !== 'broken') continue;
    const from = owner === undefined ? moduleId(module) : providerId(owner);
    const ends = targets.length > 0 || state === 'verified' ? targets.map(providerId) : [absentId(injection)];
    for (const to of ends) arrows.push({ from, to, look: state, label: state === 'broken' ? message : undefined });
  }
  return { boxes: [...boxes, ...absent.values()], arrows };
}
