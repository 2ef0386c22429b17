import ts from 'typescript';
import { expect, test } from 'vitest';
import { parser } from '../../src/report/lazy/parser';
import { programFactory } from '../../src/report/programs';
import { findTsconfigs } from '../../src/report/tsconfigs';
import { loadCases } from '../support/cases';
import { createProgram } from '../support/program';
import { COMPILER_OPTIONS, createProject } from '../support/project';
import { commandFindings } from './command-findings';

const byContainer = new Map(
  loadCases()
    .filter(({ stacks, markers }) => stacks.includes('current') && markers.length > 0)
    .map((testCase) => [testCase.id.split('/').slice(0, -1).join('/'), testCase]),
);

// The last broken case of each folder, and those in which a described container is a library's.
test.for([...byContainer.values(), ...loadCases(['custom/library-'])])(
  'declarations that are parsed on demand change nothing in $id',
  ({ files, settings }) => {
    const project = createProject(files);
    const [lazy] = findTsconfigs(project.dir, '.').map(programFactory());
    const expected = commandFindings(createProgram(project), project.dir, settings);
    expect(lazy && commandFindings(lazy, project.dir, settings)).toEqual(expected);
  },
);

const ODD_LAYOUTS = {
  'one-line': 'export declare const a: 1; export declare const b: 2;\n',
  variables: 'export declare const a: 1, b: 2;\nexport declare const c: {\n    x: 1;\n}, d: {\n    y: 2;\n};\n',
  implicit: 'declare class A {}\nexport interface B {}\n',
  explicit: 'declare class A {}\nexport interface B extends A {}\nexport {};\n',
  merged: 'export declare class A {}\nexport declare namespace A {\n    const x: 1;\n}\nexport declare const __b: 1;\n',
  unindented: 'export declare namespace A {\nconst x: 1;\ninterface B {}\n}\n',
  'no-semicolons': 'export type A = 1\nexport type B =\n| 2\n| 3\n',
  globals: "declare var oddA: 1, oddB: 2;\ninterface Array<T> {\n    odd: T;\n}\ndeclare module 'odd-*' {}\n",
  ambient:
    "declare module 'oddest' {\n    import { A } from 'odd/merged';\n    global {\n        var oddC: A;\n    }\n}\n",
  'crlf-reference': '/// <reference path="./first.d.ts" />\r\nexport {};\r\n',
  'indented-reference': '  /// <reference path="./second.d.ts" />\nexport {};\n',
  'last-reference': '/// <reference path="./third.d.ts" />',
  'idle-reference': '/*\n/// <reference path="./idle.d.ts" />\n*/\nexport {};\n/// <reference path="./idle.d.ts" />\n',
  'after-comment': 'export interface A {\n}\n/** @internal */ export interface B {\n}\n',
  'after-brace': 'export interface A {\n} export interface B {\n}\n',
  'indented-module': ' export interface Indented {}\n',
  'tight-module': 'declare class Tight {}\nexport{Tight};\n',
  'exporting-namespace': 'declare namespace Spaced {\nexport class A {}\n}\ndeclare class Beside {}\n',
  alias: 'declare namespace Aliased {\n    class A {}\n}\nimport Short = Aliased.A;\ndeclare class Near {}\n',
  'quoted-from': "export type A = ['from', import('./fourth').A];\n",
  'mixed-quotes': `export type A = ['from', "x"];\nexport * from './fifth';\n`,
  template: 'export type Text = `a\n/* b`;\nexport type After = 1;\n/* c */\n',
};

/** These enter the program only through one of the above, if at all. */
const REFERRED_TO = {
  first: 'declare class First {}\n',
  second: 'declare class Second {}\n',
  third: 'declare class Third {}\n',
  idle: 'declare class Idle {}\n',
  fourth: 'export interface A {}\n',
  fifth: 'export interface B {}\n',
};

/** Every global and every export, with what it is made of. */
function symbolsOf(program: ts.Program) {
  const checker = program.getTypeChecker();
  const [main] = program.getRootFileNames().flatMap((name) => program.getSourceFile(name) ?? []);
  const modules = [
    ...program.getSourceFiles().flatMap((file) => checker.getSymbolAtLocation(file) ?? []),
    ...checker.getAmbientModules(),
  ];
  const globals = main ? checker.getSymbolsInScope(main, ts.SymbolFlags.Value | ts.SymbolFlags.Type) : [];
  return [...globals, ...modules.flatMap((each) => checker.getExportsOfModule(each))]
    .filter(({ name }) => !/^":imports"$|^T\d+$/.test(name))
    .map((symbol) => {
      const {
        flags,
        declarations = [],
        members,
      } = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      return [
        symbol.name,
        flags,
        members?.size,
        ...declarations.map((each) => each.getSourceFile().fileName).sort(),
      ].join(' ');
    })
    .sort();
}

test('every global and every export is the same when it is parsed on demand', () => {
  const imports = [
    '@nestjs/core',
    'inversify',
    '@loopback/core',
    ...Object.keys(ODD_LAYOUTS).map((name) => `odd/${name}`),
  ];
  const project = createProject({
    ...Object.fromEntries(
      Object.entries({ ...ODD_LAYOUTS, ...REFERRED_TO }).map(([name, text]) => [`node_modules/odd/${name}.d.ts`, text]),
    ),
    'tsconfig.json': JSON.stringify({
      compilerOptions: { ...COMPILER_OPTIONS, lib: ['es2022', 'dom'], types: ['node'] },
    }),
    'main.ts': imports.map((name) => `import '${name}';`).join('\n'),
  });
  const [lazy] = findTsconfigs(project.dir, '.').map(programFactory());
  const expected = symbolsOf(createProgram(project));
  expect(expected.filter((line) => line.startsWith('odd'))).toHaveLength(3);
  // With nothing put off, the two programs would agree whatever the outlines did.
  expect(lazy?.getSourceFile(`${project.dir}/node_modules/odd/explicit.d.ts`)?.text).toBe('export {};');
  expect(lazy && symbolsOf(lazy)).toEqual(expected);
});

test('what is parsed later has the resolutions that compilers before 5.3 keep on a file', () => {
  const parse = parser('/node_modules/odd/index.d.ts', ts.ScriptTarget.Latest, {});
  const outline = Object.assign(parse("import './a';"), { resolvedModules: new Map() });
  expect(Reflect.get(parse("export * from './a';", outline), 'resolvedModules')).toBe(outline.resolvedModules);
});

test('a library that imports a name which does not exist does not stop the checker', () => {
  const project = createProject({
    'node_modules/odd/index.d.ts': "import { Absent } from './other';\nexport type Odd = Absent;\n",
    'node_modules/odd/other.d.ts': 'export interface Present {}\nexport {};\n',
    'main.ts': "import type { Odd } from 'odd';\nexport type Mine = Odd;\n",
  });
  const flagsIn = (program: ts.Program) => {
    const mine = program.getSourceFile(program.getRootFileNames()[0] ?? '')?.statements[1];
    return mine && program.getTypeChecker().getTypeAtLocation(mine).flags;
  };
  expect(findTsconfigs(project.dir, '.').map(programFactory()).map(flagsIn)).toEqual([ts.TypeFlags.Any]);
});
