import { isCertain } from '../lists';
import type { Runtime } from '../runtime';
import { outside } from '../unknown';
import { type NativeBody, type Obj, valuesOf } from '../values';
import { madeFromArguments } from './arguments';

const A_NUMBER = { type: 'number', defined: true } as const;

const random: NativeBody = ({ node }) => outside('it is a number known only at run time', node, A_NUMBER);

function onNumbers(compute: (...numbers: number[]) => number): NativeBody {
  return (details) => {
    const values = valuesOf(details.args);
    return details.args.every(isCertain) && values.every((value) => typeof value === 'number')
      ? compute(...values)
      : madeFromArguments({ ...details, self: undefined }, A_NUMBER);
  };
}

/** `Math`. On known numbers it is JavaScript's own. */
export function mathObject(rt: Runtime): Obj {
  const math = rt.object();
  for (const name of Object.getOwnPropertyNames(Math)) {
    const member = Reflect.get(Math, name) as number | ((...numbers: number[]) => number);
    math.hide(
      name,
      typeof member === 'number' ? member : rt.native(name, name === 'random' ? random : onNumbers(member)),
    );
  }
  return math;
}
