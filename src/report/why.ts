import ts from 'typescript';
import { SetupError } from '../analysis/setup-error';
import type { Lifetime, Registration, Root, Scope, Site } from '../graph/graph';
import { closestSpelling } from '../graph/spelling';
import { analyseWorkspace, type Listener } from './analyse-workspace';
import type { AnalysedProgram } from './analysed-program';
import { type Injection, injectionDescriber } from './injections';
import { compareText, positionOf } from './positions';
import type { Position } from './report';
import { distinctRoots, headingOf, type RootHeading } from './roots';
import type { Workspace } from './workspace';

export interface Provider {
  readonly token: string;
  readonly name: string;
  readonly scope: string;
  readonly lifetime: Exclude<Lifetime, 'spreading'>;
  readonly position: Position | undefined;
  readonly visibleFrom: readonly string[];
}

/** What one root does with a token. */
export interface Explanation extends RootHeading {
  readonly providers: readonly Provider[];
  readonly injections: readonly (Injection & { readonly scope: string })[];
}

const ROOT_ORDER = { application: 0, open: 1, test: 2 };

export function explainToken(workspace: Workspace, query: string, listener?: Listener): Explanation[] {
  const known = new Set<string>();
  const explain = (program: AnalysedProgram): Explanation[] => {
    // Further analyses would repeat each root.
    const roots = program.analyses.slice(0, 1).flatMap((analysis) => analysis.roots);
    const names = roots.flatMap((root) => [...root.registrations, ...root.sites].map(({ token }) => token.name));
    for (const name of names) known.add(bare(name));
    const exact = names.filter((name) => name === query || bare(name) === bare(query));
    const tokens = new Set(exact.length > 0 ? exact : tokensHeldBy(query, roots));
    if (tokens.size === 0) return [];
    const describe = injectionDescriber(program, workspace.base);
    return roots.map((root) => ({
      ...headingOf(root, workspace.base),
      providers: root.registrations
        .filter(({ token }) => tokens.has(token.name))
        .map((registration) => describeProvider(registration, root, workspace.base)),
      injections: root.sites
        .filter(({ token }) => tokens.has(token.name))
        .map((site) => ({ ...describe(site), scope: site.scope.name })),
    }));
  };
  const found = analyseWorkspace(workspace, explain, listener)
    .flat()
    .filter(({ providers, injections }) => providers.length + injections.length > 0);
  if (found.length > 0) return distinctRoots(found).sort((a, b) => ROOT_ORDER[a.kind] - ROOT_ORDER[b.kind]);
  const meant = closestSpelling(bare(query), known);
  throw new SetupError(`Nothing provides or injects \`${query}\`.${meant ? ` Did you mean \`${meant}\`?` : ''}`);
}

/** A shell strips the quotes from a string token, and parentheses are awkward to type. */
function bare(name: string): string {
  return name.replace(/^(['"])(.*)\1$/s, '$2').replace(/^Symbol(?:\.for)?\('?(.*?)'?\)$/s, '$1');
}

/** The tokens that sites ask for through a constant of this name, as in `@Inject(MAIL)` or `get(TYPES.Mail)`. */
function tokensHeldBy(constant: string, roots: readonly Root[]): string[] {
  const isConstant = (node: ts.Node): boolean =>
    (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)) && node.getText() === constant;
  const passesIt = (node: ts.Node): boolean | undefined =>
    (ts.isCallExpression(node) && node.arguments.slice(0, 1).some(isConstant)) || ts.forEachChild(node, passesIt);
  const usesIt = ({ isOwn, place }: Site): boolean => isOwn && (isConstant(place) || passesIt(place) === true);
  return roots.flatMap(({ sites }) => sites.filter(usesIt).map(({ token }) => token.name));
}

function describeProvider(registration: Registration, root: Root, base: string): Provider {
  const { token, name, scope, lifetime, place } = registration;
  const viewers = root.visibleFrom?.(registration) ?? scopesBelow(scope, root);
  return {
    token: token.name,
    name,
    scope: scope.name,
    lifetime: lifetime === 'spreading' ? 'singleton' : lifetime,
    position: place && positionOf(place, base),
    visibleFrom: [...new Set(viewers.map((viewer) => viewer.name))].sort(compareText),
  };
}

function scopesBelow(top: Scope, { scopes }: Root): Scope[] {
  const found = new Set([top]);
  for (const parent of found) for (const scope of scopes) if (scope.imports.includes(parent)) found.add(scope);
  return [...found];
}
