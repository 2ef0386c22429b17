import ts from 'typescript';
import {
  alternatives,
  Arr,
  asToken,
  getProperty,
  Obj,
  type Runtime,
  type Single,
  type Value,
} from '../../../evaluator';
import type { Project } from '../../../project/project';
import { isDeclaredIn } from '../declared-in';
import { filesOutsideTests } from '../files';
import type { ApiCall } from './api-calls';

/**
 * The calls of a package's registering decorator that name a token in the argument `index`. One that names none
 * registers its own class, which nothing can ask for without running the file.
 */
export function findDecoratorCalls(project: Project, packageName: string, name: string, index = 0): ApiCall[] {
  const files = filesOutsideTests(project);
  return project
    .callsNamed([name], files)
    .filter(ts.isCallExpression)
    .filter((node) => node.arguments.length > index)
    .filter((node) => isDeclaredIn(project, node.expression, packageName))
    .map((node) => ({ node, method: name, token: node.arguments[index], receiver: undefined }));
}

/** The tokens in a value that is a token, an object that holds some under `key`, or a list of either. */
export function tokensUnder(rt: Runtime, value: Value, key: string): Single[] {
  return elementsOf(value).flatMap((single) => {
    if (!(single instanceof Obj) || single.proto !== rt.builtins.objectPrototype) return [single];
    return elementsOf(rt.attempt(() => asToken(rt, getProperty(rt, single, key)))).filter((each) => each !== undefined);
  });
}

function elementsOf(value: Value): Single[] {
  const parts = alternatives(value).flatMap(({ value: each }): Value[] =>
    each instanceof Arr ? each.items.map((inner) => inner.value) : [each],
  );
  return parts.flatMap((part) => alternatives(part)).map((each) => each.value);
}
