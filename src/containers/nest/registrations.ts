// Everything that a module builds, as registrations of the graph.
import ts from 'typescript';
import { ALWAYS, and, NEVER, or } from '../../conditions/condition';
import { ancestry, ClassValue, completeDecorations, getMetadata, item, Native, type Single } from '../../evaluator';
import type { Registration } from '../../graph/graph';
import { constructorOf, K, perNode } from '../../project/syntax';
import { nameOf, packageOf, tokenOf } from '../shared/tokens';
import { methodsOf } from './enhancers';
import { KEYS, LIFECYCLE_HOOKS } from './metadata-keys';
import { anchorOf, hold, type NestModule, type Scan } from './modules';
import { classProvider, type Provider, readProvider } from './providers';
import type { Start } from './starts';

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
    const override =
      role === 'other'
        ? undefined
        : start.overrides.findLast(
            (each) => each.token === provider.token && each.isProvider === (role === 'provider'),
          );
    const replaced =
      override &&
      module.anchor &&
      readProvider(
        rt,
        { ...override.replacement, value: override.replacement.value as Single, when: provider.when },
        module.anchor,
      );
    for (const each of replaced ?? [provider])
      if ('token' in each) register(scan, module, each, role !== 'provider', isInjectable);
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
    enhancers.set(enhancer.token, { ...enhancer, entry, when });
  };
  for (const host of hosts)
    if (host.type instanceof ClassValue) for (const each of definitions.enhancersOf(host.type)) addEnhancer(each, host);
  if (start.appliesMiddleware && type instanceof ClassValue)
    for (const each of definitions.middlewareOf(type)) addEnhancer(each);
  for (const enhancer of enhancers.values()) add(enhancer, 'enhancer');
}

export function register(
  scan: Scan,
  module: NestModule,
  provider: Provider,
  isEntryPoint: boolean,
  isInjectable: boolean,
): void {
  const { rt } = scan.definitions;
  const { token, entry, supplies } = provider;
  const type = provider.type instanceof ClassValue ? provider.type : undefined;
  // A factory under a class token is taken to make an instance of that class.
  const instanceOf = type ?? (provider.factory !== undefined && token instanceof ClassValue ? token : undefined);
  completeDecorations(rt, instanceOf);
  const traits = instanceOf && traitsOf(instanceOf);
  const singletonAs = provider.lifetime === 'spreading' ? traits?.singletonAs : undefined;
  const registration: Registration = {
    token: tokenOf(token),
    name: nameOf(type ?? token),
    scope: module.scope,
    place: anchorOf(scan, entry, module.anchor),
    isOwn: rt.project.owns(entry.node),
    lifetime: singletonAs ? 'singleton' : provider.lifetime,
    singletonAs,
    definition: type?.node,
    supplies,
    isEntryPoint: isEntryPoint || traits?.actsByItself === true,
  };
  hold(module, { module, provider, registration }, isInjectable);
}

const traitsOf = perNode((type: ClassValue) => ({
  singletonAs: singletonRole(type),
  actsByItself: actsByItself(type),
}));

/** Some classes work only as singletons: their library skips any other. */
function singletonRole(type: ClassValue): string | undefined {
  if (getMetadata(type, KEYS.gateway) === true) return 'a gateway';
  const { classes } = ancestry(type);
  if (classes.some((each) => packageOf(each) === '@nestjs/passport' && each.name.includes('Strategy')))
    return 'a Passport strategy';
  return [...methodsOf(type).values()].some((method) => getMetadata(method, KEYS.scheduled) !== undefined)
    ? 'a scheduled job'
    : undefined;
}

const PLAIN_DECORATORS = new Set(['Injectable', 'Inject', 'Optional']);

/** Found by discovery, hooked into the lifecycle, or handing itself to something when it is built. */
function actsByItself(type: ClassValue): boolean {
  const { classes, beyond } = ancestry(type);
  const isMarked = ({ decorations, prototype }: ClassValue): boolean =>
    decorations.some(
      ({ maker, member, index }) =>
        index === undefined &&
        (member === undefined || prototype.props.has(member)) &&
        !(maker instanceof Native && PLAIN_DECORATORS.has(maker.name)),
    );
  const hasHook = ({ node }: ClassValue): boolean =>
    node.members.some(({ name }) => LIFECYCLE_HOOKS.includes((name as ts.Identifier | undefined)?.text ?? ''));
  const doesWork = ({ node }: ClassValue): boolean => constructorOf(node)?.body?.statements.some(isEffect) ?? false;
  return (
    beyond !== undefined ||
    classes.some((each) => packageOf(each) !== undefined || isMarked(each) || hasHook(each) || doesWork(each))
  );
}

function isEffect(statement: ts.Statement): boolean {
  if (!ts.isExpressionStatement(statement)) return !ts.isVariableStatement(statement);
  const { expression } = statement;
  return (
    !ts.isBinaryExpression(expression) &&
    !(ts.isCallExpression(expression) && expression.expression.kind === K.SuperKeyword)
  );
}
