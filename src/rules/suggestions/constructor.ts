// Gives a class one more injected member.
import ts from 'typescript';
import type { Project } from '../../project/project';
import { constructorOf, K } from '../../project/syntax';
import { hasDependants } from './dependants';
import { loadsInCycle } from './imports';
import { addToList } from './lists';
import { descendantsOf } from './nodes';
import { gapBefore, lineEndOf, startsLine, startWithComments } from './style';
import { type Edit, insert } from './suggestion';

/** Undefined where other code relies on the class as it is, it inherits its parameters, or they cannot be members. */
export function addParameter(project: Project, type: ts.ClassDeclaration, text: string): Edit[] | undefined {
  if (project.options.erasableSyntaxOnly || hasDependants(project, type)) return undefined;
  const constructor = constructorOf(type);
  if (constructor) {
    const { parameters } = constructor;
    if (type.members.filter(ts.isConstructorDeclaration).length > 1) return undefined;
    const optionalAt = parameters.findIndex((each) => each.questionToken ?? each.dotDotDotToken);
    return addToList(parameters, text, optionalAt < 0 ? parameters.length : optionalAt);
  }
  const firstMethod = type.members.find((each) => !ts.isPropertyDeclaration(each));
  const isDerived = type.heritageClauses?.some(({ token }) => token === K.ExtendsKeyword);
  return firstMethod && !isDerived ? [addMemberBefore(firstMethod, `constructor(${text}) {}`)] : undefined;
}

export function addMemberBefore(member: ts.ClassElement, text: string): Edit {
  const blankLine = startsLine(member) && !ts.isPropertyDeclaration(member) ? lineEndOf(member.getSourceFile()) : '';
  return insert(startWithComments(member), text + blankLine + gapBefore(member));
}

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
    .map(
      (word, index) =>
        (index === 0 ? '' : word.charAt(0).toUpperCase()) + word.slice(index === 0 ? 0 : 1).toLowerCase(),
    )
    .join('');
}

/** Whether the names in some code mean the same outside the member that it is in. */
export function isMovable(project: Project, node: ts.Node, member: ts.Node): boolean {
  return descendantsOf(node).every(
    (each) =>
      each.kind !== K.ThisKeyword &&
      declarationsOf(project, each).every((declaration) => !ts.findAncestor(declaration.parent, (it) => it === member)),
  );
}

/** Whether the values that some code names exist by the time that the class's decorators run. */
export function isDefinedBefore(project: Project, node: ts.Node, type: ts.ClassDeclaration): boolean {
  const file = type.getSourceFile();
  return descendantsOf(node)
    .flatMap((each) => declarationsOf(project, each))
    .filter((each) => !ts.isInterfaceDeclaration(each) && !ts.isTypeAliasDeclaration(each) && project.owns(each))
    .every((each) =>
      each.getSourceFile() === file ? each.end <= type.pos : !loadsInCycle(project, file, each.getSourceFile()),
    );
}

function declarationsOf(project: Project, node: ts.Node): readonly ts.Declaration[] {
  return (ts.isIdentifier(node) ? project.types.symbolOf(node)?.declarations : undefined) ?? [];
}
