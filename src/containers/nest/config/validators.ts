// Whether a piece of code validates: which schemas it runs, and whether their faults can stop the application.
import ts from 'typescript';
import { Closure, type Single } from '../../../evaluator';
import type { Project } from '../../../project/project';
import { noteRead } from '../../../project/reads';
import { boundNames, contains, isAssignment, isFunctionNode } from '../../../project/syntax';
import { type Effect, effectOf } from './validating-calls';

/** A node, and the body of the function or the file that it runs in. */
interface Step {
  readonly node: ts.Node;
  readonly body: ts.Node;
}

interface Event {
  readonly effect: Effect;
  /** Where it happens, then the calls that lead there. */
  readonly steps: readonly [Step, ...Step[]];
}

export interface Inspection {
  /** The calls that run a schema, and whether invalid input ends in a throw. */
  readonly schemas: readonly { readonly call: ts.CallExpression; readonly isHeeded: boolean }[];
  /** It can throw on a check of its own. */
  readonly fails: boolean;
  readonly callsUnknown: boolean;
  readonly callsLibrary: boolean;
}

export class Inspector {
  private readonly bodies = new Map<ts.Node, readonly Event[]>();

  constructor(private readonly project: Project) {}

  /** Reads a function's body, a file's top level or an expression, with the project's functions that it calls. */
  inspect(body: ts.Node): Inspection {
    const events = this.eventsOfBody(body);
    const has = (effect: Effect): boolean => events.some((each) => each.effect === effect && !this.isCaught(each));
    const schemas = events
      .filter(({ effect }) => effect === 'throwingSchema' || effect === 'reportingSchema')
      .map((event) => ({
        call: event.steps[0].node as ts.CallExpression,
        isHeeded: event.effect === 'throwingSchema' ? !this.isCaught(event) : this.leadsToFailure(event.steps),
      }));
    return { schemas, fails: has('fails'), callsUnknown: has('unknown'), callsLibrary: has('library') };
  }

  /** Undefined for any value but a function of the project's own. */
  inspectFunction(fn: Single): Inspection | undefined {
    return fn instanceof Closure && fn.scope.module.isProject && fn.node.body ? this.inspect(fn.node.body) : undefined;
  }

  private eventsOfBody(body: ts.Node): readonly Event[] {
    if (!this.bodies.has(body)) {
      // A function that calls itself adds nothing the second time.
      this.bodies.set(noteRead(body), []);
      // One way to each place is enough, and all the ways can be very many.
      this.bodies.set(body, [...new Map(this.eventsIn(body, body).map((each) => [each.steps[0].node, each])).values()]);
    }
    return this.bodies.get(body) ?? [];
  }

  private eventsIn(start: ts.Node, body: ts.Node): Event[] {
    return nodesRunIn(start).flatMap((node): Event[] => {
      const step = { node, body };
      if (ts.isThrowStatement(node)) return [{ effect: 'fails', steps: [step] }];
      const effect = ts.isCallExpression(node) || ts.isNewExpression(node) ? effectOf(this.project, node) : undefined;
      if (effect === undefined) return [];
      if (typeof effect === 'string') return [{ effect, steps: [step] }];
      return this.eventsOfBody(effect).map((inner) => ({ ...inner, steps: [...inner.steps, step] }));
    });
  }

  private canFail(node: ts.Node, body: ts.Node): boolean {
    return this.eventsIn(node, body).some(
      (event) => event.effect !== 'library' && event.effect !== 'reportingSchema' && !this.isCaught(event),
    );
  }

  /** Whether a `catch` swallows the error. One that only notes it, for a later throw, does not. */
  private isCaught({ steps }: Event): boolean {
    return steps.some(({ node, body }, index) => {
      const attempt = ts.findAncestor(node, (each) =>
        each === body ? 'quit' : ts.isTryStatement(each) && !!each.catchClause && contains(each.tryBlock, node),
      );
      if (!attempt || !ts.isTryStatement(attempt) || !attempt.catchClause) return false;
      const handler = attempt.catchClause.block;
      const passesOn = (): boolean =>
        steps.slice(index).some((step) => throwsAfter(step.body === body ? attempt : step.node, step.body));
      return !this.canFail(handler, body) && !(nodesRunIn(handler).some(keepsSomething) && passesOn());
    });
  }

  /** Follows a result through the statements that mention it, or a variable that it reached, and then to the caller. */
  private leadsToFailure([step, ...callers]: readonly Step[]): boolean {
    if (!step) return false;
    const { node, body } = step;
    const statements: readonly ts.Node[] = ts.isBlock(body) || ts.isSourceFile(body) ? body.statements : [body];
    const reached = new Set<string>();
    let decidesReturn = statements[0] === body;
    for (const statement of statements.filter(({ end }) => end >= node.end)) {
      const nodes = nodesRunIn(statement);
      const isReached =
        contains(statement, node) || nodes.some((each) => ts.isIdentifier(each) && reached.has(each.text));
      // After `if (result.success) return ...`, whatever throws does so because of the result.
      if ((isReached || decidesReturn) && this.canFail(statement, body)) return true;
      if (!isReached) continue;
      for (const name of nodes.flatMap(namesWrittenBy)) reached.add(name);
      decidesReturn ||= nodes.some(ts.isReturnStatement);
    }
    return decidesReturn && this.leadsToFailure(callers);
  }
}

/** The nodes that run with a node. A function that is written as an argument is taken to be called. */
function nodesRunIn(start: ts.Node): ts.Node[] {
  const nodes: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    const isArgument = isFunctionNode(node) && (ts.isCallExpression(node.parent) || ts.isNewExpression(node.parent));
    if (ts.isClassLike(node) || (isFunctionNode(node) && !isArgument)) return;
    nodes.push(node);
    ts.forEachChild(node, visit);
  };
  visit(start);
  return nodes;
}

function throwsAfter(node: ts.Node, body: ts.Node): boolean {
  return nodesRunIn(body).some((each) => each.pos >= node.end && ts.isThrowStatement(each));
}

function keepsSomething(node: ts.Node): boolean {
  return ts.isReturnStatement(node) || (!ts.isVariableDeclaration(node) && namesWrittenBy(node).length > 0);
}

function namesWrittenBy(node: ts.Node): string[] {
  if (ts.isVariableDeclaration(node)) return boundNames(node.name).map(({ text }) => text);
  const target = targetOf(node);
  return target ? nodesRunIn(target).flatMap((each) => (ts.isIdentifier(each) ? each.text : [])) : [];
}

function targetOf(node: ts.Node): ts.Node | undefined {
  if (ts.isPostfixUnaryExpression(node)) return node.operand;
  if (isAssignment(node)) return node.left;
  const callee = ts.isCallExpression(node) ? node.expression : undefined;
  const isAdding = callee && ts.isPropertyAccessExpression(callee) && /^(push|unshift|add|set)$/.test(callee.name.text);
  return isAdding ? callee.expression : undefined;
}
