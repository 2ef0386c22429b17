import type { Files } from '../../support/project';
import type { Dice } from '../dice';
import { type Dialect, writeClass } from './classes';
import { writeFilling } from './filling';
import { hasClassToken, type Need, plan, type Service } from './plan';
import { Sources } from './sources';

const LIBRARIES = {
  tsyringe:
    'DependencyContainer Lifecycle container delay inject injectAll injectable instanceCachingFactory registry scoped singleton',
};

export function tsyringeApplication(dice: Dice): Files {
  const wiring = plan(dice, ['too late', 'in a sibling']);
  const sources = new Sources(dice, wiring, LIBRARIES);
  const unconditional = wiring.services.filter(({ registered }) => registered === 'always');
  const selfRegistering = unconditional.filter(
    (each) => hasClassToken(each) && each.provider === 'class' && dice.oneIn(3),
  );
  const listed = unconditional.filter((each) => !selfRegistering.includes(each) && dice.oneIn(6));
  const dialect: Dialect = {
    classDecorator: (service) =>
      service && selfRegistering.includes(service)
        ? dice.pick(['@singleton()', '@scoped(Lifecycle.ResolutionScoped)'])
        : '@injectable()',
    marks: (need, namesToken) => (namesToken || need.isOptional ? [mark(need, wiring.hasCycle)] : []),
    injectsProperties: false,
    injectsLists: true,
    inherits: '',
  };
  for (const service of wiring.services) sources.addService(service, writeClass(dice, service, dialect));
  const entries = listed.map((each) => `{ token: ${each.token}, ${providerOf(dice, each)} }`);
  if (entries.length > 0) sources.add('main', `@registry([${entries.join(', ')}])\nclass Registry {}`);
  writeFilling(dice, wiring, sources, {
    type: 'DependencyContainer',
    create: '',
    child: 'container.createChildContainer()',
    register: (service) => ([...selfRegistering, ...listed].includes(service) ? '' : registration(dice, service)),
    lookUp: (from, { token }) => `${from}.${dice.pick(['resolve', 'resolve', 'resolveAll'])}(${token});`,
  });
  return sources.toFiles();
}

function mark({ on, isOptional, isDeferred, isList }: Need, hasCycle: boolean): string {
  // A delayed class is built at its first use, so a fault behind it would not show at boot.
  const isDelayed = isDeferred && hasCycle && !isList && hasClassToken(on) && on.provider === 'class';
  const token = isDelayed ? `delay(() => ${on.token})` : on.token;
  return `${isList ? 'injectAll' : 'inject'}(${token}${isOptional ? ', { isOptional: true }' : ''})`;
}

function providerOf(dice: Dice, { name, provider, needs }: Service): string {
  const lookups = needs.map(
    ({ on, isOptional }) =>
      `${isOptional ? `if (scope.isRegistered(${on.token}, true)) ` : ''}scope.resolve(${on.token});`,
  );
  const factory = `(scope) => { ${lookups.join(' ')} return new ${name}(); }`;
  const forms = {
    class: [`useClass: ${name}`],
    value: [`useValue: new ${name}()`],
    alias: [`useToken: ${needs[0]?.on.token ?? ''}`],
    factory: [`useFactory: ${factory}`, `useFactory: instanceCachingFactory(${factory})`],
  };
  return dice.pick(forms[provider]);
}

function registration(dice: Dice, service: Service): string {
  const { name, token, provider } = service;
  const shorthands = {
    class: [
      `register(${token}, ${name})`,
      `registerType(${token}, ${name})`,
      `registerSingleton(${token}, ${name})`,
      `register(${token}, { useClass: ${name} }, { lifecycle: Lifecycle.ContainerScoped })`,
    ],
    value: [`registerInstance(${token}, new ${name}())`],
    alias: [],
    factory: [],
  };
  return `container.${dice.pick([`register(${token}, { ${providerOf(dice, service)} })`, ...shorthands[provider]])};`;
}
