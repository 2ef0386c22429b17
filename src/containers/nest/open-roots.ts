// A program with no application in it: its top modules are checked as far as an unknown host allows.
import ts from 'typescript';
import { ALWAYS, type Cause, NEVER } from '../../conditions/condition';
import {
  ancestry,
  call,
  ClassValue,
  Closure,
  hasOwnMetadata,
  isProjects,
  item,
  type Item,
  Obj,
  type Runtime,
  runUncalled,
  type Single,
  unread,
} from '../../evaluator';
import { type FunctionNode, isFunctionNode } from '../../project/syntax';
import { isAbstract } from '../shared/tokens';
import type { Definition } from './module-definition';
import type { Definitions } from './definitions';
import { KEYS } from './metadata-keys';
import { dereference, entriesIn, type Entry } from './values';

const WRITES_MODULE = /\bmodule:/;

/** The top-level functions of the project that write out a dynamic module. */
function moduleMakers({ project }: Runtime): FunctionNode[] {
  const functionsIn = (statement: ts.Statement): readonly (ts.Node | undefined)[] =>
    ts.isVariableStatement(statement)
      ? statement.declarationList.declarations.map(({ initializer }) => initializer)
      : [statement];
  return project
    .filesWith(WRITES_MODULE)
    .filter((file) => !project.isTest(file))
    .flatMap(({ statements }) => statements.flatMap(functionsIn))
    .flatMap((node) => (node && isFunctionNode(node) && WRITES_MODULE.test(node.getText()) ? node : []));
}

/** The forms in which a host can import a module: what its static methods or `made` give, or else the class itself. */
function formsOf({ rt }: Definitions, type: ClassValue, made: readonly Entry[]): Entry[] {
  const statics = ancestry(type).classes.flatMap(({ props }) => [...props.values()].map(({ value }) => value));
  const results = statics
    .filter((each) => each instanceof Closure)
    .flatMap((method) => {
      const unknown = (): Item =>
        item(unread('it is given by the application that imports this module', type.node.name));
      const result = rt.project.owns(method.node)
        ? runUncalled(rt, method.node, type)
        : rt.attempt(() => call(rt, method, type, [unknown(), unknown()]));
      return entriesIn(rt, [item(result, type.node.name)], (value) => dereference(rt, value));
    });
  const dynamic = [...results, ...made].filter(
    ({ value }) => value instanceof Obj && value.props.get('module')?.value === type,
  );
  return dynamic.length > 0 ? dynamic : [{ value: type, when: ALWAYS, node: type.node.name }];
}

export interface OpenRoots {
  /** Those that no other module imports come first. */
  readonly candidates: readonly {
    readonly type: ClassValue;
    readonly forms: readonly Entry[];
  }[];
  readonly hostGap: (token: Single) => Cause | undefined;
}

export function findOpenRoots(definitions: Definitions, moduleClasses: readonly ClassValue[]): OpenRoots {
  const { rt } = definitions;
  const made = entriesIn(
    rt,
    moduleMakers(rt).map((fn) => item(runUncalled(rt, fn), fn.name ?? fn)),
    (value) => dereference(rt, value),
  );
  const all = moduleClasses
    .filter(({ node }) => !rt.project.isTest(node.getSourceFile()))
    .map((type) => ({ type, forms: formsOf(definitions, type, made) }));
  const definitionsOf = (entries: readonly Entry[]): Definition[] =>
    entries.flatMap(({ value }) => (value instanceof Obj ? definitions.moduleFor(value) : []));
  const known = new Set(definitionsOf(all.flatMap(({ forms }) => forms)));
  const imported = new Set<Single>();
  for (const definition of known) {
    for (const inner of definitionsOf(definition.imports)) {
      if (inner.type !== definition.type) imported.add(inner.type);
      known.add(inner);
    }
  }
  const globals = new Set([...known].filter(({ global }) => global !== NEVER));
  for (const { imports, exports } of globals)
    for (const inner of definitionsOf(imports)) if (exports.has(inner.type)) globals.add(inner);

  const hostGap = (token: Single): Cause | undefined => {
    const isOwnService =
      token instanceof ClassValue &&
      isProjects(rt, token) &&
      !isAbstract(token) &&
      rt.project.lists(token.node.getSourceFile()) &&
      hasOwnMetadata(token, KEYS.injectable);
    const isOutOfReach =
      isOwnService &&
      ![...globals].some(({ exports, unknownExports }) => exports.has(token) || unknownExports.length > 0);
    return isOutOfReach
      ? undefined
      : {
          reason:
            "no application in this program imports the module, and its host may supply the token. Name the application in `settings['di-verify'].roots`",
          place: undefined,
        };
  };
  const candidates = all.toSorted((a, b) => Number(imported.has(a.type)) - Number(imported.has(b.type)));
  return { candidates, hostGap };
}
