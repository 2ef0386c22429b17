// A file's code without what cannot bear on any finding.
import ts from 'typescript';
import { factsOf } from '../project/file-facts';
import { declaredNames } from '../project/module-shape';
import { decoratorsOf, hasModifier, K } from '../project/syntax';

/** What an analysis has made use of. */
interface Uses {
  /** The methods whose bodies it read, by `nameOfMethod`. */
  readonly followed: ReadonlySet<string>;
  /** The names whose calls it looked for. */
  readonly watchedCalls: ReadonlySet<string>;
  /** Whether another file may use an export. */
  readonly isImported: (name: string) => boolean;
}

export function outlineOf(file: ts.SourceFile, { followed, watchedCalls, isImported }: Uses): string {
  const { calls, usedAsValue, lateImports } = factsOf(file);
  const watched = [...lateImports, ...[...calls].flatMap(([name, nodes]) => (watchedCalls.has(name) ? nodes : []))];
  const isWatched = (code: ts.Node): boolean => watched.some((node) => isWithin(code, node));
  const idleBodies = methodsOf(file)
    .filter((method) => !followed.has(nameOfMethod(method)) && hasFixedType(method) && !isWatched(method))
    .flatMap(({ body }) => body ?? []);
  const textOf = (statement: ts.Statement): string => {
    const cuts = idleBodies.filter((body) => isWithin(statement, body)).flatMap(({ pos, end }) => [pos, end]);
    const bounds = [statement.getStart(), ...cuts, statement.end];
    return bounds.map((bound, index) => (index % 2 === 0 ? file.text.slice(bound, bounds[index + 1]) : '')).join('');
  };

  const isShared = (statement: ts.Statement): boolean =>
    !ts.isExternalModule(file) ||
    hasModifier(statement, K.DefaultKeyword) ||
    (hasModifier(statement, K.ExportKeyword) && declaredNames(statement).some(isImported));
  const kept = new Set(file.statements.filter((each) => !onlyDeclares(each) || isWatched(each) || isShared(each)));
  const left = new Map(file.statements.filter((each) => !kept.has(each)).map((each) => [each, declaredNames(each)]));
  for (const statement of kept) {
    const text = textOf(statement);
    for (const [other, names] of left) if (names.some((name) => text.includes(name))) kept.add(other);
  }
  return [...file.statements.filter((each) => kept.has(each)).map(textOf), ...[...usedAsValue].sort()].join('\n');
}

export function methodsOf(file: ts.SourceFile): ts.MethodDeclaration[] {
  return file.statements
    .filter(ts.isClassDeclaration)
    .flatMap(({ members }) => members.filter(ts.isMethodDeclaration))
    .filter((method) => !hasModifier(method, K.StaticKeyword));
}

export function nameOfMethod({ parent, name }: ts.MethodDeclaration): string {
  return `${(parent as ts.ClassDeclaration).name?.text ?? ''}.${name.getText()}`;
}

function isWithin(outer: ts.Node, { pos }: ts.Node): boolean {
  return pos >= outer.pos && pos < outer.end;
}

// Other code's types may be inferred from what a method returns.
function hasFixedType({ type, body }: ts.MethodDeclaration): boolean {
  return type !== undefined || !/\b(return\b(?!\s*;)|yield\b)/.test(body?.getText() ?? '');
}

/** Running it does nothing but give a name a meaning. */
function onlyDeclares(statement: ts.Statement): boolean {
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.every(
      ({ name, initializer }) =>
        ts.isIdentifier(name) &&
        initializer &&
        (ts.isLiteralExpression(initializer) || ts.isArrowFunction(initializer)),
    );
  }
  if (ts.isClassDeclaration(statement))
    return (
      !statement.heritageClauses && decoratorsOf(statement).length === 0 && !/@|\bstatic\b|\[/.test(statement.getText())
    );
  return (
    ts.isFunctionDeclaration(statement) || ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement)
  );
}
