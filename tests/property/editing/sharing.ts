// Edits that make a file share state with others. The edits that follow then meet such a file.
import path from 'node:path';
import ts from 'typescript';
import type { Dice } from '../dice';

/** What the edits share. Each way of sharing shows in the wiring, once a module imports `Listing`. */
export const COMMONS = {
  name: 'commons.ts',
  text: `import { Module } from '@nestjs/common';
export const LISTED: any[] = [];
export const COUNTED: any[] = [];
export const NOTES: any = {};
const made = new Map<unknown, unknown>();
let count = 0;
@Module({}) export class Feature {}
@Module({}) export class Listing {
  static all() {
    const providers = [...LISTED, ...Object.values<any>(NOTES)];
    return { module: Listing, global: true, providers, exports: providers };
  }
}
export function listing(types: any[]) {
  for (const type of types) LISTED.push(type);
  return { module: Feature, providers: types, exports: types };
}
export function copying(types: any[]) {
  LISTED.push(...types);
  return { module: Feature };
}
export function once(type: any): any {
  if (!made.has(type)) made.set(type, { module: Feature, providers: [type], exports: [type] });
  return made.get(type);
}
export const TOKEN = 'token';
export const MARK = Symbol('mark');
export const PROVIDERS = [{ provide: TOKEN, useValue: 1 }, { provide: MARK, useExisting: TOKEN }];
export const OPTIONS = { module: Feature, providers: [...PROVIDERS], exports: [TOKEN, MARK] };
export function aliasing(type: any) {
  return { module: Feature, providers: [type, { provide: 'alias', useExisting: TOKEN }], exports: [type] };
}
export function numbered() {
  return { module: Feature, providers: [{ provide: 'number', useFactory: () => 0, inject: ['missing' + count++] }] };
}
`,
};

/** `$` stands for a class. */
const ENTRIES = [
  'commons.listing([$])',
  "commons.listing([$, { provide: 'alias', useExisting: 'missing' }])",
  'commons.copying([$])',
  "commons.copying([{ provide: 'alias', useExisting: 'missing' }])",
  "{ module: commons.Feature, providers: [{ provide: 'alias', useExisting: 'missing' + commons.COUNTED.push($) }] }",
  'commons.once($)',
  'commons.numbered()',
  'commons.OPTIONS',
  'commons.aliasing($)',
  '{ module: commons.Feature, providers: [...commons.PROVIDERS], exports: [commons.MARK] }',
  'commons.Listing.all()',
  '{ module: commons.Feature, providers: commons.LISTED }',
  '{ module: commons.Feature, providers: [{ provide: process.env.TOKEN!, useValue: 1 }] }',
  '...(process.env.FLAG ? [commons.listing([$])] : [])',
  'typeorm.TypeOrmModule.forFeature([$])',
  'config.ConfigModule.forFeature(() => ({ size: process.env.TOKEN }))',
];

const STATEMENTS = [
  'commons.LISTED.push($);',
  'commons.NOTES.last = $;',
  'commons.listing([$]);',
  'Object.assign(process, { type: $ });',
  'void [process.env.TOKEN, process.env.FLAG ? 1 : 2];',
];

/** A file with one more entry among a module's imports, or with one more statement. */
export function sharing(dice: Dice, { fileName, text }: ts.SourceFile, files: readonly ts.SourceFile[]): string {
  const from = (file: ts.SourceFile): string =>
    `./${path.posix.relative(path.posix.dirname(fileName), file.fileName).slice(0, -3)}`;
  const commons = files.find((file) => file.fileName.endsWith(`/${COMMONS.name}`));
  const classes = files.flatMap(({ statements }) => statements.filter(ts.isClassDeclaration));
  if (classes.length === 0 || !commons || fileName === commons.fileName) return text;
  const chosen = dice.pick(classes);
  const name = chosen.name?.text ?? 'Object';
  const isEntry = text.includes('imports: [') && !dice.oneIn(4);
  const code = dice.pick(isEntry ? ENTRIES : STATEMENTS).replace('$', name);
  const imports = Object.entries({
    [name]: `import { ${name} } from '${from(chosen.getSourceFile())}';`,
    commons: `import * as commons from '${from(commons)}';`,
    typeorm: "import * as typeorm from '@nestjs/typeorm';",
    config: "import * as config from '@nestjs/config';",
  }).flatMap(([word, line]) => {
    const mention = new RegExp(`\\b${word}\\b`);
    return mention.test(code) && !mention.test(text) ? line : [];
  });
  return [...imports, isEntry ? text.replace('imports: [', `$&${code}, `) : `${text}\n${code}`].join('\n');
}
