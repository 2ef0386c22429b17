// The tokens that the function given to `useMocker` serves.
import { ALWAYS, and, type Condition, NEVER, or, overlaps } from '../../conditions/condition';
import {
  call,
  ClassValue,
  Closure,
  getProperty,
  isPrimitive,
  item,
  outside,
  type Runtime,
  type Single,
  truthy,
  typeOf,
  type Unknown,
  type Value,
  whereIs,
} from '../../evaluator';

/**
 * Which tokens Nest asks a mocker for is known only later, when what it reads may have changed. So it is run now on an
 * unknown token, and each real one is held against the tests that it made.
 */
export function servedBy(rt: Runtime, mocker: Value): (token: Single) => boolean {
  if (!(mocker instanceof Closure) || !rt.project.owns(mocker.node)) return () => true;
  const asked = outside('it is whatever the mocker is asked for', mocker.node, {
    inputs: undefined,
    truthy: true,
    defined: true,
  });
  const [type, name] = [typeOf(rt, asked, mocker.node), getProperty(rt, asked, 'name')];
  const gives = rt.task(
    rt.flow.path,
    () => whereGives(rt, mocker, asked),
    () => ALWAYS,
  );
  return (token) => {
    if (isPrimitive(token))
      return overlaps(
        gives,
        [whereIs(asked, token), whereIs(type, typeof token), whereIs(name, undefined)].reduce(and),
      );
    if (!(token instanceof ClassValue)) return true;
    const isNamed = token.name !== '' && !token.props.has('name');
    return overlaps(
      gives,
      [whereIs(asked, token), whereIs(type, 'function'), isNamed ? whereIs(name, token.name) : ALWAYS].reduce(and),
    );
  };
}

/** Nest fails where the mocker throws or gives nothing. One call may change what the next gives. */
function whereGives(rt: Runtime, mocker: Closure, asked: Unknown): Condition {
  let gives = NEVER;
  rt.flow.repeat(asked.cause, () => {
    rt.handler = { frame: rt.frame, entry: rt.flow.path, thrown: NEVER, recovers: true };
    const mock = call(rt, mocker, undefined, [item(asked)]);
    gives = or(gives, and(rt.flow.path, truthy(rt, mock)));
    return undefined;
  });
  return gives;
}
