import path from 'node:path';
import ts from 'typescript';
import type { Dice } from '../dice';
import { sharing } from './sharing';

/** A file's text after each of the small edits that someone at work on it might make. */
export function editsOf(file: ts.SourceFile): string[] {
  const { text, statements } = file;
  const replaced = (from: number, to: number, by = ''): string => text.slice(0, from) + by + text.slice(to);
  const bodies = statements
    .flatMap((statement): readonly ts.Node[] => (ts.isClassDeclaration(statement) ? statement.members : [statement]))
    .flatMap((node) => (ts.isMethodDeclaration(node) || ts.isFunctionDeclaration(node) ? (node.body ?? []) : []));
  const middle = statements[statements.length >> 1]?.getStart() ?? 0;
  const removable = [
    ...statements.filter((each) => !ts.isImportDeclaration(each)),
    ...bodies.flatMap((body) => body.statements),
  ];
  const texts = [
    replaced(middle, middle, '// A note\n\n'),
    ...bodies.map(({ pos, end }) => replaced(pos, end, ' {}')),
    ...removable.map(({ pos, end }) => replaced(pos, end)),
  ];
  return [...new Set(texts)].filter((each) => each !== text);
}

interface Written {
  readonly fileName: string;
  readonly text: string;
}

/** A new file that starts as a copy of another, with other names for its classes. */
export function copyOf({ fileName, text, statements }: ts.SourceFile, files: readonly ts.SourceFile[]): Written {
  const suffix = String(files.length);
  const names = statements.filter(ts.isClassDeclaration).map(({ name }) => name?.text);
  return {
    fileName: fileName.replace(/(\.\w+)+$/, `-${suffix}$&`),
    text: text.replace(/\w+/g, (word) => (names.includes(word) ? word + suffix : word)),
  };
}

/** A file after one edit to its wiring or to what it shares, or with a class renamed although other files still use it. */
export function rewired(dice: Dice, file: ts.SourceFile, files: readonly ts.SourceFile[]): Written {
  const { fileName, text, statements } = file;
  if (dice.oneIn(5)) return { fileName, text: sharing(dice, file, files) };
  // All else stays, and is in another place.
  if (dice.oneIn(8)) return { fileName, text: `\n${text}` };
  const names = statements.filter(ts.isClassDeclaration).flatMap(({ name }) => name?.text ?? []);
  if (names.length === 0 || !dice.oneIn(6)) return { fileName, text: rewire(dice, file, files) };
  return { fileName, text: text.replace(new RegExp(`\\b${dice.pick(names)}\\b`, 'g'), '$&X') };
}

/** Something is removed, or a class of another file takes a name's place. */
function rewire(dice: Dice, file: ts.SourceFile, files: readonly ts.SourceFile[]): string {
  const { text } = file;
  const [parts, names]: [ts.Node[], ts.Node[]] = [[...file.statements], []];
  const visit = (node: ts.Node): void => {
    const { parent } = node;
    const isListed = ts.isArrayLiteralExpression(parent) || ts.isObjectLiteralExpression(parent);
    if (isListed || ts.isParameter(node) || ts.isDecorator(node) || ts.isHeritageClause(node)) parts.push(node);
    const isNamed = isListed || ts.isTypeReferenceNode(parent) || ts.isExpressionWithTypeArguments(parent);
    if (ts.isIdentifier(node) && isNamed) names.push(node);
    if (!ts.isBlock(node)) ts.forEachChild(node, visit);
  };
  ts.forEachChild(file, visit);
  const classes = files.flatMap(({ statements }) => statements.filter(ts.isClassDeclaration));
  if (parts.length === 0) return text;
  if (names.length === 0 || classes.length === 0 || dice.oneIn(2)) {
    const { pos, end } = dice.pick(parts);
    return text.slice(0, pos) + text.slice(end).replace(/^\s*,/, '');
  }
  const [old, chosen] = [dice.pick(names), dice.pick(classes)];
  const name = chosen.name?.text ?? 'Object';
  const home = path.posix.relative(path.posix.dirname(file.fileName), chosen.getSourceFile().fileName).slice(0, -3);
  const line = new RegExp(`\\b${name}\\b`).test(text) ? '' : `import { ${name} } from './${home}';\n`;
  const end = ts.isArrayLiteralExpression(old.parent) && dice.oneIn(2) ? old.pos : old.end;
  return `${line}${text.slice(0, old.pos)} ${name}${end === old.pos ? ',' : ''}${text.slice(end)}`;
}
