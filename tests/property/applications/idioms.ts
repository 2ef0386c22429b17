// The many ways in which applications write one list, or one series of calls.
import type { Dice } from '../dice';
import type { Service } from './plan';

function flagTest(dice: Dice): string {
  return dice.pick(['isOn', "process.env.FLAG === 'on'", "['on'].includes(process.env.FLAG!)", '!!isOn']);
}

/** An element of a list, there as often as the service is registered. */
export function guardedEntry(dice: Dice, { registered }: Service, entry: string): string[] {
  if (registered === 'always' || registered === 'never') return registered === 'always' ? [entry] : [];
  const test = flagTest(dice);
  if (registered === 'both') return [`...(${test} ? [${entry}] : [])`, `...(${flagTest(dice)} ? [] : [${entry}])`];
  return [dice.pick([`...(${test} ? [${entry}] : [])`, `...[${test} && ${entry}].filter(Boolean)`])];
}

/** A statement, run as often as the service is registered. */
export function guardedStatement(dice: Dice, { registered }: Service, statement: string): string[] {
  if (registered === 'always' || registered === 'never') return registered === 'always' ? [statement] : [];
  const test = flagTest(dice);
  const otherwise = registered === 'both' ? statement : '';
  return [
    dice.pick([
      `if (${test}) { ${statement} } else { ${otherwise} }`,
      `switch (process.env.FLAG) { case 'on': ${statement} break; default: ${otherwise} }`,
      `(() => { if (!(${test})) { ${otherwise} return; } ${statement} })();`,
    ]),
  ];
}

/** An expression for a list. What it needs declared is added to `declarations`. */
export function writeList(dice: Dice, entries: readonly string[], declarations: string[]): string {
  const all = entries.join(', ');
  const name = `list${declarations.length}`;
  const [head, tail] = [entries.slice(0, 1).join(), entries.slice(1).join(', ')];
  const [expression, declaration = ''] = dice.pick([
    [`[${all}]`],
    [`[${all}]`],
    [name, `const ${name} = [${all}];`],
    [`[...${name}, ${tail}]`, `const ${name} = [${head}];`],
    [`${name}()`, `function ${name}() { const result: any[] = [${head}]; result.push(${tail}); return result; }`],
    [`${name}.concat([${tail}])`, `const ${name}: any[] = [${head}];`],
    [`Object.values(${name}).flat()`, `const ${name} = { head: [${head}], tail: [${tail}] };`],
    [`[...new Set([${all}])]`],
    [`[[${head}], [${tail}]].reduce((all: any[], part) => [...all, ...part], [])`],
    [`${name}.all`, `class ${name} { static get all() { return [${all}]; } }`],
    [name, `const ${name}: any[] = []; for (const each of [${all}]) ${name}.push(each);`],
  ]);
  declarations.push(declaration);
  return expression;
}

/** Runs statements that mention `container`. What it needs in another file is given to `declare`. */
export function writeSteps(
  dice: Dice,
  steps: readonly string[],
  id: number,
  declare: (text: string) => void,
  type: string,
): string {
  const body = steps.join('\n  ');
  const parameter = `container: ${type}`;
  const [statement, declaration] = dice.pick([
    [body],
    [`setUp${id}(container);`, `export function setUp${id}(${parameter}) {\n  ${body}\n}`],
    [`await load${id}(container);`, `export const load${id} = async (${parameter}) => {\n  await null;\n  ${body}\n};`],
    [`Setup${id}.apply(container);`, `export class Setup${id} { static apply(${parameter}) {\n  ${body}\n} }`],
    [
      `new Plugin${id}(container).install();`,
      `export class Plugin${id} { constructor(private readonly target: ${type}) {}\n  install() { const { target: container } = this;\n  ${body}\n} }`,
    ],
    [
      `for (const step of steps${id}) step(container);`,
      `export const steps${id} = [\n  ${steps.map((step) => `(${parameter}) => { ${step} }`).join(',\n  ')}\n];`,
    ],
    [`try {\n  ${body}\n  } catch (error) { console.error(error); throw error; }`],
  ]);
  if (declaration) declare(declaration);
  return statement;
}

/** Cuts a list into runs, keeping its order. */
export function runsOf<T>(dice: Dice, list: readonly T[]): T[][] {
  const runs: T[][] = [];
  for (const each of list) {
    if (runs.length === 0 || dice.oneIn(2)) runs.push([]);
    runs.at(-1)?.push(each);
  }
  return runs;
}

/** The entry file's code. Whoever boots it waits for `started`. */
export function writeMain(statements: readonly string[]): string {
  return `async function main() {\n  ${statements.join('\n  ')}\n}\nexport const started = main();`;
}
