// The classes of the containers that are told what to inject by decorators.
import type { Dice } from '../dice';
import { hasClassToken, type Need, type Service } from './plan';

export interface Dialect {
  /** Without a service, the decorator of a base class. */
  readonly classDecorator: (service?: Service) => string;
  /** The decorators of a site, as expressions. Without `namesToken`, its type is the token. */
  readonly marks: (need: Need, namesToken: boolean) => string[];
  readonly injectsProperties: boolean;
  readonly injectsLists: boolean;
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

  const declarations = needs.some(({ isErased }) => isErased) ? [`interface Shape${index} {}`] : [];
  // In Nest, whether a `forwardRef` on a property opens a cycle is a race between promises.
  const mayBeProperty = ({ isErased, isDeferred }: Need): boolean => isDecorated && !isErased && !isDeferred;
  const properties = needs.filter((need) => dialect.injectsProperties && mayBeProperty(need) && dice.oneIn(6));
  const parameters = needs.filter((need) => !properties.includes(need));
  const wrapped = (mark: string): string => {
    const wrapper = `mark${index}_${declarations.length}`;
    declarations.push(
      `const ${wrapper} = ${dice.pick([`() => ${mark}`, `() => (...args: any[]) => { (${mark} as any)(...args); }`])};`,
    );
    return `${wrapper}()`;
  };
  const site = (need: Need): string => {
    const variable = `readonly need${need.on.index}`;
    if (need.isErased) return `${variable}: Shape${index}`;
    const isList = need.isList && dialect.injectsLists;
    const namesToken =
      !hasClassToken(need.on) || need.isDeferred || isList || properties.includes(need) || dice.oneIn(4);
    const marks = isDecorated ? dialect.marks(need, namesToken) : [];
    const decorators = marks.map((mark) => `@${dice.oneIn(8) ? wrapped(mark) : mark} `);
    return `${decorators.join('')}${variable}: ${typeOf(need.on)}${isList ? '[]' : ''}`;
  };
  const required = parameters.filter(({ isOptional }) => !isOptional || !isDecorated);
  const body = [
    identity,
    ...properties.map((need) => `${site(need)};`),
    'constructor(',
    ...parameters.map((need) => `  ${site(need)},`),
    `) { ${required.map(({ on }) => `assert(need${on.index});`).join(' ')} }`,
  ].join('\n  ');
  const decorator = isDecorated ? dialect.classDecorator(service) : '';
  const classes =
    isDecorated && dice.oneIn(6)
      ? [
          `${dialect.classDecorator()} abstract class Base${index} {\n  ${body}\n}`,
          `${decorator} ${dialect.inherits} export class ${name} extends Base${index} {}`,
        ]
      : [`${decorator} export class ${name} {\n  ${body}\n}`];
  return [...declarations, ...classes].join('\n');
}
