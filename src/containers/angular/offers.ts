// Where the project's code may put a token into an injector that is made at run time. Told from syntax alone.
import ts from 'typescript';
import type { Project } from '../../project/project';
import { calleeName } from './calls';
import { keyOf } from './references';

const MAKES_MODULES = /createNgModule|compileModule/;

/** A place that names a token as a provider list or a hand-written injector would. */
export function findOffer(project: Project, files: ReadonlySet<ts.SourceFile>, name: string): ts.Node | undefined {
  const sources = [...files].filter((file) => !project.isTest(file));
  // A decorator's lists are all read, unless code makes a module's injector by itself.
  const skipsDecorators = !sources.some(({ text }) => MAKES_MODULES.test(text));
  const visit = (node: ts.Node): ts.Node | undefined => {
    if (ts.isIdentifier(node)) return node.text === name && isOffered(node) ? node : undefined;
    return skipsDecorators && ts.isDecorator(node) ? undefined : ts.forEachChild(node, visit);
  };
  return sources.flatMap((file) => (file.text.includes(name) ? (visit(file) ?? []) : []))[0];
}

function isOffered(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isPropertyAccessExpression(parent)) return parent.name === node && isOffered(parent);
  if (ts.isArrayLiteralExpression(parent)) return keyOf(parent) !== 'deps';
  if (ts.isCallExpression(parent)) return calleeName(parent) === 'set' && parent.arguments[0] === node;
  if (ts.isBinaryExpression(parent)) return parent.operatorToken.kind === ts.SyntaxKind.EqualsEqualsEqualsToken;
  return keyOf(node) === 'provide' || ts.isCaseClause(parent);
}
