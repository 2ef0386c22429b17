// The pieces of wiring that can be taken out of a project.
import ts from 'typescript';
import type { Analysis } from '../../src/analysis/analyse';

export interface Removal {
  /** `providers`, `exports` or `imports` for a list's entry; `call` for a registering call. */
  readonly kind: string;
  readonly file: ts.SourceFile;
  readonly start: number;
  readonly end: number;
}

const LISTS = new Set(['providers', 'viewProviders', 'exports', 'imports']);

export function findRemovals({ project, roots }: Analysis): Removal[] {
  const applications = roots.filter(({ kind }) => kind === 'application');
  const places = applications.flatMap(({ registrations }) =>
    registrations.flatMap(({ isOwn, place }) => (isOwn && place ? place : [])),
  );
  const entries = project.files.filter((file) => !project.isTest(file)).flatMap(listEntries);
  const calls = [...new Set(places)].flatMap((place) => (ts.isCallExpression(place) ? (callRemoval(place) ?? []) : []));
  return [...entries, ...calls].sort((a, b) => a.file.fileName.localeCompare(b.file.fileName) || a.start - b.start);
}

function listEntries(file: ts.SourceFile): Removal[] {
  const removals: Removal[] = [];
  const visit = (node: ts.Node): void => {
    if (
      ts.isPropertyAssignment(node) &&
      LISTS.has(node.name.getText()) &&
      ts.isArrayLiteralExpression(node.initializer)
    ) {
      const { elements } = node.initializer;
      elements.forEach((element, index) => {
        removals.push({
          kind: node.name.getText(),
          file,
          start: element.getStart(),
          end: elements[index + 1]?.pos ?? elements.end,
        });
      });
    }
    ts.forEachChild(node, visit);
  };
  visit(file);
  return removals;
}

/** A link of a chain such as `c.register(a).register(b)`, or else the whole statement, as of `bind(a).to(B)`. */
function callRemoval(call: ts.CallExpression): Removal | undefined {
  const file = call.getSourceFile();
  const { expression: callee, parent } = call;
  const isLinked =
    ts.isPropertyAccessExpression(callee) &&
    (ts.isCallExpression(callee.expression) ||
      (ts.isPropertyAccessExpression(parent) && /^(register|add)/.test(parent.name.text)));
  if (isLinked) return { kind: 'call', file, start: callee.expression.end, end: call.end };
  let chain: ts.Node = call;
  while (
    ts.isPropertyAccessExpression(chain.parent) ||
    (ts.isCallExpression(chain.parent) && chain.parent.expression === chain)
  )
    chain = chain.parent;
  return ts.isExpressionStatement(chain.parent)
    ? { kind: 'call', file, start: chain.getStart(), end: chain.end }
    : undefined;
}

/** The file's text without a removal. Every other character keeps its position, so findings can be compared. */
export function textWithout({ file: { text }, start, end }: Removal): string {
  return text.slice(0, start) + text.slice(start, end).replace(/[^\r\n]/g, ' ') + text.slice(end);
}
