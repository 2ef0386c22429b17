// Why a token that was not found may still be there: the project's code makes injectors at run time.
import ts from 'typescript';
import type { Cause } from '../../../conditions/condition';
import { couldSupply, evaluateAt, isProjects, type Single } from '../../../evaluator';
import type { Project } from '../../../project/project';
import { ProviderList } from '../providers';
import type { Element } from '../roots/injectors';
import type { Registry } from '../roots/registry';
import type { Run } from '../run';
import { nameCalled } from '../syntax/calls';
import { isInNewRoutes } from '../syntax/loose-lists';
import { keyAbove } from '../syntax/references';
import { libraryOf, tokenName } from '../tokens';
import { flatten } from '../values';

const UNKNOWN_INJECTOR = 'which injector is given these providers is not known';
const MAKES_MODULES = /createNgModule|compileModule/;

/** Code that is handed a component may put it under any injector of the root, or under one of its own making. */
export function handedGap(registry: Registry, lineage: readonly Element[], token: Single): Cause | undefined {
  const { rt, project, references } = registry.run;
  const isKnown = registry.everywhere.has(token);
  const handed = lineage.flatMap((element) => element.handed);
  const reference = handed.find((each) => {
    // Named at the top level, it may never be created at all.
    if (isKnown || !ts.findAncestor(each.node, ts.isFunctionLike)) return true;
    const library = libraryOf(references.openerOf(each));
    return !isProjects(rt, token) && (library === undefined || !isFrameworks(token) || library === libraryOf(token));
  });
  if (reference)
    return { reason: 'the injector under which this component is created is not known', place: reference.node };
  if (handed.length === 0 && lineage.every(({ hosts }) => hosts.size === 0))
    return lineage.some(({ outletIn }) => outletIn)
      ? looseGap(registry.run, token, (list) => isInNewRoutes(project, list))
      : undefined;
  const place = handed.length > 0 ? findOffer(project, registry.plan.files, tokenName(token)) : undefined;
  return place ? { reason: UNKNOWN_INJECTOR, place } : looseGap(registry.run, token);
}

function isFrameworks(token: Single): boolean {
  return /^@angular\/(core|common|router|forms|platform-)/.test(libraryOf(token) ?? '');
}

/** A list of providers that is handed to some call, and that holds the token or might. */
export function looseGap(
  { rt, references, definitions }: Run,
  token: Single,
  accepts: (list: ts.Node) => boolean = () => true,
): Cause | undefined {
  const place = references.looseLists.filter(accepts).find((node) => {
    const { providers, unknowns } = new ProviderList(definitions).add(flatten(rt, evaluateAt(rt, node)));
    return providers.some((each) => each.token === token) || unknowns.some((each) => couldSupply(rt, each, token));
  });
  return place && { reason: UNKNOWN_INJECTOR, place };
}

/** A place that names a token as a provider list or a hand-written injector would. */
function findOffer(project: Project, files: ReadonlySet<ts.SourceFile>, name: string): ts.Node | undefined {
  const sources = [...files].filter((file) => !project.isTest(file));
  // A decorator's lists are all read, unless code makes a module's injector by itself.
  const skipsDecorators = project.filesWith(MAKES_MODULES, sources).length === 0;
  const visit = (node: ts.Node): ts.Node | undefined => {
    if (ts.isIdentifier(node)) return node.text === name && isOffered(node) ? node : undefined;
    return skipsDecorators && ts.isDecorator(node) ? undefined : ts.forEachChild(node, visit);
  };
  return project.filesWith(name, sources).flatMap((file) => visit(file) ?? [])[0];
}

function isOffered(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isPropertyAccessExpression(parent)) return parent.name === node && isOffered(parent);
  if (ts.isArrayLiteralExpression(parent)) return keyAbove(parent) !== 'deps';
  if (ts.isCallExpression(parent)) return nameCalled(parent) === 'set' && parent.arguments[0] === node;
  if (ts.isBinaryExpression(parent)) return parent.operatorToken.kind === ts.SyntaxKind.EqualsEqualsEqualsToken;
  return keyAbove(node) === 'provide' || ts.isCaseClause(parent);
}
