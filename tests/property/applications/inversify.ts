import type { Files } from '../../support/project';
import type { Dice } from '../dice';
import { type Dialect, typeOf, writeClass } from './classes';
import { writeFilling } from './filling';
import { hasClassToken, type Need, plan, type Service } from './plan';
import { Sources } from './sources';

const LIBRARIES = {
  inversify:
    'Container ContainerModule LazyServiceIdentifier inject injectFromBase injectable multiInject named optional',
};

export function inversifyApplication(dice: Dice): Files {
  const wiring = plan(dice, ['too late', 'in a sibling', 'bound twice', 'unbound', 'named']);
  const sources = new Sources(dice, wiring, LIBRARIES);
  const isNamed = (service: Service): boolean => wiring.has('named', service) && service.provider !== 'alias';
  const dialect: Dialect = {
    classDecorator: () => '@injectable()',
    marks: ({ on, isOptional, isDeferred, isList }, namesToken) => {
      const token =
        isDeferred || (isList && hasClassToken(on)) ? `new LazyServiceIdentifier(() => ${on.token})` : on.token;
      return [
        ...(isOptional ? ['optional()'] : []),
        ...(namesToken || isOptional || isNamed(on) ? [`${isList ? 'multiInject' : 'inject'}(${token})`] : []),
        ...(isNamed(on) && !dice.oneIn(3) ? ["named('other')"] : []),
      ];
    },
    injectsLists: true,
    injectsProperties: true,
    inherits: '@injectFromBase()',
  };
  for (const service of wiring.services) sources.addService(service, writeClass(dice, service, dialect));
  const register = (service: Service): string => {
    const bind = `bind(${service.token}).${bindingOf(dice, service)}`;
    if (wiring.has('bound twice', service)) return `container.${bind}; container.${bind};`;
    if (wiring.has('unbound', service)) return `container.${bind}; container.unbind(${service.token});`;
    if (isNamed(service)) return `container.${bind}.whenNamed('other');`;
    return dice.pick([
      `container.${bind};`,
      `container.${bind};`,
      `container.${bind}; container.re${bind};`,
      `if (!container.isCurrentBound(${service.token})) container.${bind};`,
      `container.load(new ContainerModule(({ bind }) => { ${bind}; }));`,
      `container.load(new ContainerModule((options) => { options.${bind}; }));`,
    ]);
  };
  writeFilling(dice, wiring, sources, {
    type: 'Container',
    create: `const container = new Container(${dice.pick(['', '', "{ defaultScope: 'Singleton' }", '{ autobind: true }'])});`,
    child: 'new Container({ parent: container })',
    register,
    lookUp: (from, service) => {
      const options = isNamed(service) ? ", { name: 'other' }" : '';
      const isGone = wiring.has('unbound', service);
      return isGone
        ? ''
        : `${from}.${wiring.has('bound twice', service) ? 'getAll' : 'get'}(${service.token}${options});`;
    },
  });
  return sources.toFiles();
}

function bindingOf(dice: Dice, service: Service): string {
  const { name, provider, needs } = service;
  const scope = dice.pick(['', '', '.inSingletonScope()', '.inRequestScope()']);
  const lookUp = ({ on, isOptional }: Need): string =>
    `context.get(${on.token}${isOptional ? ', { optional: true }' : ''});`;
  const listed = ({ on, isOptional }: Need): string =>
    isOptional ? `{ serviceIdentifier: ${on.token}, optional: true }` : on.token;
  const parameters = needs.map(({ on }) => `need${on.index}: ${typeOf(on)}`).join(', ');
  const forms = {
    class: [hasClassToken(service) ? `toSelf()${scope}` : `to(${name})${scope}`],
    value: [`toConstantValue(new ${name}())`],
    alias: [`toService(${needs[0]?.on.token ?? ''})`],
    factory: [
      `toDynamicValue((context) => { console.count(); ${needs.map(lookUp).join(' ')} return new ${name}(); })${scope}`,
      `toResolvedValue((${parameters}) => new ${name}(), [${needs.map(listed).join(', ')}])${scope}`,
    ],
  };
  return dice.pick(forms[provider]);
}
