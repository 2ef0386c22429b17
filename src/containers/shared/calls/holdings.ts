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
  perClass,
  resultsOf,
  type Run,
  Unmade,
  UnmadeInstance,
} from '../../../evaluator';
import { addTo, cached, perNode } from '../../../project/collections';
import { noteRead } from '../../../project/reads';
import { anyWordOf, constructorOf, isAccess, isFunctionNode, isHidden, K, unwrap } from '../../../project/syntax';
import type { Session } from './session';
import type { Supplied } from './supplied';

interface Field {
  readonly name: string;
  /** Whoever has the instance can read it. */
  readonly isVisible: boolean;
}

/** Through how many other services one may get at an object. */
const MAX_GO_BETWEENS = 2;

/** Tracing all code of all services would take too long, and few of them hold anything but other services. */
export class Holdings {
  /** By the number of go-betweens that are left. */
  private readonly exposures = new Map<UnmadeInstance, boolean[]>();
  private readonly mentions = new Map<UnmadeInstance, RegExp | undefined>();
  /** Until the container supplies such an object, no constructor's arguments need be worked out. */
  private suppliesAny = false;
  private lookups: Map<ts.Node, ts.Node[]> | undefined;

  constructor(
    private readonly session: Session,
    private readonly supplied: Supplied,
  ) {}

  /** For when more has been registered. */
  forget(): void {
    this.exposures.clear();
    this.mentions.clear();
  }

  /** Takes in what the container may supply from now on. Tells whether that has the first such object. */
  startsSharing(objects: readonly Obj[]): boolean {
    if (this.suppliesAny || !this.areShared(objects)) return false;
    this.suppliesAny = true;
    this.forget();
    return true;
  }

  /** Whether a write could reach an object of the run through one of these. */
  areShared(objects: readonly Obj[], steps = MAX_GO_BETWEENS): boolean {
    return objects.some((object) => {
      if (object instanceof UnmadeInstance) return steps > 0 && this.isExposed(object, steps - 1);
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
    return this.mentionOf(instance) !== undefined || ownClassesOf(instance.type).some(asksLater);
  }

  /** Whether a factory, or a member of an instance, is given such an object, looks one up, or names a field with one. */
  isUsedBy([code, { args }]: Run, owner: Obj): boolean {
    const mention = owner instanceof UnmadeInstance ? this.mentionOf(owner) : undefined;
    return (
      mention?.test(code.node.getText()) === true ||
      args.some((each) => this.areShared(each)) ||
      this.isLookedUpIn(code, MAX_GO_BETWEENS)
    );
  }

  private isLookedUpIn(code: Code, steps: number): boolean {
    const calls = (this.lookups ??= lookupsByCode(this.session)).get(code.node);
    return calls?.some((call) => this.areShared(this.supplied.answer(code, call) ?? [], steps)) ?? false;
  }

  /** A container, or a wrapper that has nothing else, is filled by calls that are counted as registrations. */
  private isState(object: Obj): boolean {
    if (object instanceof Arr || object instanceof Collection) return true;
    if (object instanceof Fn || object instanceof Unmade || object.onEscape) return false;
    const fields = [...object.props.values()].map(({ value }) => objectsIn(value));
    const isWrapper = fields.length > 0 && fields.every((each) => each.some((part) => part.onEscape !== undefined));
    return !isWrapper && this.session.rt.project.owns(object.node);
  }

  /** Matches the names of an instance's fields that hold such an object. Undefined where it gets none. */
  private mentionOf(instance: UnmadeInstance): RegExp | undefined {
    return cached(this.mentions, instance, () => {
      const fields = this.fieldsOf(instance, MAX_GO_BETWEENS);
      return fields && patternOf(fields);
    });
  }

  /** Whether whoever has an instance can get at such an object. */
  private isExposed(instance: UnmadeInstance, steps: number): boolean {
    let known = this.exposures.get(instance);
    if (!known) this.exposures.set(instance, (known = []));
    return (known[steps] ??= this.exposes(instance, steps));
  }

  private exposes(instance: UnmadeInstance, steps: number): boolean {
    const fields = this.fieldsOf(instance, steps);
    if (!fields?.length) return false;
    if (fields.some(({ isVisible }) => isVisible)) return true;
    const mention = patternOf(fields);
    const returnsOne = (method: Obj): boolean =>
      mention.test(method.node?.getText() ?? '') &&
      this.areShared(resultsOf(method, { self: [instance], args: [] }, 0), steps);
    return ownClassesOf(instance.type).some(({ prototype }) =>
      [...prototype.props].some(
        ([key, { get, value }]) => key !== 'constructor' && objectsIn(get ?? value).some(returnsOne),
      ),
    );
  }

  /** The fields that hold such an object. Undefined where there is none, and the constructor is given none either. */
  private fieldsOf(instance: UnmadeInstance, steps: number): Field[] | undefined {
    const classes = ownClassesOf(instance.type);
    // A factory may give an instance more than the container supplies.
    const mayBeGiven = this.suppliesAny || !instance.isAccountedFor;
    const isGiven = mayBeGiven && instance.args(0).some((each) => this.areShared(each, steps));
    const fields: Field[] = [];
    for (const type of classes) {
      const candidates = isGiven || this.looksUpWhenBuilt(type, steps) ? allFieldsOf : borrowingFieldsOf;
      for (const field of candidates(type.node))
        if (this.areShared(membersAt([instance], field.name, 0), steps)) fields.push(field);
    }
    if (!isGiven && fields.length === 0) return undefined;
    // An edit to any member may make it name one of the fields.
    for (const { node } of classes) noteRead(node);
    return fields;
  }

  private looksUpWhenBuilt(type: ClassValue, steps: number): boolean {
    const node = constructorOf(type.node);
    return node !== undefined && this.isLookedUpIn(memberCode(type, node), steps);
  }
}

const ownClassesOf = perClass((type) => ancestry(type).classes.filter(({ scope }) => scope.module.isProject));

function patternOf(fields: readonly Field[]): RegExp {
  return new RegExp(anyWordOf(fields.map(({ name }) => name)));
}

function fieldAt(node: ts.PropertyDeclaration | ts.ParameterDeclaration): Field {
  return { name: node.name.getText(), isVisible: !isHidden(node) };
}

/** With those that the constructor assigns to without a declaration. */
const allFieldsOf = perNode((type: ts.ClassLikeDeclaration): Field[] => {
  const constructor = constructorOf(type);
  const declared = [
    ...type.members.filter(isInstanceField),
    ...(constructor?.parameters.filter((each) => ts.isParameterPropertyDeclaration(each, constructor)) ?? []),
  ].map(fieldAt);
  const assigned = (constructor ? capturesOf(constructor).stores : []).flatMap(({ target }) =>
    ts.isPropertyAccessExpression(target) && target.expression.kind === K.ThisKeyword ? target.name.text : [],
  );
  const undeclared = assigned.filter((name) => !declared.some((each) => each.name === name));
  return [...declared, ...undeclared.map((name) => ({ name, isVisible: true }))];
});

/** The fields that may hold what was made elsewhere, even though the constructor gets nothing of the kind. */
const borrowingFieldsOf = perNode((type: ts.ClassLikeDeclaration): Field[] => {
  const mayHold = (field: ts.PropertyDeclaration): boolean => {
    const value = field.initializer && unwrap(field.initializer);
    if (!value) return ts.getDecorators(field) !== undefined;
    return ts.isIdentifier(value) || isAccess(value) || ts.isCallExpression(value);
  };
  return type.members.filter(isInstanceField).filter(mayHold).map(fieldAt);
});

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
