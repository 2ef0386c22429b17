import type { Files } from '../../support/project';
import type { Dice } from '../dice';
import { type Dialect, writeClass } from './classes';
import { writeFilling } from './filling';
import { hasClassToken, type Need, plan, type Service } from './plan';
import { Sources } from './sources';

const LIBRARIES = { tsyringe: 'DependencyContainer Lifecycle container delay inject injectable singleton' };

export function tsyringeApplication(dice: Dice): Files {
  const wiring = plan(dice, ['too late', 'in a sibling']);
  const sources = new Sources(dice, wiring, LIBRARIES);
  const singletons = wiring.services.filter(
    (each) => hasClassToken(each) && each.provider === 'class' && each.registered === 'always' && dice.oneIn(3),
  );
  const dialect: Dialect = {
    classDecorator: (service) => (singletons.includes(service) ? '@singleton()' : '@injectable()'),
    marks: (need, namesToken) => (namesToken || need.isOptional ? mark(need, wiring.hasCycle) : ''),
    injectsProperties: false,
    inherits: '',
  };
  for (const service of wiring.services) sources.addService(service, writeClass(dice, service, dialect));
  writeFilling(dice, wiring, sources, {
    type: 'DependencyContainer',
    create: '',
    child: 'container.createChildContainer()',
    register: (service) => (singletons.includes(service) ? '' : registration(dice, service)),
    lookUp: (from, { token }) => `${from}.resolve(${token});`,
  });
  return sources.toFiles();
}

function mark({ on, isOptional, isDeferred }: Need, hasCycle: boolean): string {
  // A delayed class is built at its first use, so a fault behind it would not show at boot.
  const token =
    isDeferred && hasCycle && hasClassToken(on) && on.provider === 'class' ? `delay(() => ${on.token})` : on.token;
  return `@inject(${token}${isOptional ? ', { isOptional: true }' : ''})`;
}

function registration(dice: Dice, { name, token, provider, needs }: Service): string {
  const lookups = needs.map(({ on, isOptional }) =>
    isOptional
      ? `if (scope.isRegistered(${on.token}, true)) scope.resolve(${on.token});`
      : `scope.resolve(${on.token});`,
  );
  const target = needs[0]?.on.token ?? '';
  const forms = {
    class: [
      `register(${token}, { useClass: ${name} })`,
      `register(${token}, ${name})`,
      `registerSingleton(${token}, ${name})`,
      `register(${token}, { useClass: ${name} }, { lifecycle: Lifecycle.ContainerScoped })`,
    ],
    value: [`register(${token}, { useValue: new ${name}() })`, `registerInstance(${token}, new ${name}())`],
    alias: [`register(${token}, { useToken: ${target} })`],
    factory: [`register(${token}, { useFactory: (scope) => { ${lookups.join(' ')} return new ${name}(); } })`],
  };
  return `container.${dice.pick(forms[provider])};`;
}
