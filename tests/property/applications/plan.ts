// An application's services and their faults, before it is written for a container.
import type { Dice } from '../dice';

export interface Service {
  readonly index: number;
  /** Its class. */
  readonly name: string;
  /** The expression that it is registered under. */
  readonly token: string;
  readonly provider: 'class' | 'factory' | 'value' | 'alias';
  readonly needs: Need[];
  /** `both` is once in each branch of a test on the flag. */
  registered: 'always' | 'both' | 'flag' | 'never';
  isDecorated: boolean;
}

export interface Need {
  readonly on: Service;
  readonly isOptional: boolean;
  /** It takes all matches, where the container can give them. */
  readonly isList: boolean;
  /** Written with the container's means of naming a token later, such as `forwardRef`. */
  isDeferred: boolean;
  /** Typed by an interface, and given no token. */
  isErased: boolean;
}

export interface Plan<Fault> {
  readonly services: readonly Service[];
  readonly hasCycle: boolean;
  /** Whether one of the container's own kinds of fault was seeded at a service. */
  readonly has: (fault: Fault, service: Service) => boolean;
}

const COMMON_FAULTS = ['unregistered', 'flagged', 'undecorated', 'erased', 'cycle'] as const;

/** A seeded fault may turn out harmless, and two harmless idioms may clash: only the real container knows. */
export function plan<Fault extends string>(dice: Dice, ownFaults: readonly Fault[]): Plan<Fault> {
  const services: Service[] = [];
  for (let count = 2 + dice.below(5); count > 0; count--) services.push(newService(dice, services));
  const needs = services.flatMap((owner) => owner.needs.map((need) => ({ owner, need })));
  const fault = needs.length > 0 && !dice.oneIn(3) ? dice.pick([...COMMON_FAULTS, ...ownFaults]) : undefined;
  if (!fault) return { services, hasCycle: false, has: () => false };

  const { owner, need } = dice.pick(needs);
  if (fault === 'unregistered') need.on.registered = 'never';
  if (fault === 'flagged') need.on.registered = 'flag';
  if (fault === 'flagged' && dice.oneIn(3)) owner.registered = 'flag';
  if (fault === 'undecorated') owner.isDecorated = false;
  if (fault === 'erased') need.isErased = true;
  const hasCycle = fault === 'cycle' && need.on.provider !== 'alias';
  if (hasCycle) {
    need.isDeferred = dice.oneIn(2);
    need.on.needs.push({ on: owner, isOptional: false, isList: false, isDeferred: dice.oneIn(2), isErased: false });
  }
  // Inversify can fail as it updates a child's cached plan for an optional token that its parent binds later.
  const isAwaited = needs.some((each) => each.need.on === need.on && each.need.isOptional);
  if (fault === 'too late' && isAwaited) return { services, hasCycle, has: () => false };
  return { services, hasCycle, has: (kind, service) => kind === fault && service === need.on };
}

function newService(dice: Dice, earlier: readonly Service[]): Service {
  const index = earlier.length;
  const name = `Service${index}`;
  const provider = dice.pick(['class', 'class', 'class', 'factory', 'value', index > 0 ? 'alias' : 'class'] as const);
  const named = [`'service${index}'`, `NAME${index}`, `KEY${index}`, `TYPES.s${index}`, `Symbol.for('s${index}')`];
  const token = provider !== 'alias' && !dice.oneIn(2) ? name : dice.pick([...named, `Tokens.S${index}`]);
  const targets =
    provider === 'alias' ? [dice.pick(earlier)] : earlier.filter((on) => on.index === index - 1 || dice.oneIn(3));
  const needs = targets.map((on) => ({
    on,
    isOptional: provider !== 'alias' && dice.oneIn(8),
    isList: dice.oneIn(8),
    isDeferred: dice.oneIn(10),
    isErased: false,
  }));
  return { index, name, token, provider, needs, registered: dice.oneIn(8) ? 'both' : 'always', isDecorated: true };
}

export function hasClassToken({ token, name }: Service): boolean {
  return token === name;
}

/** The file that declares every token that a plan may name. */
export function tokensFile(services: readonly Service[]): string {
  const each = (write: (index: number) => string, separator: string): string =>
    services.map(({ index }) => write(index)).join(separator);
  return `${each((index) => `export const NAME${index} = 'name' + ${index};\nexport const KEY${index} = Symbol('key');`, '\n')}
export const TYPES = { ${each((index) => `s${index}: Symbol.for('types.${index}')`, ', ')} };
export enum Tokens { ${each((index) => `S${index} = 'enum${index}'`, ', ')} }
export const isOn = process.env.FLAG === 'on';`;
}
