// Whether a declared type can hold what a registration supplies. The checker's assignability comes first; what it
// rejects is looked at again for the differences that do not exist at run time (widened literals, private members).
import ts from 'typescript';
import { declarationsOfType } from './declarations';
import type { Project } from './project';
import { noteRead } from './reads';
import { lineageOf } from './lineage';
import { enclosingFunction, isFunctionNode, isHidden, promisedBy, unwrap } from './syntax';

interface Supplied {
  readonly kind: 'instance' | 'value' | 'result';
  readonly place: ts.Node;
  readonly awaited?: boolean;
}

interface Wanted {
  readonly place: ts.Node;
  readonly isList?: boolean;
  readonly madeFor?: ts.Node | undefined;
}

export interface Mismatch {
  readonly supplied: string;
  readonly declared: string;
}

const F = ts.TypeFlags;
const FITS_ANYTHING = F.Any | F.Unknown | F.Never | F.Instantiable;
const PRIMITIVES = [F.StringLike, F.NumberLike, F.BooleanLike, F.BigIntLike, F.ESSymbolLike];
const MAX_DEPTH = 4;

export class Assignability {
  constructor(private readonly project: Project) {}

  private get checker(): ts.TypeChecker {
    return this.project.types.checker;
  }

  mismatch(supplied: Supplied | undefined, wanted: Wanted): Mismatch | undefined {
    const annotation = this.annotationOf(wanted.place);
    if (!annotation) return undefined;
    const declaredType = (): ts.Type => this.checker.getNonNullableType(this.checker.getTypeFromTypeNode(annotation));
    if (wanted.isList && !ts.isArrayTypeNode(annotation) && !mayHoldList(declaredType()))
      return { supplied: 'a list', declared: annotation.getText() };
    if (!supplied || !this.project.owns(supplied.place)) {
      if (wanted.madeFor) return this.typeArgumentMismatch(wanted.madeFor, annotation);
      // A library's JavaScript has no types.
      return undefined;
    }
    if (
      supplied.kind === 'instance' &&
      this.isDeclaredAs(supplied.place, wanted.isList ? elementOf(annotation) : annotation)
    )
      return undefined;
    if (supplied.kind === 'result' && !wanted.isList && this.declaresResultAs(supplied, annotation)) return undefined;
    const target = wanted.isList ? declaredType().getNumberIndexType() : declaredType();
    const source = target && this.misfit(supplied, target);
    return source && { supplied: this.checker.typeToString(source), declared: annotation.getText() };
  }

  /** A destructured key is annotated where the type of the whole object declares it. */
  private annotationOf(place: ts.Node): ts.TypeNode | undefined {
    if (!ts.isBindingElement(place)) return (place as { type?: ts.TypeNode }).type;
    const key = (place.propertyName ?? place.name).getText();
    const declaration = this.checker.getTypeAtLocation(place.parent).getProperty(key)?.valueDeclaration;
    return declaration && ts.isPropertySignature(declaration) ? declaration.type : undefined;
  }

  /** The class is, extends or implements the annotation's type, so the compiler has compared them already. */
  private isDeclaredAs(type: ts.Node, annotation: ts.TypeNode): boolean {
    if (!ts.isTypeReferenceNode(annotation) || annotation.typeArguments || !ts.isClassLike(type)) return false;
    const declarations = declarationsOfType(this.project, annotation.typeName);
    if (declarations.includes(type)) return true;
    return lineageOf(this.project, type).some((each) => declarations.includes(each));
  }

  /** A factory names the very same type as its result, which may take the checker seconds to work out. */
  private declaresResultAs({ place, awaited }: Supplied, annotation: ts.TypeNode): boolean {
    const { type } = place as { type?: ts.TypeNode };
    const [given, wanted] = [awaited ? (promisedBy(type) ?? type) : type, annotation].map((each) =>
      each && ts.isTypeReferenceNode(each) && !each.typeArguments
        ? declarationsOfType(this.project, each.typeName)[0]
        : undefined,
    );
    return given !== undefined && given === wanted;
  }

