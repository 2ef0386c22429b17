// Names for a new member of a class.
import ts from 'typescript';
import type { Project } from '../../project/project';
import { constructorOf, K } from '../../project/syntax';
import { descendantsOf } from './nodes';

/** `wanted`, or the like, where no member of the class and no name in its constructor has it. */
export function freeName(project: Project, type: ts.ClassDeclaration, wanted: string): string {
  const constructor = constructorOf(type);
  const inConstructor = constructor ? descendantsOf(constructor).filter(ts.isIdentifier) : [];
  const members = project.types.checker.getTypeAtLocation(type).getProperties();
  const taken = new Set([...members.map(({ name }) => name), ...inConstructor.map(({ text }) => text)]);
  const isKeyword = (name: string): boolean => {
    const kind = ts.identifierToKeywordKind(ts.factory.createIdentifier(name));
    return kind !== undefined && kind <= K.LastFutureReservedWord;
  };
  let name = wanted;
  for (let count = 2; taken.has(name) || isKeyword(name); count++) name = `${wanted}${String(count)}`;
  return name;
}

/** A name for what a token gives: `mailOptions` for `MAIL_OPTIONS`, `httpClient` for `HTTPClient`. */
export function nameAfter(token: ts.Node): string {
  const last = ts.isPropertyAccessExpression(token) ? token.name : token;
  const words = last.getText().match(/[A-Z]+\d*(?![a-z])|[A-Z]?[a-z][a-z\d]*/g) ?? ['dependency'];
  return words
    .map((word) => word.toLowerCase())
    .map((word, index) => (index === 0 ? word : word.charAt(0).toUpperCase() + word.slice(1)))
    .join('');
}
