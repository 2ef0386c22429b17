// Which code may change the project's variables, told from its text: going through all services' syntax would take too long.
import ts from 'typescript';
import { ADDERS, REMOVERS } from '../../../evaluator';
import { perNode } from '../../../project/collections';
import type { Project } from '../../../project/project';
import {
  anyWordOf,
  boundNames,
  type FunctionNode,
  functionsAround,
  hasModifier,
  K,
  unwrap,
} from '../../../project/syntax';
import { filesOutsideTests } from '../files';
import { reExportedBy } from './re-exports';

/** What a flag, a counter or a list starts as. A table of tokens or of classes has none of these. */
const BLANK = /\b(true|false|null|undefined|0)\b|\[\s*\]|\{\s*\}|''|""|new (Map|Set)\b/;

const PATH = String.raw`(?:[?!]?\.[\w$#]+|\[[^\]\n]*\])*`;
const WRITE = String.raw`\s*(?:[-+*|&?]{0,2}=(?![=>])|\+\+|--)|[?!]?\.${anyWordOf([...ADDERS, ...REMOVERS])}\(`;

/** Gives a test of whether some code writes to a variable outside itself, or calls a function that does. */
export const changeTestOf = perNode((project: Project): ((code: ts.Node) => boolean) => {
  const files = filesOutsideTests(project).flatMap((file) => {
    const variables = file.statements.flatMap(variablesOf);
    return variables.length > 0 ? { file, variables } : [];
  });
  const pattern = changeOf(
    files.flatMap(({ variables }) => variables),
    files.flatMap(({ file, variables }) => settersOf(variables, file.statements)),
  );
  const inReach = reachTestOf(project, new Set(files.map(({ file }) => file)));
  // An edit that adds such a change has to lead to a new analysis.
  project.reads.patterns.add(pattern);
  const inFunction = perNode(({ body }: FunctionNode) =>
    changeOf(body && ts.isBlock(body) ? body.statements.flatMap(variablesOf) : []),
  );
  return perNode((code) => {
    const outer = inReach(code.getSourceFile()) ? [pattern] : [];
    return [...outer, ...functionsAround(code).map(inFunction)].some((each) => each.test(code.getText()));
  });
});

/** Gives a test of whether a file is one of some, or imports from them. Searching the text of all others is slow. */
function reachTestOf(project: Project, homes: ReadonlySet<ts.SourceFile>): (file: ts.SourceFile) => boolean {
  const { imports } = project;
  const offering = new Set(homes);
  const passedOnBy = perNode((file: ts.SourceFile) => new Set(reExportedBy(project, file)));
  for (const file of offering)
    for (const importer of imports.importersOf(file)) if (passedOnBy(importer).has(file)) offering.add(importer);
  return (file) => homes.has(file) || imports.importsOf(file).some((each) => offering.has(each));
}

/** Matches a write to one of some variables or to something in it, and a call of one of some functions. */
function changeOf(variables: readonly string[], setters: readonly string[] = []): RegExp {
  const variable = anyWordOf(variables);
  return new RegExp(
    String.raw`${variable}${PATH}(?:${WRITE})|(?:\+\+|--|delete |Object\.assign\()${variable}|${anyWordOf(setters)}${PATH}\(`,
  );
}

/** The functions, and the objects with functions, that change one of their file's variables. */
function settersOf(variables: readonly string[], statements: readonly ts.Statement[]): string[] {
  const change = changeOf(variables);
  return statements
    .flatMap(declarationsIn)
    .flatMap(({ name, end }) =>
      name && ts.isIdentifier(name) && change.test(name.getSourceFile().text.slice(name.end, end)) ? name.text : [],
    );
}

function declarationsIn(statement: ts.Statement): readonly ts.NamedDeclaration[] {
  if (ts.isVariableStatement(statement)) return statement.declarationList.declarations;
  if (ts.isClassDeclaration(statement))
    return statement.members.filter((member) => hasModifier(member, K.StaticKeyword));
  return ts.isFunctionDeclaration(statement) ? [statement] : [];
}

/** The names of a statement's variables and static fields that can be assigned to, or hold something to fill. */
function variablesOf(statement: ts.Statement): string[] {
  if (ts.isClassDeclaration(statement)) {
    return statement.members
      .filter(ts.isPropertyDeclaration)
      .filter(
        (field) => hasModifier(field, K.StaticKeyword) && (!hasModifier(field, K.ReadonlyKeyword) || isFillable(field)),
      )
      .map(({ name }) => name)
      .filter(ts.isMemberName)
      .map(({ text }) => text);
  }
  if (!ts.isVariableStatement(statement)) return [];
  const { flags, declarations } = statement.declarationList;
  return declarations
    .filter((each) => !(flags & ts.NodeFlags.Const) || isFillable(each))
    .flatMap(({ name }) => boundNames(name))
    .map(({ text }) => text);
}

function isFillable({ initializer }: ts.VariableDeclaration | ts.PropertyDeclaration): boolean {
  const value = initializer && unwrap(initializer);
  const isCollection =
    value && (ts.isObjectLiteralExpression(value) || ts.isArrayLiteralExpression(value) || ts.isNewExpression(value));
  return isCollection === true && BLANK.test(value.getText());
}
