// Everything that a module builds, as registrations of the graph.
import { ALWAYS, and, NEVER, or } from '../../conditions/condition';
import { ClassValue, completeDecorations, item, type Single } from '../../evaluator';
import type { Registration } from '../../graph/graph';
import { nameOf, tokenOf } from '../shared/tokens';
import type { Injector } from './injector';
import { anchorOf, type Held, hold, type NestModule, type Scan } from './modules';
import { classProvider, type Provider, readProvider, undefinedEntry } from './providers';
import { divide, type Start } from './starts';
import { traitsOf } from './traits';

type Role = 'provider' | 'enhancer' | 'other';

export function fillModule(
  scan: Scan,
  module: NestModule,
  start: Pick<Start, 'overrides' | 'appliesMiddleware'>,
): void {
  const { definitions } = scan;
  const { rt, version } = definitions;
  const { type, providers, anonymous, controllers } = module.definition;
  const add = (provider: Provider, role: Role, isInjectable = role === 'provider'): void => {
    const overrides = start.overrides.filter(
      ({ token, isProvider }) => role !== 'other' && token === provider.token && isProvider === (role === 'provider'),
    );
    if (overrides.length === 0 || !module.anchor) {
      register(scan, module, provider, role !== 'provider', isInjectable);
      return;
    }
    for (const [override, when] of divide(provider.when, overrides)) {
      const entry = override && { ...override.replacement, value: override.replacement.value as Single, when };
      for (const each of entry ? readProvider(rt, entry, module.anchor) : [{ ...provider, when }])
        if ('token' in each) register(scan, module, each, role !== 'provider', isInjectable);
    }
  };
  if (type instanceof ClassValue) add(classProvider(rt, { ...item(type), value: type }), 'other', true);
  for (const provider of providers) add(provider, 'provider');
  for (const provider of [...anonymous, ...controllers]) add(provider, 'other');

  // Before Nest 12, the enhancers of a `useClass` target are not built.
  const hosts = [...controllers, ...providers.filter((each) => version >= 12 || each.entry.value === each.type)];
  const enhancers = new Map<Single, Provider>();
  const addEnhancer = (enhancer: Provider, host?: Provider): void => {
    const known = enhancers.get(enhancer.token);
    const when = or(known?.when ?? NEVER, and(enhancer.when, host?.when ?? ALWAYS));
    // Where the decorator lies in a library, or outside the test, the host's entry stands in.
    const entry = known?.entry ?? (host && !anchorOf(scan, enhancer.entry, undefined) ? host.entry : enhancer.entry);
    enhancers.set(enhancer.token, { ...enhancer, entry, when, isMiddleware: !host && known?.isMiddleware !== false });
  };
  for (const host of hosts)
    if (host.type instanceof ClassValue) for (const each of definitions.enhancersOf(host.type)) addEnhancer(each, host);
  if (start.appliesMiddleware !== NEVER && !module.isLazy && type instanceof ClassValue)
    for (const each of definitions.middlewareOf(type))
      addEnhancer({ ...each, when: and(each.when, start.appliesMiddleware) });
  for (const enhancer of enhancers.values()) {
    if (enhancer.token !== undefined) add(enhancer, 'enhancer');
    else module.rejectedEnhancers.push(undefinedEntry(enhancer.entry));
  }
}

export function register(
  scan: Scan,
  module: NestModule,
  provider: Provider,
  isEntryPoint: boolean,
  isInjectable: boolean,
): Held {
  const { rt } = scan.definitions;
  const { token, entry, supplies } = provider;
  const type = provider.type instanceof ClassValue ? provider.type : undefined;
  // A factory under a class token is taken to make an instance of that class.
  const instanceOf = type ?? (provider.factory !== undefined && token instanceof ClassValue ? token : undefined);
  completeDecorations(rt, instanceOf);
  const traits = instanceOf && traitsOf(instanceOf);
  const singletonAs = provider.lifetime === 'transient' ? undefined : (provider.singletonAs ?? traits?.singletonAs);
  const registration: Registration = {
    token: tokenOf(token),
    name: nameOf(type ?? token),
    scope: module.scope,
    place: anchorOf(scan, entry, module.anchor),
    isOwn: rt.project.owns(entry.node),
    lifetime: singletonAs && provider.lifetime === 'spreading' ? 'singleton' : provider.lifetime,
    singletonAs,
    definition: type?.node,
    supplies,
    isEntryPoint: isEntryPoint || traits?.actsByItself === true,
  };
  const held = { module, provider, registration };
  hold(module, held, isInjectable);
  return held;
}

/** An alias supplies what its target does, where it has just one. */
export function followAliases(modules: readonly NestModule[], injector: Injector): void {
  const targets = new Map<Held['registration'], Registration>();
  for (const module of modules) {
    for (const { provider, registration } of module.aliases) {
      registration.supplies = undefined;
      const [match, other] = provider.dependencies?.flatMap(({ token }) => injector.inject(module, token)) ?? [];
      if (match && !other) targets.set(registration, match.registration);
    }
  }
  for (const [alias, target] of targets) {
    const chain = new Set([target]);
    for (const link of chain) chain.add(targets.get(link) ?? link);
    alias.supplies = [...chain].at(-1)?.supplies;
  }
}