  private typeArgumentMismatch(madeFor: ts.Node, annotation: ts.TypeNode): Mismatch | undefined {
    const [argument, ...others] = ts.isTypeReferenceNode(annotation) ? (annotation.typeArguments ?? []) : [];
    if (!argument || others.length > 0 || !ts.isTypeReferenceNode(argument) || !this.project.owns(madeFor))
      return undefined;
    if (!this.project.types.symbolOf(argument.typeName)?.declarations?.some(ts.isClassDeclaration)) return undefined;
    if (this.isDeclaredAs(madeFor, argument)) return undefined;
    const source = this.misfit({ kind: 'instance', place: madeFor }, this.checker.getTypeFromTypeNode(argument));
    const generic = (annotation as ts.TypeReferenceNode).typeName.getText();
    return source && { supplied: `${generic}<${this.checker.typeToString(source)}>`, declared: annotation.getText() };
  }

  /** The supplied type, if it does not fit. */
  private misfit({ kind, place, awaited = false }: Supplied, target: ts.Type): ts.Type | undefined {
    if (kind === 'instance') {
      const type = this.checker.getTypeAtLocation(place);
      const instance = type.getConstructSignatures()[0]?.getReturnType() ?? type;
      return this.typeFits(instance, target, true, 0) ? undefined : instance;
    }
    const values = kind === 'result' ? returnedBy(place) : ts.isExpression(place) ? [place] : [];
    const isAsync =
      kind === 'result' && (ts.getCombinedModifierFlags(place as ts.Declaration) & ts.ModifierFlags.Async) !== 0;
    if (isAsync && !awaited) return undefined;
    const [first] = values;
    return !first || values.some((value) => this.valueFits(value, target, awaited, 0))
      ? undefined
      : this.typeAt(first, awaited);
  }

  private typeAt(node: ts.Expression, awaited: boolean): ts.Type {
    const type = this.checker.getTypeAtLocation(node);
    return (awaited ? this.checker.getAwaitedType(type) : undefined) ?? type;
  }

  private valueFits(written: ts.Expression, target: ts.Type, awaited: boolean, depth: number): boolean {
    const node = ts.isParenthesizedExpression(written) ? unwrap(written) : written;
    const source = this.typeAt(node, awaited);
    if (this.checker.isTypeAssignableTo(source, target) || this.leavesTypeOpen(node)) return true;
    const isExact = ts.isObjectLiteralExpression(node) || ts.isNewExpression(node) || this.isLiteralConstant(node);
    if (!this.typeFits(source, target, isExact, depth)) return false;
    if (!ts.isObjectLiteralExpression(node) || target.isUnion() || depth >= MAX_DEPTH) return true;
    // The object's type has widened its literals; the source still shows them.
    return node.properties.filter(ts.isPropertyAssignment).every(({ name, initializer }) => {
      const property = ts.isIdentifier(name) ? target.getProperty(name.text) : undefined;
      return !property || this.valueFits(initializer, this.checker.getTypeOfSymbol(property), false, depth + 1);
    });
  }

  /** A call such as `createProxy(path)`, with a type parameter that no argument decides: it gives what it is asked for. */
  private leavesTypeOpen(node: ts.Expression): boolean {
    if (!ts.isCallExpression(node) || node.typeArguments) return false;
    const declaration = this.checker.getResolvedSignature(node)?.declaration;
    if (!declaration || ts.isJSDocSignature(declaration)) return false;
    const given = declaration.parameters
      .slice(0, node.arguments.length)
      .flatMap(({ type }) => type?.getText().split(/\W+/) ?? []);
    return declaration.typeParameters?.some(({ name }) => !given.includes(name.text)) ?? false;
  }

  private isLiteralConstant(node: ts.Expression): boolean {
    const declaration = ts.isIdentifier(node) ? this.project.types.symbolOf(node)?.valueDeclaration : undefined;
    if (!declaration || !ts.isVariableDeclaration(declaration) || declaration.type || !declaration.initializer)
      return false;
    return ts.isObjectLiteralExpression(declaration.initializer) || ts.isNewExpression(declaration.initializer);
  }

