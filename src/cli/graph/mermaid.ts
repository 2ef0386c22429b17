import { oneLine } from '../terminal';
import type { Arrow, Box, Sketch } from './sketch';
import { wrap } from './wrap';

const LINKS = { import: '==>', verified: '-->', conditional: '-.->', unverified: '-.->', broken: '-->' };
const CLASSES = [
  'classDef library fill:#f3f4f6,stroke:#9ca3af,color:#4b5563',
  'classDef missing fill:#fef2f2,stroke:red,color:#b91c1c,stroke-dasharray:4',
  'classDef unknown fill:#fffbeb,stroke:#b45309,color:#b45309,stroke-dasharray:4',
];

export function toMermaid({ boxes, arrows }: Sketch): string {
  const broken = arrows.flatMap(({ look }, index) => (look === 'broken' ? index : []));
  const body = [
    ...boxes.flatMap(showBox),
    ...arrows.map(showArrow),
    ...(broken.length > 0 ? [`linkStyle ${broken.join(',')} stroke:red,stroke-width:2px,color:#b91c1c`] : []),
    ...CLASSES,
  ];
  return `flowchart LR\n${body.map((line) => `  ${line}\n`).join('')}`;
}

function showBox({ id, label, look, children }: Box): string[] {
  const box = `${id}["${escape(label)}"]`;
  if (children.length === 0) return [look === 'own' ? box : `${box}:::${look}`];
  return [`subgraph ${box}`, ...children.flatMap(showBox).map((line) => `  ${line}`), 'end'];
}

function showArrow({ from, to, look, label }: Arrow): string {
  return `${from} ${LINKS[look]}${label ? `|"${wrap(label).map(escape).join('<br>')}"|` : ''} ${to}`;
}

/** Mermaid reads HTML, Markdown, icons and directives inside a label, so all but plain characters become entities. */
function escape(text: string): string {
  return oneLine(text).replace(
    /[^\p{L}\p{N} .,'()/_-]|(?<![\p{L}\p{N}])_/gu,
    (sign) => `#${sign.codePointAt(0) ?? 0};`,
  );
}
