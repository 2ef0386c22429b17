// The few parts of Node's own modules that decide tokens and file names.
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { toPosix } from '../../project/disk';
import { joinPath } from '../../project/paths';
import { isCertain } from '../lists';
import type { Runtime } from '../runtime';
import { mayThrow } from '../syntax/exceptions';
import { outside, randomString } from '../unknown';
import { type NativeBody, Obj, type Value } from '../values';
import { madeFromArguments } from './arguments';

export const randomUuid: NativeBody = ({ node }) => randomString(node);

function onStrings(compute: (...texts: string[]) => Value): NativeBody {
  return (details) => {
    const texts = details.args.map(({ value }) => (value instanceof Obj ? value.props.get('href')?.value : value));
    try {
      const isKnown = details.args.every(isCertain) && texts.every((text) => typeof text === 'string');
      const result = isKnown ? compute(...texts) : undefined;
      if (result !== undefined) return result;
    } catch {
      // Not a valid path or URL: the real call would throw, and its result does not matter.
    }
    return madeFromArguments({ ...details, self: undefined }, { type: 'string', defined: true });
  };
}

export function urlConstructor(rt: Runtime): Obj {
  const parse = onStrings((text = '', base) => new URL(text, base).href);
  return rt.native('URL', (details) => {
    const href = parse(details);
    if (typeof href !== 'string') mayThrow(rt);
    const url = rt.object(typeof href === 'string' ? { href, pathname: new URL(href).pathname } : {});
    url.open = madeFromArguments({ ...details, self: undefined }, { type: 'data' });
    return url;
  });
}

function pathFunctions(): Record<string, NativeBody> {
  const { posix } = path;
  return {
    join: onStrings((first = '', ...rest) => joinPath(first, ...rest)),
    // A relative result would depend on the working folder.
    resolve: onStrings((...parts) =>
      parts.some((part) => path.isAbsolute(part)) ? toPosix(path.resolve(...parts)) : undefined,
    ),
    dirname: onStrings((file = '') => posix.dirname(file)),
    basename: onStrings((file = '', suffix) => posix.basename(file, suffix)),
    extname: onStrings((file = '') => posix.extname(file)),
  };
}

function functionsOf(rt: Runtime, name: string): Record<string, NativeBody> {
  if (name === 'path' || name === 'path/posix') return pathFunctions();
  if (name === 'url') return { fileURLToPath: onStrings((url = '') => toPosix(fileURLToPath(url))) };
  if (name === 'crypto') return { randomUUID: randomUuid };
  if (name !== 'module') return {};
  return {
    createRequire: ({ node }) =>
      rt.modules.running?.requireFunction() ?? outside('`require` is made at run time', node, { inputs: undefined }),
  };
}

export function nodeExports(rt: Runtime, name: string): Map<string, Value> {
  const exports = new Map<string, Value>(
    Object.entries(functionsOf(rt, name)).map(([key, body]) => [key, rt.native(key, body)]),
  );
  if (name === 'url') exports.set('URL', rt.builtins.global('URL'));
  if (name === 'process') {
    const process = rt.builtins.global('process');
    for (const [key, { value }] of process instanceof Obj ? process.props : []) exports.set(String(key), value);
  }
  return exports;
}
