// Every key that an application's schemas and factories declare.
import {
  alternatives,
  call,
  ClassValue,
  evaluateAt,
  getProperty,
  item,
  Obj,
  outside,
  type Runtime,
  settled,
  type Single,
} from '../../../evaluator';
import { packageOf } from '../../shared/tokens';
import type { ConfiguredRoot } from './application';
import { CONFIG_PACKAGE } from './loads';
import { eachCase, shapeOfSchema } from './schemas';
import { closed, EMPTY, merged, nested, OPEN, type Shape, shapeWith } from './shape';
import type { Inspection, Inspector } from './validators';
import { shapeOfValidation, shapeOfValue } from './value-shapes';

/** The property in which `registerAs` keeps a factory's namespace. */
const NAMESPACE = 'PARTIAL_CONFIGURATION_KEY';

/** Open where the application has no schema, since any variable of the environment can then be meant. */
export function declaredKeysOf(configured: ConfiguredRoot, inspector: Inspector): Shape {
  const { root, rt, loads, hasUnreadModules, otherValidations } = configured;
  const hasSchema = loads.some(({ validators, schemas }) => validators.length + schemas.length > 0);
  if (!hasSchema || hasUnreadModules || loads.some(({ isHidden }) => isHidden) || replacesService(configured))
    return OPEN;
  const schemasRunBy = (fn: Single): Shape[] => schemasIn(rt, inspector.inspectFunction(fn));
  const read = (): Shape =>
    merged([
      ...loads.flatMap(({ validators, schemas, factories }) => [
        ...schemas.map(({ value, written }) => shapeOfSchema(rt, value, written)),
        ...validators.map((each) => shapeOfValidator(rt, each, schemasRunBy(each))),
        ...factories.flatMap((each) => [shapeOfFactory(rt, each), ...schemasRunBy(each)]),
      ]),
      ...otherValidations.flatMap((each) => schemasIn(rt, each)),
    ]);
  return root.within(read) ?? OPEN;
}

/** Whether some module provides a service of its own under the token `ConfigService`. */
function replacesService({ root }: ConfiguredRoot): boolean {
  return root.modules
    .filter(({ definition }) => packageOf(definition.type) !== CONFIG_PACKAGE)
    .flatMap(({ definition }) => definition.providers)
    .some(({ token, type }) => token !== type && token instanceof ClassValue && packageOf(token) === CONFIG_PACKAGE);
}

function schemasIn(rt: Runtime, inspection: Inspection | undefined): Shape[] {
  const calls = inspection?.schemas ?? [];
  return calls.map((each) => eachCase(evaluateAt(rt, each.call), (result) => shapeOfValidation(rt, result)));
}

/** The keys of what it returns, of the schemas that it runs, and those that it reads from its input. */
function shapeOfValidator(rt: Runtime, validator: Single, schemas: readonly Shape[]): Shape {
  const environment = outside('it is the environment', undefined, { type: 'data', defined: true, truthy: true });
  const result = settled(rt, call(rt, validator, undefined, [item(environment)]));
  const checked = merged(schemas);
  const returned = shapeOfValue(rt, result, (value) => {
    if (value !== environment) return undefined;
    return schemas.length > 0 ? checked : OPEN;
  });
  const read = [...(environment.derived?.keys() ?? [])].filter((key) => typeof key === 'string');
  // A schema that is given to a helper is known only through the value that the helper returns.
  const isFromSchema = alternatives(result).every(({ value }) => value !== undefined && !isLiteral(rt, value));
  const declared = merged([
    returned,
    isFromSchema ? closed(checked) : checked,
    shapeWith(read.map((key) => [key, () => OPEN])),
  ]);
  return returned.members.size + checked.members.size > 0 ? declared : OPEN;
}

function isLiteral(rt: Runtime, value: Single): boolean {
  return value instanceof Obj && value.proto === rt.builtins.objectPrototype && !value.open;
}

function shapeOfFactory(rt: Runtime, factory: Single): Shape {
  if (!(factory instanceof Obj)) return OPEN;
  const shape = shapeOfValue(rt, call(rt, factory, undefined, []));
  return eachCase(getProperty(rt, factory, NAMESPACE), (namespace) => {
    if (namespace === undefined) return shape;
    if (typeof namespace === 'symbol') return EMPTY;
    return typeof namespace === 'string' ? nested(namespace, shape) : OPEN;
  });
}
