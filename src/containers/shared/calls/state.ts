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

/** Follows a name. A declaration looks like a write, and would have its code traced for nothing. */
const NO_DECLARATION = String.raw`(?<!\b(?:const|let|static) [\w$#]+)`;
const PATH = String.raw`(?:[?!]?\.[\w$#]+|\[[^\]\n]*\])*`;
const WRITE = String.raw`\s*(?:[-+*|&?]{0,2}=(?![=>])|\+\+|--)|[?!]?\.${anyWordOf([...ADDERS, ...REMOVERS])}\(`;

/** Gives a test of whether some code writes to a variable outside itself, or calls a function that does. */
export const changeTestOf = perNode((project: Project): ((code: ts.Node) => boolean) => {
  const homes = filesOutsideTests(project)
    .map((file) => homeAt(project, file))
    .filter((home) => home !== undefined);
  const instances = homes.flatMap((home) => home.instances);
  const holder = anyWordOf(instances.map(({ name }) => name));
  const writer = anyWordOf(instances.flatMap(({ writers }) => writers));
  const type = anyWordOf(homes.flatMap(({ writingClasses }) => writingClasses));
  const change = changeOf(
    homes.flatMap(({ variables }) => variables),
    homes.flatMap(({ setters }) => setters),
  );
  const pattern = new RegExp(String.raw`${change.source}|${holder}[?!]?\.${writer}|new ${type}`);
  const inReach = reachTestOf(project, new Set(homes.map(({ file }) => file)));
  // An edit that adds such a change has to lead to a new analysis.
  project.reads.patterns.add(pattern);
  const inFunction = perNode(({ body }: FunctionNode) =>
    changeOf(body && ts.isBlock(body) ? variablesIn(body.statements) : []),
  );
  return perNode((code) => {
    const outer = inReach(code.getSourceFile()) ? [pattern] : [];
    return [...outer, ...functionsAround(code).map(inFunction)].some((each) => each.test(code.getText()));
  });
});

/** A file that has variables which may change, with the names through which other code changes them. */
interface Home {
  readonly file: ts.SourceFile;
  readonly variables: readonly string[];
  readonly instances: readonly Instance[];
  /** Functions, and objects with functions. */
  readonly setters: readonly string[];
  readonly writingClasses: readonly string[];
}

function homeAt(project: Project, file: ts.SourceFile): Home | undefined {
  const { statements } = file;
  const instances = statements.filter(ts.isVariableStatement).flatMap((each) => instancesOf(project, each));
  const variables = variablesIn(statements).concat(instances.map(({ name }) => name));
  if (variables.length === 0) return undefined;
  const change = changeOf(variables);
  const setters = statements
    .flatMap(declarationsIn)
    .flatMap(({ name, end }) =>
      name && ts.isIdentifier(name) && change.test(file.text.slice(name.end, end)) ? name.text : [],
    );
  const changes = (member: ts.ClassElement): boolean => !isStatic(member) && change.test(member.getText());
  const writingClasses = statements
    .filter(ts.isClassDeclaration)
    .flatMap(({ name, members }) => (name && members.some(changes) ? name.text : []));
  return { file, variables, instances, setters, writingClasses };
}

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
    String.raw`${variable}${NO_DECLARATION}${PATH}(?:${WRITE})|(?:\+\+|--|delete |Object\.assign\()${variable}|${anyWordOf(setters)}${PATH}\(`,
  );
}

/** A variable that holds an instance of one of the project's classes, and the methods that change that instance. */
interface Instance {
  readonly name: string;
  readonly writers: readonly string[];
}

function instancesOf(project: Project, statement: ts.VariableStatement): Instance[] {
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

function declarationsIn(statement: ts.Statement): readonly ts.NamedDeclaration[] {
  if (ts.isVariableStatement(statement)) return statement.declarationList.declarations;
  if (ts.isClassDeclaration(statement)) return statement.members.filter(isStatic);
  return ts.isFunctionDeclaration(statement) ? [statement] : [];
}

function isStatic(member: ts.ClassElement): boolean {
  return hasModifier(member, K.StaticKeyword);
}

/** The names of the variables and static fields that can be assigned to, or hold something to fill. */
function variablesIn(statements: readonly ts.Statement[]): string[] {
  const names: ts.MemberName[] = [];
  for (const statement of statements) {
    if (ts.isClassDeclaration(statement)) names.push(...staticVariablesOf(statement));
    if (!ts.isVariableStatement(statement)) continue;
    const { flags, declarations } = statement.declarationList;
    for (const each of declarations)
      if (!(flags & ts.NodeFlags.Const) || isFillable(each)) names.push(...boundNames(each.name));
  }
  return names.map(({ text }) => text);
}

function staticVariablesOf({ members }: ts.ClassDeclaration): ts.MemberName[] {
  const statics = members.filter(isStatic);
  const fields = statics
    .filter(ts.isPropertyDeclaration)
    .filter((field) => !hasModifier(field, K.ReadonlyKeyword) || isFillable(field));
  if (fields.length === 0) return [];
  // A getter may hand out what a field holds, as a singleton's does.
  return [...fields, ...statics.filter(ts.isGetAccessor)].map(({ name }) => name).filter(ts.isMemberName);
}

function isFillable({ initializer }: ts.VariableDeclaration | ts.PropertyDeclaration): boolean {
  const value = initializer && unwrap(initializer);
  const isCollection =
    value && (ts.isObjectLiteralExpression(value) || ts.isArrayLiteralExpression(value) || ts.isNewExpression(value));
  return isCollection === true && BLANK.test(value.getText());
}
