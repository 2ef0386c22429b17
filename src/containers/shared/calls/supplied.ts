// The objects that a container may supply for a token, as far as code that is not run could write through them.
import ts from 'typescript';
import {
  alternatives,
  ancestry,
  asToken,
  ClassValue,
  Closure,
  type Code,
  type Decoration,
  getMetadata,
  type Given,
  isPrimitive,
  type Key,
  Obj,
  objectsIn,
  outerValue,
  resultsOf,
  Unmade,
  UnmadeInstance,
  UnmadeList,
  type Value,
} from '../../../evaluator';
import { addTo, cached, joined } from '../../../project/collections';
import { parametersOf, unwrap } from '../../../project/syntax';
import type { Session } from './session';
import { emittedTypes, parameterDecorations, signatureOf } from './signature';
import type { Binding } from './store';

const MAX_BINDINGS_OF_TOKEN = 50;
const MAX_NESTED_FACTORIES = 20;

/** Which container is asked, and when, is worked out only after the run. So every registration of a token counts. */
export class Supplied {
  /** The registrations that came after their token was asked for, and so changed an answer. */
  readonly revised = new Set<Binding>();
  private readonly byToken = new Map<Value, Binding[]>();
  private readonly instances = new Map<ClassValue, UnmadeInstance>();
  private readonly products = new Map<Closure, readonly Obj[]>();
  private readonly injected = new Map<ClassValue, Obj[][]>();
  private readonly objects = new Map<Value, Obj[]>();
  private readonly listed = new Map<Value, Binding['needs']>();
  private bindingsTakenIn = 0;
  private readonly asked = new Set<Value>();
  private isAnyValueAsked = false;
  private depth = 0;
  /** What a container that injects by name gives for destructuring. */
  readonly cradle = new Unmade(null, undefined, (key) => (key === undefined ? this.values() : this.of(key)));

  constructor(private readonly session: Session) {}

  /** Takes in the registrations that were made since. */
  catchUp(): void {
    const { bindings } = this.session;
    for (const binding of bindings.slice(this.bindingsTakenIn)) this.add(binding);
    this.bindingsTakenIn = bindings.length;
  }

  private add(binding: Binding): void {
    addTo(this.byToken, binding.token, binding);
    if (binding.needs) this.listed.set(binding.factory, binding.needs);
    if (!this.asked.has(binding.token) && !(this.isAnyValueAsked && binding.constant)) return;
    this.revised.add(binding);
    for (const answers of [this.objects, this.injected, this.products]) answers.clear();
  }

  of(token: Value): Obj[] {
    return cached(this.objects, token, () => this.gather(token));
  }

  private ofAll(tokens: readonly Value[]): Obj[] {
    return tokens.length === 1 ? this.of(tokens[0]) : tokens.flatMap((token) => this.of(token));
  }

  private gather(token: Value): Obj[] {
    const found = new Set<Obj>();
    const tokens = new Set([token]);
    for (const each of tokens) {
      this.asked.add(each);
      if (each instanceof ClassValue) found.add(this.instanceOf(each));
      for (const binding of this.byToken.get(each)?.slice(-MAX_BINDINGS_OF_TOKEN) ?? []) {
        for (const object of this.madeFor(binding)) found.add(object);
        for (const target of this.session.aliasedBy?.(binding) ?? []) tokens.add(target);
      }
    }
    return [...found];
  }

  madeFor({ constant, type, factory }: Binding): readonly Obj[] {
    if (constant) return objectsIn(constant.value);
    if (type) return [this.instanceOf(type)];
    if (!(factory instanceof Closure)) return [];
    // Factories may hand on one another's values, in a cycle or in a long chain.
    if (this.depth > MAX_NESTED_FACTORIES) return [];
    if (!this.products.has(factory)) {
      this.depth++;
      this.products.set(factory, []).set(factory, resultsOf(factory, this.givenTo(factory), 0));
      this.depth--;
    }
    return this.products.get(factory) ?? [];
  }

  instanceOf(type: ClassValue): UnmadeInstance {
    return cached(this.instances, type, () => {
      const args = (): Obj[][] => cached(this.injected, type, () => this.atConstruction(type));
      const instance = new UnmadeInstance(type, type.node, args, this.answer, (key) => this.inFields(type, key));
      instance.isAccountedFor = true;
      return instance;
    });
  }

  givenTo(factory: Closure): Given {
    const args = parametersOf(factory.node).map((each, index) => {
      const listed = this.listed.get(factory)?.[index];
      return listed ? this.of(listed.token) : this.byName(each);
    });
    return { self: [], args, answer: this.answer };
  }

