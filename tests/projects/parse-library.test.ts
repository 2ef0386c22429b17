import ts from 'typescript';
import { expect, test } from 'vitest';
import { parseJavaScript, parseLibrary } from '../../src/project/parse-library';

const BODY = ['        const a = 1;', '        const b = `${a}`;', '        return b;'].join('\n');
const method = (name: string, body = BODY) => `    ${name}(x) {\n${body}\n    }`;
const type = (...members: string[]) => `class Shelf {\n${members.join('\n')}\n}\n`;

function nodesOf(source: ts.SourceFile): string[] {
  const nodes: string[] = [];
  const visit = (node: ts.Node): void => {
    nodes.push([ts.SyntaxKind[node.kind], node.pos, node.parent.pos, node.getText()].join());
    ts.forEachChild(node, visit);
  };
  ts.forEachChild(source, visit);
  return nodes;
}

function countPutOff({ statements }: ts.SourceFile): number {
  const members = statements.filter(ts.isClassDeclaration).flatMap(({ members }) => [...members]);
  return members.filter((each) => 'get' in (Object.getOwnPropertyDescriptor(each, 'body') ?? {})).length;
}

test.for<[string, string, number]>([
  ['methods', type(method('constructor'), method('take'), method('static async load', `${BODY}\n        await x;`)), 2],
  ['a template that holds a closing brace', type(method('take', `${BODY}\n        x(\`\n    }\n\`);`)), 0],
  ['a comment that holds a closing brace', type(method('take', `${BODY}\n        /*\n    }\n*/`)), 0],
  [
    'a method inside a template',
    `${type(method('take'))}const text = \`\n${method('take', BODY.replaceAll('`', ''))}\n\`;`,
    0,
  ],
  ['a method inside a comment', `/*\n${method('take')}\n*/`, 0],
  ['two methods that are indented as one', type(method('take', `${BODY}\n        } give() {`)), 0],
  ['a statement without a space', `function take(x) {\n${method('if')}\n}`, 0],
  ['a method of an object', `const shelf = {\n${method('take')}\n};`, 0],
  ['Windows line ends', type(method('take')).replaceAll('\n', '\r\n'), 0],
])('a library with %s has the tree of a whole parse', ([, text, putOff]) => {
  const source = parseLibrary('shelf.js', text);
  expect(countPutOff(source)).toBe(putOff);
  expect(nodesOf(source)).toEqual(nodesOf(parseJavaScript('shelf.js', text)));
});

test('the helpers for async functions and imports are left out', () => {
  const code = "import shelf from 'shelf'; export * from 'shelves'; export const take = async () => shelf;";
  const compilerOptions = { esModuleInterop: true, module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2015 };
  const source = parseLibrary('shelf.js', ts.transpileModule(code, { compilerOptions }).outputText);
  const emptied = source.statements
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => [...declarationList.declarations])
    .filter(({ initializer }) => initializer && ts.isNumericLiteral(initializer));
  expect(emptied.map(({ name }) => name.getText()).sort()).toEqual(['__awaiter', '__exportStar', '__importDefault']);
});

test("the decorators' helpers are left out, and what follows keeps its place", () => {
  const code = "declare const mark: any; class Shelf { take(@mark x: string) {} } export const last = 'last';";
  const compilerOptions = { experimentalDecorators: true, emitDecoratorMetadata: true, target: ts.ScriptTarget.ES2022 };
  const text = ts.transpileModule(code, { compilerOptions }).outputText;
  const [nodes, whole] = [parseLibrary, parseJavaScript].map((parse) => nodesOf(parse('shelf.js', text)));
  expect(whole?.filter((each) => each.startsWith('FunctionExpression'))).toHaveLength(4);
  expect(nodes?.filter((each) => each.startsWith('FunctionExpression'))).toEqual([]);
  expect(nodes?.slice(-20)).toEqual(whole?.slice(-20));
});
