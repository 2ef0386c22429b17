// Gives a class one more injected member.
import ts from 'typescript';
import type { Project } from '../../project/project';
import { baseOf, constructorOf } from '../../project/syntax';
import { hasDependants } from './dependants';
import { addToList } from './lists';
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
  return firstMethod && !baseOf(type) ? [addMemberBefore(firstMethod, `constructor(${text}) {}`)] : undefined;
}

export function addMemberBefore(member: ts.ClassElement, text: string): Edit {
  const blankLine = startsLine(member) && !ts.isPropertyDeclaration(member) ? lineEndOf(member.getSourceFile()) : '';
  return insert(startWithComments(member), text + blankLine + gapBefore(member));
}
