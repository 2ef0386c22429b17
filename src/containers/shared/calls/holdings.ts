// Which of a service's code may write to an object that exists in the run, through a field, a parameter or a lookup.
import ts from 'typescript';
import {
  ancestry,
  Arr,
  capturesOf,
  type ClassValue,
  type Code,
  Collection,
  Fn,
  isInstanceField,
  memberCode,
  membersAt,
  type Obj,
  objectsIn,
  resultsOf,
  type Run,
  Unmade,
  UnmadeInstance,
} from '../../../evaluator';
import { addTo, cached } from '../../../project/collections';
import { noteRead } from '../../../project/reads';
import { anyWordOf, constructorOf, isAccess, isFunctionNode, isHidden, K, unwrap } from '../../../project/syntax';
import type { Session } from './session';
import type { Supplied } from './supplied';

/** The names under which an instance has such objects. */
interface Holding {
  readonly mention: RegExp | undefined;
  /** Whoever has the instance can get at one of the objects. */
  readonly isExposed: boolean;
}

/** Through how many other services one may get at an object. */
const MAX_GO_BETWEENS = 2;
const NOTHING: Holding = { mention: undefined, isExposed: false };

/** Tracing all code of all services would take too long, and few of them hold anything but other services. */
export class Holdings {
  private readonly known = new Map<UnmadeInstance, Holding[]>();
  private lookups: Map<ts.Node, ts.Node[]> | undefined;

  constructor(
    private readonly session: Session,
    private readonly supplied: Supplied,
  ) {}

  /** For when more has been registered. */
  forget(): void {
    this.known.clear();
  }

  /** Whether a write could reach an object of the run through one of these. */
  areShared(objects: readonly Obj[], steps = MAX_GO_BETWEENS): boolean {
    return objects.some((object) => {
      if (object instanceof UnmadeInstance) return steps > 0 && this.of(object, steps - 1).isExposed;
      return object instanceof Unmade
        ? object.ownAt(undefined, 0).some((each) => this.isState(each))
        : this.isState(object);
    });
  }

  /** False where none of an instance's members need be looked at. */
  mayHaveAny(instance: UnmadeInstance): boolean {
    const asksLater = (type: ClassValue): boolean =>
      type.decorations.some(({ member, index }) => member !== undefined && index !== undefined) ||
      this.isLookedUpIn(memberCode(type, type.node), MAX_GO_BETWEENS);
    return this.of(instance, MAX_GO_BETWEENS) !== NOTHING || instance.stages().some(([type]) => asksLater(type));
  }

  /** Whether a factory, or a member of an instance, is given such an object, looks one up, or names a field with one. */
  isUsedBy([code, { args }]: Run, owner: Obj): boolean {
    const mention = owner instanceof UnmadeInstance ? this.of(owner, MAX_GO_BETWEENS).mention : undefined;
    return (
      mention?.test(code.node.getText()) === true ||
      args.some((each) => this.areShared(each)) ||
      this.isLookedUpIn(code, MAX_GO_BETWEENS)
    );
  }

  private isLookedUpIn(code: Code, steps: number): boolean {
    const calls = (this.lookups ??= lookupsByCode(this.session)).get(code.node) ?? [];
    return calls.some((call) => this.areShared(this.supplied.answer(code, call) ?? [], steps));
  }

  /** A container, or a wrapper that has nothing else, is filled by calls that are counted as registrations. */
  private isState(object: Obj): boolean {
    if (object instanceof Arr || object instanceof Collection) return true;
    if (object instanceof Fn || object instanceof Unmade || object.onEscape) return false;
    const fields = [...object.props.values()].map(({ value }) => objectsIn(value));
    const isWrapper = fields.length > 0 && fields.every((each) => each.some((part) => part.onEscape !== undefined));
    return !isWrapper && this.session.rt.project.owns(object.node);
  }

  private of(instance: UnmadeInstance, steps: number): Holding {
    return (cached(this.known, instance, (): Holding[] => [])[steps] ??= this.workOut(instance, steps));
  }

  private workOut(instance: UnmadeInstance, steps: number): Holding {
    const classes = ancestry(instance.type).classes.filter(({ scope }) => scope.module.isProject);
    const isGiven = instance.args(0).some((each) => this.areShared(each, steps));
    const fields = classes
      .flatMap((type) => fieldsOf(type, isGiven || this.looksUpWhenBuilt(type, steps)))
      .filter(({ name }) => this.areShared(membersAt([instance], name, 0), steps));
    if (!isGiven && fields.length === 0) return NOTHING;
    const mention = new RegExp(anyWordOf(fields.map(({ name }) => name)));
    const returnsOne = (method: Obj): boolean =>
      mention.test(method.node?.getText() ?? '') &&
      this.areShared(resultsOf(method, { self: [instance], args: [] }, 0), steps);
    const methods = classes.flatMap(({ prototype }) =>
      [...prototype.props].flatMap(([key, each]) => (key === 'constructor' ? [] : objectsIn(each.get ?? each.value))),
    );
    // An edit to any member may make it name one of the fields.
    for (const { node } of classes) noteRead(node);
    return { mention, isExposed: fields.some(({ isVisible }) => isVisible) || methods.some(returnsOne) };
  }

  private looksUpWhenBuilt(type: ClassValue, steps: number): boolean {
    const node = constructorOf(type.node);
    return node !== undefined && this.isLookedUpIn(memberCode(type, node), steps);
  }
}

/** The fields that may hold what was made elsewhere. `isGiven`: the constructor gets something of the kind. */
function fieldsOf({ node }: ClassValue, isGiven: boolean): { name: string; isVisible: boolean }[] {
  const constructor = isGiven ? constructorOf(node) : undefined;
  const mayHold = (field: ts.PropertyDeclaration): boolean => {
    const value = field.initializer && unwrap(field.initializer);
    if (isGiven || !value) return isGiven || ts.getDecorators(field) !== undefined;
    return ts.isIdentifier(value) || isAccess(value) || ts.isCallExpression(value);
  };
  const declared = [
    ...node.members.filter(isInstanceField).filter(mayHold),
    ...(constructor?.parameters.filter((each) => ts.isParameterPropertyDeclaration(each, constructor)) ?? []),
  ].map((each) => ({ name: each.name.getText(), isVisible: !isHidden(each) }));
  const assigned = (constructor ? capturesOf(constructor).stores : []).flatMap(({ target }) =>
    ts.isPropertyAccessExpression(target) && target.expression.kind === K.ThisKeyword ? target.name.text : [],
  );
  const undeclared = assigned.filter((name) => !declared.some((each) => each.name === name));
  return [...declared, ...undeclared.map((name) => ({ name, isVisible: true }))];
}

/** The lookups in each function, class and field. */
function lookupsByCode({ context }: Session): Map<ts.Node, ts.Node[]> {
  const lookups = new Map<ts.Node, ts.Node[]>();
  for (const call of context.lookups.keys()) {
    ts.findAncestor(call, (code) => {
      if (isFunctionNode(code) || ts.isPropertyDeclaration(code) || ts.isClassLike(code)) addTo(lookups, code, call);
      return false;
    });
  }
  return lookups;
}
