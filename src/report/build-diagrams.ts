import type { Registration, Root, Scope, Site } from '../graph/graph';
import { cached } from '../project/collections';
import type { Project } from '../project/project';
import { analyseWorkspace, type Listener } from './analyse-workspace';
import type { AnalysedProgram } from './analysed-program';
import type { Diagram, DiagramInjection, DiagramModule, DiagramProvider } from './diagram';
import { type Injection, injectionDescriber } from './injections';
import { positionOf } from './positions';
import { headingOf, mainRoots } from './roots';
import type { Workspace } from './workspace';

/** One diagram for each application. */
export function buildDiagrams(workspace: Workspace, listener?: Listener): Diagram[] {
  const { base } = workspace;
  const draw = (program: AnalysedProgram): Diagram[] => {
    const describe = injectionDescriber(program, base);
    // Further analyses would repeat each root.
    return program.analyses
      .slice(0, 1)
      .flatMap(({ roots, project }) => roots.map((root) => new DiagramBuilder(root, project, base).build(describe)));
  };
  return mainRoots(analyseWorkspace(workspace, draw, listener).flat());
}

/** Draws the project's own parts, and of its libraries only what those parts touch. */
class DiagramBuilder {
  private readonly modules: DiagramModule[] = [];
  private readonly providers: DiagramProvider[] = [];
  private readonly moduleIndexes = new Map<Scope | string, number>();
  private readonly providerIndexes = new Map<Registration | string, number>();
  private readonly ownScopes: ReadonlySet<Scope>;

  constructor(
    private readonly root: Root,
    project: Project,
    private readonly base: string,
  ) {
    const declared = root.scopes.filter(({ place }) => project.owns(place));
    this.ownScopes = new Set(declared.length > 0 ? declared : root.scopes);
  }

  build(describe: (site: Site) => Injection): Diagram {
    const { root, modules, providers } = this;
    for (const scope of this.ownScopes) this.moduleOf(scope);
    const imports = [...this.ownScopes].map((scope) => [...new Set(scope.imports.map((each) => this.moduleOf(each)))]);
    for (const registration of root.registrations) if (registration.isOwn) this.providerOf(registration);
    const injections = root.sites.flatMap((site): DiagramInjection[] => {
      const injection = describe(site);
      if (!site.isOwn && injection.state !== 'broken') return [];
      const owner = site.owner && this.providerOf(site.owner);
      const targets = [...new Set(this.targetsOf(site, injection).map((target) => this.providerOf(target)))];
      return [{ ...injection, module: this.moduleOf(site.scope), owner, targets }];
    });
    return {
      ...headingOf(root, this.base),
      modules: modules.map((module, index) => ({ ...module, imports: imports[index] ?? [] })),
      providers,
      injections,
    };
  }

  private targetsOf({ resolution, token }: Site, { state }: Injection): Registration[] {
    const matched = resolution.lost ? [] : resolution.matches.map(({ registration }) => registration);
    if (matched.length > 0 || state !== 'broken' || token.key === undefined) return matched;
    return this.root.registrations.filter((registration) => registration.token.key === token.key).slice(0, 1);
  }

  private moduleOf(scope: Scope): number {
    const { name, place } = scope;
    const isOwn = this.ownScopes.has(scope);
    return cached(this.moduleIndexes, isOwn ? scope : name, () => {
      const position = isOwn && place ? positionOf(place, this.base) : undefined;
      return this.modules.push({ name, isOwn, position, imports: [] }) - 1;
    });
  }

  private providerOf(registration: Registration): number {
    const { token, scope, isOwn } = registration;
    const module = this.moduleOf(scope);
    const name = registration.name === token.name ? token.name : `${token.name} (${registration.name})`;
    const key = isOwn ? registration : `${module} ${name}`;
    return cached(this.providerIndexes, key, () => this.providers.push({ name, module }) - 1);
  }
}
