// What a container builds is not followed, so what its constructors, factories and methods write to becomes unknown.
import ts from 'typescript';
import type { Cause } from '../../../conditions/condition';
import {
  ClassValue,
  Closure,
  constructionOf,
  mayStandFor,
  memberCode,
  Obj,
  objectsIn,
  type Run,
  runsAtConstruction,
  type Single,
  spoilAll,
  type Unknown,
  unknownsIn,
  UnmadeInstance,
  type Value,
} from '../../../evaluator';
import type { Project } from '../../../project/project';
import { hasModifier, isHidden, K } from '../../../project/syntax';
import { Holdings } from './holdings';
import type { Session } from './session';
import { emittedTypes, signatureOf } from './signature';
import { changeTestOf } from './state';
import type { Binding, Store } from './store';
import { Supplied } from './supplied';

/** A factory, or an instance that the container or a factory makes. */
type Service = Closure | UnmadeInstance;

/** How often all services are traced again, for a value that is registered after they may have asked for it. */
const MAX_REVISIONS = 10;

export class HandedOut {
  private readonly supplied: Supplied;
  private readonly holdings: Holdings;
  /** Those that may have run so far. */
  private readonly built = new Set<Service>();
  /** The functions and methods that the container calls for a value. */
  private readonly producers = new Set<ts.Node>();
  private revisions = 0;
  private bindingsTakenIn = 0;

  constructor(private readonly session: Session) {
    this.supplied = new Supplied(session);
    this.holdings = new Holdings(session, this.supplied);
  }

  /** Notes a lookup of a token, and its result. */
  add(result: Unknown, { chain }: Store, token: Single): void {
    const { session, supplied, holdings } = this;
    // What a service depends on is worked out only after the run. Until then it may be anything that is registered.
    const added = session.bindings.slice(this.bindingsTakenIn);
    this.bindingsTakenIn = session.bindings.length;
    supplied.catchUp();
    for (const { supplies } of added) if (supplies?.kind === 'result') this.producers.add(supplies.place);
    this.standFor(result, token);

    const bound = chain.flatMap(({ bindings }) => bindings.get(token) ?? []);
    const types = new Set([token, ...bound.map(({ type }) => type)].filter((each) => each instanceof ClassValue));
    const own = [...types].map((type) => supplied.instanceOf(type));
    spoilAll(session.rt, own.flatMap(constructionOf), result.cause);

    const revised = added.filter((binding) => supplied.revised.has(binding));
    if (revised.length > 0) holdings.forget();
    const services = this.takeIn([...own, ...[...bound, ...added].flatMap((binding) => this.servicesOf(binding))]);
    const isMoreShared =
      holdings.startsSharing([...added.flatMap((binding) => supplied.madeFor(binding)), ...services]) ||
      (revised.some((binding) => holdings.areShared(supplied.madeFor(binding))) && ++this.revisions <= MAX_REVISIONS);
    for (const service of services) this.spoilVariables(service, result.cause);
    for (const service of isMoreShared ? [...this.built] : services) this.spoilHoldings(service, result.cause);
  }

  /** Whether an object stands for a cradle, which a class is not given after all. */
  isAbsentCradle(object: Obj, type: ClassValue): boolean {
    return object === this.supplied.cradle && this.session.getsOnlyNamed?.(type) === true;
  }

  /** What stands for a class's instance, with what any registration of the run would give it. */
  instanceOf(type: ClassValue): UnmadeInstance {
    this.supplied.catchUp();
    return this.supplied.instanceOf(type);
  }

  /** For a model that hands out a result of its own. Gives that back. */
  standFor(result: Value, token: Value): Value {
    for (const unknown of unknownsIn(result)) mayStandFor(unknown, () => this.supplied.of(token));
    return result;
  }

  private servicesOf(binding: Binding): Service[] {
    const { session, supplied } = this;
    const made = supplied.madeFor(binding).filter((each) => each instanceof UnmadeInstance);
    for (const target of session.aliasedBy?.(binding).flatMap(objectsIn) ?? [])
      if (target instanceof ClassValue) made.push(supplied.instanceOf(target));
    return binding.factory instanceof Closure ? [binding.factory, ...made] : made;
  }

