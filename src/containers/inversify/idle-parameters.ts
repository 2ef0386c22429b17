// A base class's parameter that a subclass never gets does no harm if nothing in that subclass can come to read it.
import ts from 'typescript';
import type { Cause } from '../../conditions/condition';
import { ClassValue, type Fn, type Obj } from '../../evaluator';
import { noteRead } from '../../project/reads';
import { constructorOf, forEachPart, isHidden } from '../../project/syntax';
import { lineage } from './marks';

/** Set where the parameter seems to do no harm. Only names are compared, so that is no proof. */
export function idleness(type: Fn, parameter: ts.ParameterDeclaration): Cause | undefined {
  const reason = `nothing is passed for it, and \`${type.name}\` is not seen to read it`;
  return isIdleIn(type, parameter) ? { reason, place: parameter } : undefined;
}

/** Whether an inherited parameter is a hidden field, read only by hidden methods that `type` never leads to. */
function isIdleIn(type: Obj, parameter: ts.ParameterDeclaration): boolean {
  const classes = lineage(type).flatMap((each) => (each instanceof ClassValue ? each.node : []));
  const [own] = classes;
  if (!own || constructorOf(own) || !isHidden(parameter)) return false;
  const members = classes.flatMap((each) => [...each.members]);
  const reached = new Set(
    members.filter((member) => member.parent === own || !ts.isMethodDeclaration(member) || !isHidden(member)),
  );
  const names = new Set<string>();
  const collect = (node: ts.Node): void => {
    if (ts.isIdentifier(node) || ts.isStringLiteralLike(node)) names.add(node.text);
    else if (node !== parameter) forEachPart(node, collect);
  };
  for (const member of reached) {
    collect(noteRead(member));
    for (const other of members) if (other.name && names.has(other.name.getText())) reached.add(other);
  }
  return !names.has(parameter.name.getText());
}
