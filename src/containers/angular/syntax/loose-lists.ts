// Lists of providers that are handed to a call, so that the injector which gets them is not known.
import ts from 'typescript';
import type { Project } from '../../../project/project';
import { ownersOfMember } from '../../../project/receivers';
import { unwrap } from '../../../project/syntax';
import { nameCalled } from './calls';

/** The `providers` of a dialog's options, of `Injector.create` and the like. */
export function isLooseList(
  project: Project,
  node: ts.Node,
): node is ts.PropertyAssignment | ts.ShorthandPropertyAssignment {
  if (!ts.isPropertyAssignment(node) && !ts.isShorthandPropertyAssignment(node)) return false;
  const call = node.parent.parent;
  if (!ts.isIdentifier(node.name) || node.name.text !== 'providers') return false;
  const isOption = ts.isCallExpression(call) && !ts.isDecorator(call.parent) && !/Application$/.test(nameCalled(call));
  return isOption || isInNewRoutes(project, node);
}

/** Whether a node is part of the routes that replace the router's at run time. */
export function isInNewRoutes(project: Project, node: ts.Node): boolean {
  return ts.findAncestor(node, (each) => ts.isCallExpression(each) && resetsRoutes(project, each)) !== undefined;
}

/** A receiver whose type is not known may be the router too. */
function resetsRoutes(project: Project, call: ts.CallExpression): boolean {
  const callee = unwrap(call.expression);
  if (nameCalled(call) !== 'resetConfig' || !ts.isPropertyAccessExpression(callee)) return false;
  const classes = ownersOfMember(project, callee).filter(({ declaration }) => ts.isClassLike(declaration));
  return (
    classes.length === 0 ||
    classes.some(({ name, packageName }) => name === 'Router' && packageName === '@angular/router')
  );
}
