import ts from 'typescript';
import { ALWAYS, type Condition, implies, overlaps } from '../../conditions/condition';
import {
  alternatives,
  asToken,
  call,
  ClassValue,
  evaluateAt,
  Fn,
  type Item,
  itemsOf,
  narrow,
  Obj,
  type Runtime,
  settled,
  type Single,
  type Value,
} from '../../evaluator';
import { cached, perNode } from '../../project/collections';
import { unwrap } from '../../project/syntax';

/** An element of one of Nest's lists, with its conditions taken apart. */
export interface Entry extends Item {
  readonly value: Single;
}

/** Each thing that a value can be where the running root exists. */
export function casesOf(rt: Runtime, value: Value, given?: Condition): { value: Single; when: Condition }[] {
  return alternatives(narrow(value, rt.flow.path), given).filter(({ when }) => overlaps(when, rt.flow.path));
}

/**
 * The cases of a value without the one in which a table or a `switch` has no answer, as `DRIVERS[process.env.KIND]` has
 * none for most texts. The application cannot start there, so that is a wrong setting and no fault of the wiring.
 */
export function intendedCasesOf(
  rt: Runtime,
  value: Value,
  written: ts.Node | undefined,
  given: Condition = ALWAYS,
): { value: Single; when: Condition }[] {
  const cases = casesOf(rt, value, given);
  if (cases.length < 2) return cases;
  const intended = cases.filter((each) => each.value !== undefined);
  const misses = cases.filter((each) => each.value === undefined);
  if (intended.length === 0 || misses.length === 0 || !rt.project.owns(written) || isWrittenChoice(rt, written))
    return cases;
  // A refusal cannot be taken back after an edit.
  rt.modules.ofSource(written.getSourceFile()).author.dependsOnOrder = true;
  for (const { when } of misses) refuse(rt, when);
  return intended;
}

/** `flag && A` or `flag ? A : B`, in place or as a constant's value. */
function isWrittenChoice({ project }: Runtime, written: ts.Node): boolean {
  const node = unwrap(written as ts.Expression);
  const declaration = ts.isIdentifier(node) ? project.types.symbolOf(node)?.valueDeclaration : undefined;
  const value = declaration && ts.isVariableDeclaration(declaration) ? unwrap(declaration.initializer ?? node) : node;
  return ts.isConditionalExpression(value) || ts.isBinaryExpression(value);
}

function refuse({ flow }: Runtime, when: Condition): void {
  if (implies(flow.path, when)) return;
  flow.under(when, () => {
    flow.die();
    return undefined;
  });
}

export function entriesIn(
  rt: Runtime,
  items: readonly Item[],
  resolve: (value: Value) => Value = (value) => asToken(rt, value),
): Entry[] {
  return items.flatMap((each) =>
    each.value instanceof ClassValue
      ? (each as Entry)
      : intendedCasesOf(rt, resolve(each.value), each.node, each.when).map((one) => ({ ...each, ...one })),
  );
}

/** The entries of a list. Nest takes any falsy value for an empty one. */
export function listed(rt: Runtime, list: Value, resolve?: (value: Value) => Value): Entry[] {
  return entriesIn(rt, itemsOf(rt, list), resolve);
}

// By the file's scope, since a file that runs again may have the same nodes and other values.
const evaluatedIn = perNode<object, Map<ts.Expression, Value>>(() => new Map());

/** The value of an expression that did not run. It is asked for in each root and after each edit, and may have an effect. */
export function evaluateOnce(rt: Runtime, node: ts.Expression): Value {
  const { topLevel } = rt.modules.ofSource(node.getSourceFile());
  return cached(evaluatedIn(topLevel), node, () => evaluateAt(rt, node));
}

export function isForwardRef(value: Value): value is Obj {
  return value instanceof Obj && !(value instanceof Fn) && value.props.has('forwardRef');
}

/** What a value stands for once `forwardRef` has been called and any promise has settled. */
export function dereference(rt: Runtime, value: Value): Value {
  return rt.flow.split(settled(rt, value), (single) =>
    asToken(
      rt,
      isForwardRef(single)
        ? settled(rt, call(rt, single.props.get('forwardRef')?.value, undefined, [], single.node))
        : single,
    ),
  );
}