  /** Those that are new, with the classes that they name: some containers build a class that nothing registers. */
  private takeIn(services: readonly Service[]): Service[] {
    const pending = new Set(services);
    const added: Service[] = [];
    for (const service of pending) {
      const maker = service instanceof Closure ? service : service.type;
      if (this.built.has(service) || !maker.scope.module.isProject) continue;
      this.built.add(service);
      added.push(service);
      for (let type: Value = maker; type instanceof ClassValue && type.scope.module.isProject; type = type.parent) {
        for (const named of classesNamedBy(this.session, type)) pending.add(this.supplied.instanceOf(named));
      }
    }
    return added;
  }

  /** Traces the code that names a variable which it may write to. */
  private spoilVariables(service: Service, cause: Cause): void {
    const { rt } = this.session;
    const mayChange = changeTestOf(rt.project);
    const nodes = service instanceof Closure ? [service.node] : service.stages().map(([{ node }]) => node);
    if (!nodes.some(mayChange)) return;
    for (const [code, given] of this.runsOf(service)) {
      if (mayChange(code.node) && this.mayRun(code.node))
        spoilAll(rt, [[code, { self: given.self, args: given.args }]], cause);
    }
  }

  /** Traces the code that gets at an object of the run in another way, as far as it hands objects on. */
  private spoilHoldings(service: Service, cause: Cause): void {
    const { session, holdings } = this;
    if (service instanceof UnmadeInstance && !holdings.mayHaveAny(service)) return;
    for (const run of this.runsOf(service))
      if (holdings.isUsedBy(run, service) && this.mayRun(run[0].node)) spoilAll(session.rt, [run], cause, 'handed');
  }

  private mayRun(code: ts.Node): boolean {
    return this.producers.has(code) || mayRun(this.session.rt.project, code);
  }

  /** A factory, or each member of an instance's classes, with what it gets. */
  private runsOf(service: Service): Run[] {
    const { supplied } = this;
    if (service instanceof Closure) return [[service, supplied.givenTo(service)]];
    return service.stages().flatMap(([type, atConstruction]) =>
      type.node.members.map((member): Run => {
        const args = ts.isMethodDeclaration(member) ? supplied.argumentsOf(type, member.name.getText()) : [];
        const given = runsAtConstruction(member) ? atConstruction : { self: [service], args, answer: supplied.answer };
        return [memberCode(type, member), given];
      }),
    );
  }
}

/** Emitted types are slow to read, and count only for a parameter whose decorator names no token. */
function classesNamedBy(session: Session, type: ClassValue): ClassValue[] {
  const named: Value[] = [];
  const unmarked = new Set(signatureOf(type).parameters.keys());
  for (const { member, index, args } of type.decorations) {
    const isAtConstruction = member === undefined && index !== undefined;
    if (isAtConstruction && args.length > 0) unmarked.delete(index);
    for (const { value } of args) {
      if (value instanceof ClassValue) named.push(value);
      else if (isAtConstruction && value instanceof Obj) named.push(session.keyOf?.(value));
    }
  }
  const types = unmarked.size > 0 ? emittedTypes(session.rt, type) : [];
  return [...types, ...named].filter((each) => each instanceof ClassValue);
}

/** A method counts where it is decorated, as a hook is, a base may declare it, or the project calls any of its name. */
function mayRun(project: Project, member: ts.Node): boolean {
  if (!ts.isClassElement(member) || !ts.isClassLike(member.parent)) return true;
  if (hasModifier(member, K.StaticKeyword)) return false;
  if (runsAtConstruction(member) || ts.isAccessor(member) || hasModifier(member, K.Decorator)) return true;
  if (member.parent.heritageClauses && !isHidden(member)) return true;
  return member.name !== undefined && project.callsNamed([member.name.getText()]).length > 0;
}
