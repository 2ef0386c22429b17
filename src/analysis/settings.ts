import path from 'node:path';
import { closestSpelling } from '../graph/spelling';
import { perNode } from '../project/collections';
import { statOf, toPosix } from '../project/disk';
import type { CustomContainer, DeclaredModule, Settings } from '../project/settings';
import { SetupError } from './setup-error';

export type { Settings };

const TEST_FILES = ['**/*.{spec,test,e2e-spec}.*', '**/{test,tests,__tests__}/**'];

type Parser<T> = (value: unknown, name: string) => T;

function refuse(name: string, problem: string): never {
  throw new SetupError(`${name} ${problem}`);
}

const text: Parser<string> = (value, name) =>
  typeof value === 'string' && value !== '' ? value : refuse(name, 'must be a string that is not empty.');
const flag: Parser<boolean> = (value, name) =>
  typeof value === 'boolean' ? value : refuse(name, 'must be true or false.');

function oneOf<T extends string>(...allowed: T[]): Parser<T> {
  return (value, name) =>
    allowed.find((each) => each === value) ??
    refuse(name, `must be one of ${allowed.map((each) => `'${each}'`).join(', ')}.`);
}

function optional<T, D>(parse: Parser<T>, fallback: D): Parser<T | D> {
  return (value, name) => (value === undefined ? fallback : parse(value, name));
}

function list<T>(parse: Parser<T>, fallback: T[] = []): Parser<T[]> {
  const parseAll: Parser<T[]> = (value, name) =>
    Array.isArray(value)
      ? value.map((each, index) => parse(each, `${name}[${index}]`))
      : refuse(name, 'must be an array.');
  return optional(parseAll, fallback);
}

function record<T extends object>(fields: { [Key in keyof T]-?: Parser<T[Key]> }): Parser<T> {
  return (value, name) => {
    if (typeof value !== 'object' || !value || Array.isArray(value)) return refuse(name, 'must be an object.');
    const known = Object.keys(fields);
    const stray = Object.keys(value).find((key) => !known.includes(key));
    if (stray !== undefined) {
      const meant = closestSpelling(stray, known);
      refuse(
        `${name}.${stray}`,
        `is not a setting. ${meant ? `Did you mean \`${meant}\`?` : `The settings here are: ${known.join(', ')}.`}`,
      );
    }
    const parsed = Object.entries<Parser<unknown>>(fields).map(([key, parse]) => [
      key,
      parse(Reflect.get(value, key), `${name}.${key}`),
    ]);
    return Object.fromEntries(parsed) as T;
  };
}

const customContainer = record<CustomContainer>({
  register: list(
    record({ type: text, method: text, lifetime: optional(oneOf('singleton', 'scoped', 'transient'), undefined) }),
  ),
  lookup: list(record({ type: text, method: text, optional: optional(flag, false) })),
  inject: list(text),
});

const declaredModule = record<DeclaredModule>({ module: text, provides: list(text), global: optional(flag, false) });

/** Equal for equal settings. */
export const keyOf = perNode((settings: Settings) => JSON.stringify(settings));

/** Checks `settings['di-verify']`. What is wrong is refused by name. */
export function parseSettings(raw: unknown, cwd: string): Settings {
  const root: Parser<string> = (value, name) => {
    const file = toPosix(path.resolve(cwd, toPosix(text(value, name))));
    return statOf(file)?.isFile()
      ? file
      : refuse(name, `names \`${String(value)}\`, but there is no such file in ${cwd}.`);
  };
  const parse = record({
    roots: list(root),
    testFiles: list(text, TEST_FILES),
    modules: list(declaredModule),
    containers: list(customContainer),
  });
  return { ...parse(raw ?? {}, "settings['di-verify']"), cwd: toPosix(cwd) };
}
