import { beforeAll, expect, test } from 'vitest';
import { toDot } from '../../src/cli/graph/dot';
import { toMermaid } from '../../src/cli/graph/mermaid';
import { sketch } from '../../src/cli/graph/sketch';
import { buildDiagrams } from '../../src/report/build-diagrams';
import type { Diagram } from '../../src/report/diagram';
import { openWorkspace } from '../../src/report/workspace';
import { ODD_NAMES, ODDLY_NAMED, SHOP } from '../report/applications';
import { createProject } from '../support/project';

let shop: Diagram[];
let odd: Diagram[];

beforeAll(() => {
  shop = buildDiagrams(openWorkspace(createProject(SHOP).dir));
  odd = buildDiagrams(openWorkspace(createProject(ODDLY_NAMED).dir));
});

function arrowsOf({ boxes, arrows }) {
  const labels = Object.fromEntries(boxes.flatMap((box) => [box, ...box.children]).map(({ id, label }) => [id, label]));
  return arrows.map(({ from, to, look }) => `${labels[from]} ${look} ${labels[to]}`);
}

test('draws providers, or modules alone, and keeps a broken edge in both', () => {
  expect(arrowsOf(sketch(shop, 'providers'))).toEqual([
    'AppModule import StockModule',
    'Orders broken Stock',
    'Orders verified Prices',
  ]);
  expect(arrowsOf(sketch(shop, 'modules'))).toEqual(['AppModule import StockModule', 'AppModule broken StockModule']);
});

test('a broken edge is red and carries its message', () => {
  const drawn = sketch(shop, 'modules');
  expect(toMermaid(drawn)).toMatch(/ ==> .*\n.* -->\|".*is not available.*"\| .*\n {2}linkStyle 1 stroke:red/);
  expect(toDot(drawn)).toMatch(/r0m0 -> r0m1 \[color=red, .*label="`Stock` is not available/);
});

test('in Mermaid, a name holds no sign that Mermaid reads', () => {
  const text = toMermaid(sketch(odd, 'providers'));
  const labels = [...text.matchAll(/"([^"\n]*)"/g)].map(([, label = '']) => label.replaceAll('<br>', ' '));
  expect(labels.join('').replace(/#\d+;/g, '')).toMatch(/^[\w .,'()/-]+$/);
  expect(text.replace(/"[^"\n]*"/g, '')).not.toMatch(/script|error|img|init|"/);
  const decoded = labels.map((label) => label.replace(/#(\d+);/g, (_, code) => String.fromCodePoint(Number(code))));
  expect(decoded).toContain(`'${ODD_NAMES[0] ?? ''}'`);
});

test('in DOT, a name stays within its quotes', () => {
  const text = toDot(sketch(odd, 'providers'));
  expect(text.replace(/"(\\.|[^"\\\n])*"/g, '')).not.toMatch(/script|error|img|init|"/);
  expect(text).toContain(`label="'</script>\\"]-->'"`);
  expect(text).toMatch(/\\\\N &amp;lt;/);
});