  /** `isExact`: the value has no members besides those of its type, so it cannot be a subtype in disguise. */
  private typeFits(given: ts.Type, target: ts.Type, isExact: boolean, depth: number): boolean {
    const { checker } = this;
    const source = checker.getNonNullableType(given);
    if (isOpen(given) || isOpen(target) || depth > MAX_DEPTH || checker.isTypeAssignableTo(source, target)) return true;
    // Nobody reads a result that is declared as `Promise<void>`.
    if (depth > 0 && target.flags & F.Void) return true;
    if (source.isUnion()) return source.types.some((part) => this.typeFits(part, target, isExact, depth));
    if (target.isUnion()) return target.types.some((part) => this.typeFits(source, part, isExact, depth));
    if (!isExact && checker.isTypeAssignableTo(target, source)) return true;
    const primitive = PRIMITIVES.find((flags) => source.flags & flags);
    if (primitive)
      return (
        target.isIntersection() ||
        ((target.flags & primitive) !== 0 &&
          !(source.isLiteral() && target.isLiteral() && source.value !== target.value))
      );
    if (!(target.flags & (F.Object | F.Intersection))) return false;
    return this.objectFits(source, target, depth);
  }

  private objectFits(source: ts.Type, target: ts.Type, depth: number): boolean {
    const { checker } = this;
    const [from, to] = [source as ts.TypeReference, target as ts.TypeReference];
    if ((from.target as ts.Type | undefined) && from.target === to.target && from.target.typeParameters) {
      const wanted = checker.getTypeArguments(to);
      const given = checker.getTypeArguments(from).slice(0, from.target.typeParameters.length);
      return given.every((each, index) => !wanted[index] || this.typeFits(each, wanted[index], false, depth + 1));
    }
    const [called] = target.getCallSignatures();
    if (called) {
      const returns = called.getReturnType();
      const fits = (signature: ts.Signature): boolean =>
        this.typeFits(signature.getReturnType(), returns, false, depth + 1);
      return source.getCallSignatures().some((signature) => returns.flags & F.Void || fits(signature));
    }
    return target.getProperties().every((property) => {
      const { valueDeclaration, name } = property;
      if ((valueDeclaration && isHidden(valueDeclaration)) || name.startsWith('__@')) return true;
      const found = source.getProperty(property.name);
      if (!found) return (property.flags & ts.SymbolFlags.Optional) !== 0 || source.getStringIndexType() !== undefined;
      return this.typeFits(checker.getTypeOfSymbol(found), checker.getTypeOfSymbol(property), false, depth + 1);
    });
  }
}

function isOpen(type: ts.Type): boolean {
  return (type.flags & FITS_ANYTHING) !== 0 || (type.isIntersection() && type.types.some(isOpen));
}

/** Whether an array has all that a type asks for, as with `Iterable<T>` or `object`. */
function mayHoldList(type: ts.Type): boolean {
  if (type.isUnion()) return type.types.some(mayHoldList);
  if (isOpen(type)) return true;
  if (PRIMITIVES.some((flags) => type.flags & flags) || type.getCallSignatures().length > 0) return false;
  const isOnArrays = ({ name, flags }: ts.Symbol): boolean =>
    name in [] || name.startsWith('__@') || (flags & ts.SymbolFlags.Optional) !== 0;
  return type.getNumberIndexType() !== undefined || type.getProperties().every(isOnArrays);
}

function elementOf(annotation: ts.TypeNode): ts.TypeNode {
  return ts.isArrayTypeNode(annotation) ? annotation.elementType : annotation;
}

function returnedBy(fn: ts.Node): ts.Expression[] {
  if (!isFunctionNode(fn) || !fn.body) return [];
  if (!ts.isBlock(fn.body)) return [fn.body];
  const returned: ts.Expression[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isReturnStatement(node) && node.expression && enclosingFunction(node) === fn) returned.push(node.expression);
    else if (!ts.isExpression(node)) ts.forEachChild(node, visit);
  };
  visit(noteRead(fn.body));
  return returned;
}
