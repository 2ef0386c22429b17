import type { Files } from '../../support/project';
import type { Dice } from '../dice';
import { typeOf } from './classes';
import { writeFilling } from './filling';
import { plan, type Service } from './plan';
import { Sources } from './sources';

const LIBRARIES = { awilix: 'AwilixContainer InjectionMode aliasTo asClass asFunction asValue createContainer' };

type Mode = 'proxy' | 'classic';

const keyOf = ({ index }: Service): string => `service${index}`;

export function awilixApplication(dice: Dice): Files {
  const wiring = plan(dice, ['too late', 'in a sibling', 'misspelt']);
  const sources = new Sources(dice, wiring, LIBRARIES);
  const usual = dice.pick<Mode>(['proxy', 'classic']);
  const isStrict = dice.oneIn(5);
  const modes = new Map(
    wiring.services.map((each) => [each, dice.oneIn(5) ? dice.pick<Mode>(['proxy', 'classic']) : usual]),
  );
  for (const [service, mode] of modes) sources.addService(service, writeService(dice, service, mode));
  const registeredKey = (service: Service): string => keyOf(service) + (wiring.has('misspelt', service) ? 's' : '');
  const register = (service: Service): string => {
    const key = registeredKey(service);
    const mode = modes.get(service) === usual ? '' : `.${modes.get(service) ?? ''}()`;
    const resolver = resolverOf(dice, service, mode);
    return `container.register(${dice.pick([`{ ${key}: ${resolver} }`, `'${key}', ${resolver}`, `{ ...{ ['${key}']: ${resolver} } }`, `Object.fromEntries([['${key}', ${resolver}]])`])});`;
  };
  writeFilling(dice, wiring, sources, {
    type: 'AwilixContainer',
    create: `const container = createContainer({ injectionMode: InjectionMode.${usual.toUpperCase()}, strict: ${isStrict} });`,
    child: 'container.createScope()',
    register,
    lookUp: (from, service) => {
      const key = registeredKey(service);
      return dice.pick([`${from}.resolve('${key}');`, `void ${from}.cradle.${key};`]);
    },
  });
  return sources.toFiles();
}

function writeService(dice: Dice, service: Service, mode: Mode): string {
  const { name, index, provider, needs } = service;
  const keys = needs.map(({ on }) => keyOf(on));
  const type = `{ ${needs.map(({ on }) => `${keyOf(on)}: ${typeOf(on)}`).join('; ')} }`;
  const [parameters, body = ''] =
    mode === 'classic'
      ? [
          needs
            .map(({ on, isOptional }) => `${keyOf(on)}: ${typeOf(on)}${isOptional ? ' | null = null' : ''}`)
            .join(', '),
        ]
      : dice.pick([
          [`{ ${keys.join(', ')} }: ${type}`],
          [`{ ${keys.map((key) => `${key}: my${key}`).join(', ')} }: ${type}`],
          [`cradle: ${type}`, keys.map((key) => `void cradle.${key};`).join(' ')],
          [`cradle: ${type}`, `const { ${keys.join(', ')} } = cradle;`],
        ]);
  const constructor = provider === 'class' ? `constructor(${parameters}) { ${body} }` : '';
  const factory = `export function make${index}(${parameters}) { ${body} return new ${name}(); }`;
  const members = `{ readonly is${index} = true; ${constructor} }`;
  const declaration = dice.oneIn(6)
    ? `class Base${index} ${members}\nexport class ${name} extends Base${index} {}`
    : `export class ${name} ${members}`;
  return provider === 'factory' ? `${declaration}\n${factory}` : declaration;
}

function resolverOf(dice: Dice, { name, index, provider, needs: [first] }: Service, mode: string): string {
  if (provider === 'value') return `asValue(new ${name}())`;
  if (provider === 'alias' && first) return `aliasTo('${keyOf(first.on)}')`;
  const lifetime = dice.pick(['', '.scoped()', '.singleton()', '.transient()']);
  const locals = first && dice.oneIn(6) ? `.inject(() => ({ ${keyOf(first.on)}: {} as any }))` : '';
  return `${provider === 'class' ? `asClass(${name})` : `asFunction(make${index})`}${lifetime}${mode}${locals}`;
}
