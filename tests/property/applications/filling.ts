// The entry file of the containers that are filled by calls.
import type { Dice } from '../dice';
import { guardedStatement, runsOf, writeMain, writeSteps } from './idioms';
import type { Plan, Service } from './plan';
import type { Sources } from './sources';

export interface Calls {
  readonly type: string;
  /** The statement that declares `container`. */
  readonly create: string;
  /** An expression for a child of `container`. */
  readonly child: string;
  /** Statements that register a service in `container`. */
  readonly register: (service: Service) => string;
  readonly lookUp: (from: string, service: Service) => string;
}

/** These containers check nothing until they are asked, so everything that is registered is also looked up. */
export function writeFilling(
  dice: Dice,
  { services, has }: Plan<'too late' | 'in a sibling'>,
  sources: Sources,
  calls: Calls,
): void {
  const register = (service: Service): string[] => guardedStatement(dice, service, calls.register(service));
  const within = (other: string, service: Service): string =>
    `((container: ${calls.type}) => { ${register(service).join(' ')} })(${other});`;
  const lookUp = (from: string, service: Service): string[] =>
    guardedStatement(dice, service, calls.lookUp(from, service));
  const asksChild = dice.oneIn(3);
  const asked = asksChild ? 'child' : 'container';
  const late = services.filter((each) => has('too late', each));
  const astray = services.filter((each) => has('in a sibling', each));
  const present = services.filter((each) => !late.includes(each) && !astray.includes(each));
  const inChild = present.filter(() => asksChild && dice.oneIn(3));
  const inRoot = present.filter((each) => !inChild.includes(each));
  const declare = (text: string): void => {
    sources.add('setup', text);
  };
  const steps = runsOf(dice, dice.oneIn(2) ? inRoot.toReversed() : inRoot).map((run, id) =>
    writeSteps(dice, run.flatMap(register), id, declare, calls.type),
  );
  const statements = [
    calls.create,
    ...steps,
    ...astray.flatMap((each) => [
      `const sibling = ${calls.child};`,
      within('sibling', each),
      ...lookUp('sibling', each),
    ]),
    asksChild ? `const child = ${calls.child};` : '',
    ...inChild.map((each) => within('child', each)),
    ...present.flatMap((each) => lookUp(asked, each)),
    ...late.flatMap((each) => [...register(each), ...lookUp(asked, each)]),
  ];
  sources.add('main', writeMain(statements.filter(Boolean)));
}
