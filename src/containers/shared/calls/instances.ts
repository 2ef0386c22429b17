// The objects that a container hands out, and the class of one whose method it is asked to call.
import ts from 'typescript';
import {
  classAt,
  ClassValue,
  Obj,
  outside,
  type Runtime,
  type Unknown,
  type UnknownFacts,
  type Value,
} from '../../../evaluator';
import { isAbstract } from '../tokens';

/** What a lookup gives. Nothing is known of it but `facts`. */
export function madeByContainer(node: ts.Node | undefined, facts: Partial<UnknownFacts> = {}): Unknown {
  return outside('it is made by the container at run time', node, { inputs: undefined, ...facts });
}

/** From the object itself where it was seen to be made, and otherwise from the type of the expression `written`. */
export function classOfInstance(rt: Runtime, object: Value, written: ts.Node | undefined): ClassValue | undefined {
  const prototype = object instanceof Obj ? object.proto : undefined;
  const constructor = prototype instanceof Obj ? prototype.props.get('constructor')?.value : undefined;
  if (constructor instanceof ClassValue) return constructor;
  const { project } = rt;
  const declaration = project.owns(written)
    ? project.types.checker.getTypeAtLocation(written).getSymbol()?.valueDeclaration
    : undefined;
  const type = project.owns(declaration) && ts.isClassLike(declaration) ? classAt(rt, declaration) : undefined;
  return type && !isAbstract(type) ? type : undefined;
}
