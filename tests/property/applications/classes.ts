// The classes of the containers that are told what to inject by decorators.
import type { Dice } from '../dice';
import { hasClassToken, type Need, type Service } from './plan';

export interface Dialect {
  readonly classDecorator: (service: Service) => string;
  /** The decorators of a site. Without `namesToken`, its type is the token. */
  readonly marks: (need: Need, namesToken: boolean) => string;
  readonly injectsProperties: boolean;
  /** What a subclass needs to be given its base's sites. */
  readonly inherits: string;
}

/** The class of the instances that a service's token gives. */
export function typeOf(service: Service): string {
  const [target] = service.needs;
  return service.provider === 'alias' && target ? typeOf(target.on) : service.name;
}

/** Its constructor fails where the container silently leaves out an argument. */
export function writeClass(dice: Dice, service: Service, dialect: Dialect): string {
  const { name, index, provider, needs, isDecorated } = service;
  const identity = `readonly is${index} = true;`;
  if (provider !== 'class') return `export class ${name} { ${identity} }`;

  // In Nest, whether a `forwardRef` on a property opens a cycle is a race between promises.
  const mayBeProperty = ({ isErased, isDeferred }: Need): boolean => isDecorated && !isErased && !isDeferred;
  const properties = needs.filter((need) => dialect.injectsProperties && mayBeProperty(need) && dice.oneIn(6));
  const parameters = needs.filter((need) => !properties.includes(need));
  const site = (need: Need): string => {
    const variable = `need${need.on.index}`;
    if (need.isErased) return `readonly ${variable}: Shape${index}`;
    const namesToken = !hasClassToken(need.on) || need.isDeferred || properties.includes(need) || dice.oneIn(4);
    return `${isDecorated ? dialect.marks(need, namesToken) : ''} readonly ${variable}: ${typeOf(need.on)}`;
  };
  const required = parameters.filter(({ isOptional }) => !isOptional || !isDecorated);
  const body = [
    identity,
    ...properties.map((need) => `${site(need)};`),
    'constructor(',
    ...parameters.map((need) => `  ${site(need)},`),
    `) { ${required.map(({ on }) => `assert(need${on.index});`).join(' ')} }`,
  ].join('\n  ');
  const shape = needs.some(({ isErased }) => isErased) ? `interface Shape${index} {}\n` : '';
  const decorator = isDecorated ? dialect.classDecorator(service) : '';
  return isDecorated && dice.oneIn(6)
    ? `${shape}${dialect.classDecorator({ ...service, registered: 'never' })} abstract class Base${index} {\n  ${body}\n}\n${decorator} ${dialect.inherits} export class ${name} extends Base${index} {}`
    : `${shape}${decorator} export class ${name} {\n  ${body}\n}`;
}
