// Decorators that are applied by hand, as in `Service()(Library)`. That may run long after the class's file.
import ts from 'typescript';
import { isCallee } from '../../../evaluator';
import type { Invocation } from '../../../project/file-facts';
import type { Project } from '../../../project/project';
import { enclosingFunction, type FunctionNode, isFunctionNode, nameOfFunction } from '../../../project/syntax';
import { surelyCalls } from '../callers';
import { isDeclaredIn } from '../declared-in';
import { filesOutsideTests } from '../files';
import { outermost } from '../syntax';
import type { ApiUse } from './api-calls';

/** They include those of the project's own decorators that wrap the package's. */
export function findApplications(project: Project, packageName: string, method: string): ApiUse[] {
  const files = filesOutsideTests(project);
  const callsByHand = (name: string): Invocation[] =>
    project.callsNamed([name], files).filter((call) => !ts.isDecorator(outermost(call).parent));
  const makers = new Set(
    callsByHand(method).filter(({ expression }) => isDeclaredIn(project, expression, packageName)),
  );
  const uses: ApiUse[] = [];
  for (const maker of makers) {
    const application = applicationOf(maker);
    const decorator = application ? enclosingFunction(application) : maker;
    const wrapper = decorator && returnerOf(decorator);
    const name = wrapper && nameOfFunction(wrapper);
    if (name) {
      for (const call of callsByHand(name.text)) if (surelyCalls(project, call, wrapper)) makers.add(call);
    } else {
      // A decorator that is passed on may be applied to any class, so it names no token.
      uses.push({
        node: application ?? maker,
        maker,
        method,
        token: application?.arguments[0],
        receiver: undefined,
      });
    }
  }
  return uses;
}

/** The outer call of `Service()(Library)`, given the inner one. */
function applicationOf(maker: Invocation): ts.CallExpression | undefined {
  const callee = outermost(maker);
  return isCallee(callee) ? (callee.parent as ts.CallExpression) : undefined;
}

/** The function whose result some code is a part of. */
function returnerOf(code: ts.Node): FunctionNode | undefined {
  const holder = ts.findAncestor(code.parent, (node) => ts.isStatement(node) || isFunctionNode(node));
  return holder && (ts.isReturnStatement(holder) || ts.isArrowFunction(holder)) ? enclosingFunction(code) : undefined;
}
