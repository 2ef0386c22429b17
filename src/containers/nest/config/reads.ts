// The project's reads of `ConfigService`, told by the type of what they are made on.
import ts from 'typescript';
import type { Runtime } from '../../../evaluator';
import type { ConfigRead } from '../../../graph/wiring';
import type { Project } from '../../../project/project';
import { ownersOfMember } from '../../../project/receivers';
import { classAround, decoratorsOf, excerpt, K, unwrap } from '../../../project/syntax';
import { CONTAINER_NAME } from '../../packages';
import { builds } from '../lookups/holders';
import { evaluateOnce } from '../values';
import type { ConfiguredRoot } from './application';
import { CONFIG_PACKAGE } from './loads';
import { declares, merged, nested, OPEN, pathsLike, type Shape } from './shape';

interface ServiceCall {
  readonly node: ts.CallExpression;
  readonly method: string;
  readonly keyPlace: ts.Expression;
}

export function findReads(keysByRoot: ReadonlyMap<ConfiguredRoot, Shape>): ConfigRead[] {
  const roots = [...keysByRoot.keys()];
  const rt = roots.find((each) => keysByRoot.get(each)?.isOpen === false)?.rt;
  if (!rt) return [];
  const written = serviceCalls(rt.project, ['set']).map(({ keyPlace }) => {
    const key = keyAt(rt, keyPlace);
    return key === undefined ? OPEN : nested(key, OPEN);
  });
  return serviceCalls(rt.project, ['get', 'getOrThrow']).flatMap((read): ConfigRead[] => {
    const { node: place, keyPlace } = read;
    const shapes = rootsRunning(roots, place).map((each) => keysByRoot.get(each) ?? OPEN);
    const key = shapes.length === 0 || hasDefault(read) ? undefined : keyAt(rt, keyPlace);
    if (key === undefined) return [];
    const isDeclared = [...shapes, ...written].some((shape) => declares(shape, key));
    return [{ place, keyPlace, key, isDeclared, declaredKeys: () => pathsLike(merged(shapes), key) }];
  });
}

function serviceCalls(project: Project, methods: readonly string[]): ServiceCall[] {
  // A service that is made by hand has only the environment, or what it is given.
  const files = project.files.filter(
    (file) => !project.isTest(file) && !project.callsNamed(['ConfigService'], [file]).some(ts.isNewExpression),
  );
  return methods.flatMap((method) =>
    project.callsNamed([method], files).flatMap((node): ServiceCall[] => {
      const callee = unwrap(node.expression);
      const keyPlace = node.arguments?.[0];
      if (!ts.isCallExpression(node) || !keyPlace || !ts.isPropertyAccessExpression(callee)) return [];
      // Query builders have a `set` too, whose type is slow to infer.
      if (method === 'set' && node.arguments.length < 2) return [];
      const owners = ownersOfMember(project, callee, CONTAINER_NAME);
      const isService = owners.some(
        ({ name, packageName }) => name === 'ConfigService' && packageName === CONFIG_PACKAGE,
      );
      const isOverridden = (): boolean =>
        owners.some(
          ({ declaration, packageName }) =>
            packageName !== CONFIG_PACKAGE &&
            ts.isClassLike(declaration) &&
            declaration.members.some(({ name }) => excerpt(name) === method),
        );
      return isService && !isOverridden() ? [{ node, method, keyPlace: unwrap(keyPlace) }] : [];
    }),
  );
}

function keyAt(rt: Runtime, node: ts.Expression): string | undefined {
  const key = ts.isStringLiteralLike(node) ? node.text : evaluateOnce(rt, node);
  return typeof key === 'string' ? key : undefined;
}

/** Plain code may run in any application. A decorated class runs only in those that build it. */
function rootsRunning(roots: readonly ConfiguredRoot[], node: ts.Node): readonly ConfiguredRoot[] {
  const building = roots.filter(({ root }) => ts.findAncestor(node, (each) => builds(root, each)));
  const type = classAround(node);
  return building.length > 0 || (type && decoratorsOf(type).length > 0) ? building : roots;
}

function hasDefault({ node, method }: ServiceCall): boolean {
  const [, second, third] = node.arguments;
  if (second && (third || !isInferOption(unwrap(second)))) return true;
  return method === 'get' && hasFallback(node);
}

function isInferOption(node: ts.Expression): boolean {
  return ts.isObjectLiteralExpression(node) && node.properties.map(({ name }) => excerpt(name)).join() === 'infer';
}

/** `get('A') ?? 1`, `first || get('A') || 1` and `Number(get('A')) || 1`. */
function hasFallback(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    return (
      (kind === K.QuestionQuestionToken || kind === K.BarBarToken) && (parent.left === node || hasFallback(parent))
    );
  }
  const isConverted =
    (ts.isCallExpression(parent) && /^(Number|(Number\.)?parse(Int|Float))$/.test(parent.expression.getText())) ||
    (ts.isPrefixUnaryExpression(parent) && parent.operator === K.PlusToken);
  const isChained = ts.isOptionalChain(parent) && parent.expression === node;
  const isWrapped = ts.isExpression(parent) && unwrap(parent) !== parent;
  return (isConverted || isChained || isWrapped) && hasFallback(parent);
}
