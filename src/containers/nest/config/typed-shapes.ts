// Keys as the checker knows them, which works for any schema library that infers its output.
import ts from 'typescript';
import type { Project } from '../../../project/project';
import { isFunctionNode } from '../../../project/syntax';
import { closed, EMPTY, merged, OPEN, type Shape, shapeWith } from './shape';

const F = ts.TypeFlags;
const SCALAR = F.StringLike | F.NumberLike | F.BooleanLike | F.BigIntLike | F.VoidLike | F.Null;

/** The keys of the type of an expression or a declaration. */
export function shapeOfTypeAt(project: Project, node: ts.Node | undefined): Shape {
  const { checker } = project.types;
  const type = typeAt(project, node);
  return type ? shapeOfType(checker, checker.getAwaitedType(type) ?? type) : OPEN;
}

/** The keys that a Standard Schema takes or gives. Zod had `_input` and `_output` before that standard. */
export function shapeOfSchemaType(project: Project, node: ts.Node | undefined): Shape {
  const { checker } = project.types;
  const schema = typeAt(project, node);
  const side = (name: string): Shape => {
    const type = memberType(checker, schema, ['~standard', 'types', name]) ?? memberType(checker, schema, [`_${name}`]);
    return type ? shapeOfType(checker, type) : OPEN;
  };
  return merged([side('output'), closed(side('input'))]);
}

export function isSchemaTyped(project: Project, node: ts.Node): boolean {
  const type = project.types.checker.getTypeAtLocation(node);
  return ['~standard', 'safeParse'].some((name) => type.getProperty(name));
}

function typeAt(project: Project, node: ts.Node | undefined): ts.Type | undefined {
  // In generic code a type shows only what all callers share.
  const isGeneric = (each: ts.Node): boolean =>
    (isFunctionNode(each) || ts.isClassLike(each)) && each.typeParameters !== undefined;
  if (!project.owns(node) || ts.findAncestor(node, isGeneric)) return undefined;
  return project.types.checker.getTypeAtLocation(node);
}

function memberType(checker: ts.TypeChecker, start: ts.Type | undefined, path: string[]): ts.Type | undefined {
  return path.reduce((type, name) => {
    const member = type?.getNonNullableType().getProperty(name);
    return member && checker.getTypeOfSymbol(member);
  }, start);
}

function shapeOfType(checker: ts.TypeChecker, type: ts.Type): Shape {
  if (type.isUnion()) return merged(type.types.map((part) => shapeOfType(checker, part)));
  if (type.flags & SCALAR) return EMPTY;
  const properties = type.flags & (F.Object | F.Intersection) ? type.getProperties() : [];
  if (properties.length === 0 || checker.getIndexInfosOfType(type).length > 0) return OPEN;
  return shapeWith(properties.map((each) => [each.name, () => shapeOfType(checker, checker.getTypeOfSymbol(each))]));
}
