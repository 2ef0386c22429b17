// Entries that are read from a table by a run-time key. A key that the table lacks is not meant to occur.
import ts from 'typescript';
import { ALWAYS } from '../../conditions/condition';
import { Collection, evaluateAt, type Key, Obj, type Runtime, type Value } from '../../evaluator';
import type { Project } from '../../project/project';
import { unwrap } from '../../project/syntax';

/** The names that an object literal gets from a spread such as `...tables[kind]`, whichever row is read. */
export function namesFromTables(rt: Runtime, written: ts.Node | undefined): Set<unknown> {
  const literal = rt.project.owns(written) && ts.isExpression(written) ? sourceOf(rt.project, written) : undefined;
  const spreads =
    literal && ts.isObjectLiteralExpression(literal) ? literal.properties.filter(ts.isSpreadAssignment) : [];
  return new Set(
    spreads.flatMap(({ expression }) => {
      const table = tableOf(sourceOf(rt.project, expression));
      return table ? commonNames(rowsOf(evaluateAt(rt, table))) : [];
    }),
  );
}

/** An expression, or the initializer of the constant that it names. */
function sourceOf(project: Project, expression: ts.Expression): ts.Expression {
  const node = unwrap(expression);
  const declaration = ts.isIdentifier(node) ? project.types.symbolOf(node)?.valueDeclaration : undefined;
  const isConstant =
    project.owns(declaration) &&
    ts.isVariableDeclaration(declaration) &&
    (declaration.parent.flags & ts.NodeFlags.Const) !== 0;
  return isConstant && declaration.initializer ? unwrap(declaration.initializer) : node;
}

/** The `table` of `table[key]` or `table.get(key)`. */
function tableOf(read: ts.Expression): ts.Expression | undefined {
  if (ts.isElementAccessExpression(read)) return read.expression;
  const callee = ts.isCallExpression(read) ? read.expression : undefined;
  return callee && ts.isPropertyAccessExpression(callee) && callee.name.text === 'get' ? callee.expression : undefined;
}

function rowsOf(table: Value): Value[] {
  if (table instanceof Collection) return [...table.entries.values()].map(({ value }) => value);
  return table instanceof Obj ? [...table.props.values()].map(({ value }) => value) : [];
}

function commonNames(rows: readonly Value[]): Key[] {
  const [first] = rows;
  const isInAll = (name: Key): boolean =>
    rows.every((row) => row instanceof Obj && row.props.get(name)?.when === ALWAYS);
  return first instanceof Obj ? [...first.props.keys()].filter(isInAll) : [];
}

/** Tells `flag ? resolver : undefined` from a table's entry, which is undefined only for a key that is not meant to occur. */
export function isWrittenAsOptional(project: Project, place: ts.Node | undefined): boolean {
  if (!project.owns(place)) return false;
  const written = ts.isPropertyAssignment(place) ? place.initializer : place;
  if (ts.isConditionalExpression(written))
    return [written.whenTrue, written.whenFalse].some((branch) => isWrittenAsOptional(project, branch));
  if (ts.isElementAccessExpression(written)) return false;
  const type = project.types.checker.getTypeAtLocation(written);
  return (type.isUnion() ? type.types : [type]).some(({ flags }) => flags & ts.TypeFlags.Undefined);
}
