// Which code may change the project's variables, told from its text: going through all services' syntax would take too long.
import ts from 'typescript';
import { ADDERS, REMOVERS } from '../../../evaluator';
import { perNode } from '../../../project/collections';
import { declarationsOfType } from '../../../project/declarations';
import { lineageOf } from '../../../project/lineage';
import type { Project } from '../../../project/project';
import { noteRead } from '../../../project/reads';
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
    const instances = file.statements.flatMap((statement) => instancesOf(project, statement));
    const variables = [...file.statements.flatMap(variablesOf), ...instances.map(({ name }) => name)];
    return variables.length > 0 ? { file, variables, instances } : [];
  });
  const instances = files.flatMap((each) => each.instances);
  const holder = anyWordOf(instances.map(({ name }) => name));
  const writer = anyWordOf(instances.flatMap(({ writers }) => writers));
  const type = anyWordOf(files.flatMap(({ file, variables }) => writingClassesOf(variables, file)));
  const change = changeOf(
    files.flatMap(({ variables }) => variables),
    files.flatMap(({ file, variables }) => settersOf(variables, file.statements)),
  );
  const pattern = new RegExp(String.raw`${change.source}|${holder}[?!]?\.${writer}|new ${type}`);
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

/** A variable that holds an instance of one of the project's classes, and the methods that change that instance. */
interface Instance {
  readonly name: string;
  readonly writers: readonly string[];
}

function instancesOf(project: Project, statement: ts.Statement): Instance[] {
  if (!ts.isVariableStatement(statement)) return [];
  return statement.declarationList.declarations.flatMap(({ name, initializer }) => {
    const value = initializer && unwrap(initializer);
    if (!value || !ts.isNewExpression(value) || !ts.isIdentifier(name)) return [];
    const classes = declarationsOfType(project, value.expression)
      .filter((each) => project.owns(each))
      .filter(ts.isClassLike)
      .flatMap((each) => lineageOf(project, each).filter(ts.isClassLike));
    return classes.length > 0
      ? { name: name.text, writers: writersAmong(classes.flatMap((each) => [...noteRead(each).members])) }
      : [];
  });
}

/** The names of the members that write to `this`, or call one that does. */
function writersAmong(members: readonly ts.ClassElement[]): string[] {
  const found: string[] = [];
  for (let change = changeOf(['this']); ; change = changeOf([], found)) {
    const more = members.flatMap((member) => {
      const name = member.name?.getText();
      return name !== undefined && !found.includes(name) && change.test(member.getText()) ? name : [];
    });
    if (more.length === 0) return found;
    found.push(...more);
  }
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

/** The classes whose instances change one of their file's variables. */
function writingClassesOf(variables: readonly string[], { statements }: ts.SourceFile): string[] {
  const change = changeOf(variables);
  const changes = (member: ts.ClassElement): boolean =>
    !hasModifier(member, K.StaticKeyword) && change.test(member.getText());
  return statements
    .filter(ts.isClassDeclaration)
    .flatMap(({ name, members }) => (name && members.some(changes) ? name.text : []));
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
    const statics = statement.members.filter((member) => hasModifier(member, K.StaticKeyword));
    const fields = statics
      .filter(ts.isPropertyDeclaration)
      .filter((field) => !hasModifier(field, K.ReadonlyKeyword) || isFillable(field));
    // A getter may hand out what a field holds, as a singleton's does.
    return [...fields, ...(fields.length > 0 ? statics.filter(ts.isGetAccessor) : [])]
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
