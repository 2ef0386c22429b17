import type { Files } from '../../support/project';
import type { Dice } from '../dice';
import { type Plan, type Service, tokensFile } from './plan';

/** The names that each package exports. */
export type Libraries = Readonly<Record<string, string>>;

const EXPORTED = /export (?:class|const|function|enum) (\w+)/g;

/** An application's files. Their imports are written for them, from the names that they mention. */
export class Sources {
  private readonly texts = new Map<string, string>();
  private readonly layout: 'own files' | 'one file' | 'barrel' | 'barrel in reverse';

  constructor(
    dice: Dice,
    private readonly plan: Plan<never>,
    private readonly libraries: Libraries,
  ) {
    // In one file, a class that is named before its declaration does not compile.
    const layouts = ['own files', plan.hasCycle ? 'own files' : 'one file', 'barrel'] as const;
    this.layout = dice.oneIn(20) ? 'barrel in reverse' : dice.pick(layouts);
    this.add('tokens', tokensFile(plan.services));
  }

  add(file: string, text: string): void {
    this.texts.set(file, `${this.texts.get(file) ?? ''}${text}\n`);
  }

  addService({ index }: Service, text: string): void {
    this.add(this.layout === 'one file' ? 'services' : `service${index}`, text);
  }

  toFiles(): Files {
    const homes = new Map<string, string>([['assert', 'node:assert']]);
    for (const [name, exports] of Object.entries(this.libraries))
      for (const each of exports.split(' ')) homes.set(each, name);
    for (const [file, text] of this.texts)
      for (const [, name = ''] of text.matchAll(EXPORTED)) homes.set(name, `./${file}`);
    const files = [...this.texts].map(([file, text]) => [`${file}.ts`, this.importsOf(file, text, homes) + text]);
    const stars = this.plan.services.map(({ index }) => `export * from './service${index}';\n`);
    if (this.layout === 'barrel in reverse') stars.reverse();
    if (this.layout.startsWith('barrel')) files.push(['services.ts', stars.join('')]);
    return Object.fromEntries(files) as Files;
  }

  private importsOf(file: string, text: string, homes: ReadonlyMap<string, string>): string {
    const names = new Map<string, string[]>();
    for (const name of new Set(text.match(/(?<![\w']|\w\.)\w+/g))) {
      const home = homes.get(name);
      if (!home || home === `./${file}`) continue;
      const from = this.layout.startsWith('barrel') ? home.replace(/service\d+/, 'services') : home;
      names.set(from, [...(names.get(from) ?? []), name]);
    }
    return [...names]
      .map(([from, list]) => `import ${list[0] === 'assert' ? 'assert' : `{ ${list.join(', ')} }`} from '${from}';\n`)
      .join('');
  }
}