  /** What a method gets whose parameters are marked. */
  argumentsOf(type: ClassValue, member: Key): Obj[][] {
    return Array.from(parameterDecorations(type, member), (marks = []) => this.ofAll(this.namedBy(marks)));
  }

  readonly answer = (code: Code, node: ts.Node): Obj[] | undefined => {
    const lookup = this.session.context.lookups.get(node);
    if (!lookup) return undefined;
    // A key that is read from a proxy has no expression.
    const given = lookup.token ? [tokenAt(code, lookup.token)] : (lookup.tokensIn?.(this.session.rt, undefined) ?? []);
    return this.ofAll(given.flatMap((each) => this.tokensIn(each)));
  };

  private atConstruction(type: ClassValue): Obj[][] {
    const { rt, injectsByName } = this.session;
    const { owner, parameters } = signatureOf(type);
    const marks = parameterDecorations(owner);
    return parameters.map((parameter, at) => {
      const objects = this.inSlot(marks[at] ?? [], parameter, () => emittedTypes(rt, owner)[at]);
      return injectsByName ? [...objects, ...this.byName(parameter)] : objects;
    });
  }

  private inFields(type: ClassValue, key: string | undefined): Obj[] {
    return ancestry(type).classes.flatMap(({ decorations, prototype }) => {
      const onMembers = decorations.filter(({ member }) => (key === undefined ? member !== undefined : member === key));
      return onMembers.flatMap((mark) => {
        const { member, node } = mark;
        if (!ts.isPropertyDeclaration(node.parent)) return [];
        const marks = onMembers.filter((each) => each.member === member);
        const emitted = (): Value => getMetadata(prototype, 'design:type', member);
        return mark === marks[0] ? this.inSlot(marks, node.parent, emitted) : [];
      });
    });
  }

  /** Emitted types are slow to read, so `emitted` is asked only where no decorator names a token. */
  private inSlot(
    marks: readonly Decoration[],
    { type }: ts.ParameterDeclaration | ts.PropertyDeclaration,
    emitted: () => Value,
  ): Obj[] {
    const named = this.namedBy(marks);
    const tokens = named.length > 0 ? named : this.tokensIn(emitted()).filter((each) => each instanceof ClassValue);
    // A decorator whose token is not told here may ask for any value.
    const objects = tokens.length === 0 && marks.length > 0 ? this.values() : this.ofAll(tokens);
    return objects.length > 0 && isListType(type) ? [...objects, new UnmadeList(objects)] : objects;
  }

  private byName({ name }: ts.ParameterDeclaration): Obj[] {
    if (!this.session.injectsByName) return [];
    return [this.cradle, ...(ts.isIdentifier(name) ? this.of(name.text) : [])];
  }

  /** The tokens that some decorators have as their first argument. */
  private namedBy(marks: readonly Decoration[]): Value[] {
    const tokens = marks.map(({ args }) => {
      const given = args[0]?.value;
      const isLate = given instanceof Closure && !this.byToken.has(given);
      return isLate ? resultsOf(given, { self: [], args: [] }, 0) : this.tokensIn(given);
    });
    return joined(tokens);
  }

  private tokensIn(given: Value): Value[] {
    const { session } = this;
    if (this.byToken.has(given)) return [given];
    // An object is taken for a token only once it is registered.
    this.asked.add(given);
    return alternatives(session.keyOf?.(given) ?? asToken(session.rt, given))
      .map(({ value }) => value)
      .filter((token) =>
        isPrimitive(token) ? Boolean(token) : token instanceof ClassValue || this.byToken.has(token),
      );
  }

  private values(): Obj[] {
    this.isAnyValueAsked = true;
    return [...this.byToken.values()].flatMap((bindings) =>
      bindings.slice(-MAX_BINDINGS_OF_TOKEN).flatMap(({ constant }) => objectsIn(constant?.value)),
    );
  }
}

function isListType(type: ts.TypeNode | undefined): boolean {
  const isPlainName = type !== undefined && ts.isTypeReferenceNode(type) && !type.typeArguments;
  return type !== undefined && !isPlainName && /\[\]$|Array</.test(type.getText());
}

/** A token that is a text, or a path of names. Evaluating it could run code. */
function tokenAt(code: Code, written: ts.Expression): Value {
  const node = unwrap(written);
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isIdentifier(node)) return outerValue(code, node);
  if (!ts.isPropertyAccessExpression(node)) return undefined;
  const owner = tokenAt(code, node.expression);
  if (!(owner instanceof Obj)) return undefined;
  return (
    owner.property(node.name.text)?.value ??
    (owner.onUnknownRead ? undefined : owner.readMissing?.(node.name.text, undefined))
  );
}
