// The compiler's exports are getters in a hash table, and its syntax kinds are in another. An analysis reads millions of
// them before V8 has optimised it, and is about a twentieth faster with each in a variable.
import ts from 'typescript';
import type { Edit } from '../../src/rules/suggestions/suggestion';

/** By the name that the bundle has for each table, the members that never change. */
const TABLES = new Map([
  ['typescript_default', /^(is[A-Z]|forEachChild$|findAncestor$)/],
  ['K', /^[A-Z]/],
]);

/** Turns `K.Block` into `K$Block`, which is declared right after `K`. */
export function hoistCompilerMembers(code: string): string {
  const source = ts.createSourceFile('bundle.js', code, ts.ScriptTarget.Latest);
  const splices = [...TABLES].flatMap(([table, members]) => splicesFor(source, table, members));
  let [result, from] = ['', 0];
  for (const { start, end, text } of splices.sort((a, b) => a.start - b.start)) {
    result += code.slice(from, start) + text;
    from = end;
  }
  return result + code.slice(from);
}

function splicesFor(source: ts.SourceFile, table: string, members: RegExp): Edit[] {
  const isTable = (node: ts.Node): boolean => ts.isIdentifier(node) && node.text === table;
  const declaration = source.statements
    .filter(ts.isVariableStatement)
    .find(({ declarationList }) =>
      declarationList.declarations.some(({ name, initializer }) => isTable(name) && initializer),
    );
  if (!declaration) throw new Error(`The bundle does not define ${table} as it loads.`);
  const used = new Set<string>();
  const splices: Edit[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isPropertyAccessExpression(node) && isTable(node.expression) && members.test(node.name.text)) {
      used.add(node.name.text);
      splices.push({ start: node.getStart(source), end: node.end, text: `${table}$${node.name.text}` });
    } else ts.forEachChild(node, visit);
  };
  visit(source);
  const text = [...used].map((name) => `\nvar ${table}$${name} = ${table}.${name};`).join('');
  return [...splices, { start: declaration.end, end: declaration.end, text }];
}
