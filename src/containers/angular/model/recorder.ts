// Stands in for injectors while code runs, and notes what they are asked.
import type ts from 'typescript';
import {
  argument,
  call,
  type Call,
  ClassValue,
  item,
  type Item,
  type NativeBody,
  Obj,
  outside,
  type Runtime,
  type Value,
} from '../../../evaluator';
import { isFailureExpected } from '../../shared/guards';
import { type Flags, flagsOf, lookupFlags, Needs, type Request } from '../needs/requests';
import { isNamed } from '../tokens';
import { runTimeValue } from '../unknowns';
import { casesOf, field, loadedBy } from '../values';

export type Source =
  /** What the consumer with these needs gets for `Injector`, `EnvironmentInjector` and `ApplicationRef.injector`. */
  | { readonly kind: 'own' | 'environment' | 'root'; readonly needs: Needs }
  | { readonly kind: 'child'; readonly providers: Item; readonly parent: Handle | undefined }
  | { readonly kind: 'unknown' };

/** An injector as the running code holds it. */
export class Handle extends Obj {
  constructor(
    rt: Runtime,
    readonly source: Source,
    node?: ts.Node,
  ) {
    super(rt.flow, null, node);
    this.open = runTimeValue(node);
  }
}

export class Recorder {
  /** What the top levels of files ask of injectors that they make themselves. */
  readonly topLevel = new Needs();
  /** The project's calls that have been seen to run. */
  readonly seen = new Set<ts.Node>();
  private needs = this.topLevel;
  private context: Handle | undefined;
  private isLate = false;

  constructor(private readonly isOutsideContext: (call: ts.Node) => boolean) {}

  get isRecording(): boolean {
    return this.needs !== this.topLevel;
  }

  /** Runs code as an injector does while it builds something, or with `isLate`, as a method runs afterwards. */
  record(rt: Runtime, needs: Needs, isLate: boolean, body: () => Value): Value {
    const outer = { needs: this.needs, context: this.context, isLate: this.isLate };
    const context = isLate ? undefined : this.handle(rt, { kind: 'own', needs });
    Object.assign(this, { needs, context, isLate });
    const result = rt.attempt(body);
    Object.assign(this, outer);
    return result;
  }

  readonly inject: NativeBody = (details) => {
    const { rt, node } = details;
    const context = this.contextOf(details);
    return context ? this.ask(details, context, flagsOf(rt, argument(details, 1))) : runTimeValue(node);
  };

  /** The function that it returns loads a token, and then looks that up in the injector of the context. */
  readonly injectAsync: NativeBody = (details) => {
    const { rt, node } = details;
    const context = this.contextOf(details);
    if (context) this.ask({ ...details, args: [item(loadedBy(rt, argument(details, 0)))] }, context, {}, true);
    return runTimeValue(node);
  };

  runIn(details: Call, injector: Value, fn: Value): Value {
    const outer = this.context;
    this.context = this.asHandle(details.rt, injector);
    try {
      return this.timed(details, () => call(details.rt, fn, undefined, [], details.node));
    } finally {
      this.context = outer;
    }
  }

  readonly createComponent: NativeBody = (details) => {
    const { rt } = details;
    const options = argument(details, 1);
    const environment = this.asHandle(rt, field(rt, options, 'environmentInjector'));
    const given = field(rt, options, 'elementInjector');
    const element = given === undefined ? undefined : this.asHandle(rt, given);
    return this.create(details, environment, element);
  };

  child({ rt, node }: Call, providers: Item, parent: Value): Handle {
    // What a library does with an injector of its own is not the project's wiring.
    if (!rt.project.owns(node)) return this.handle(rt, { kind: 'unknown' });
    const above = parent === undefined || parent === null ? undefined : this.asHandle(rt, parent);
    return this.handle(rt, { kind: 'child', providers, parent: above }, node);
  }

  /** An `ApplicationRef` or an `NgModuleRef`. */
  reference(rt: Runtime, needs: Needs, node: ts.Node | undefined): Obj {
    const injector = this.handle(rt, { kind: 'root', needs });
    const reference = new Obj(rt.flow, null).define('injector', injector);
    reference.open = runTimeValue(node);
    return rt.withMethods(reference, { bootstrap: (details) => this.create(details, this.asHandle(rt, injector)) });
  }

  /** What a consumer is given for a token, as far as wiring depends on it. */
  valueFor(rt: Runtime, needs: Needs, { token, place, skipSelf }: Request): Value {
    if (!skipSelf && isNamed(token, ['Injector', 'INJECTOR'])) return this.handle(rt, { kind: 'own', needs });
    if (!skipSelf && isNamed(token, ['EnvironmentInjector'])) return this.handle(rt, { kind: 'environment', needs });
    if (isNamed(token, ['ApplicationRef'])) return this.reference(rt, needs, place);
    // A test on a setting or on a service may well have one outcome only.
    return outside('it depends on what is injected', place, { source: 'unread', inputs: undefined });
  }

  /** The evaluator does not wait at an `await` or a `then`, but what follows one runs once the consumer is built. */
  private timed({ rt, node }: Call, body: () => Value): Value {
    const outer = this.isLate;
    this.isLate ||= rt.trail(node).some(this.isOutsideContext);
    try {
      return body();
    } finally {
      this.isLate = outer;
    }
  }

  private contextOf({ rt, node }: Call): Handle | undefined {
    return this.context && rt.project.owns(node) && this.isOutsideContext(node) ? undefined : this.context;
  }

  private create(details: Call, environment: Handle, element?: Handle): Value {
    const { rt, node: place } = details;
    for (const { value: type, when } of casesOf(rt, argument(details, 0), rt.flow.path)) {
      if (type instanceof ClassValue && rt.project.owns(place)) {
        this.needsOf(environment).creations.push({ type, when, place, environment, element });
      }
    }
    return runTimeValue(place);
  }

  private handle(rt: Runtime, source: Source, node?: ts.Node): Handle {
    const handle = new Handle(rt, source, node);
    return rt.withMethods(handle, {
      get: (details) => {
        const flags = lookupFlags(rt, argument(details, 1), argument(details, 2));
        return this.timed(details, () => this.ask(details, this.asHandle(rt, handle), flags));
      },
      runInContext: (details) => this.runIn(details, handle, argument(details, 0)),
    });
  }

  /** An injector that another consumer left in a shared variable is not this one's own. */
  private asHandle(rt: Runtime, value: Value): Handle {
    const isOurs = value instanceof Handle && (!this.isRecording || this.needsOf(value) === this.needs);
    return isOurs ? value : this.handle(rt, { kind: 'unknown' });
  }

  private needsOf({ source }: Handle): Needs {
    if (source.kind === 'child' && source.parent) return this.needsOf(source.parent);
    return 'needs' in source ? source.needs : this.needs;
  }

  private ask(details: Call, handle: Handle, flags: Flags, isDeferred = false): Value {
    const { rt, node } = details;
    const place = rt.trail(node)[0] ?? node;
    const needs = this.needsOf(handle);
    const isUntold = handle.source.kind === 'unknown' && (needs === this.topLevel || !rt.project.owns(node));
    if (!place || isUntold) return runTimeValue(node);
    this.seen.add(place);
    const via = handle.source.kind === 'own' ? undefined : handle;
    const requests = casesOf(rt, argument(details, 0), rt.flow.path).map(({ value: token, when }): Request => ({
      ...flags,
      optional: flags.optional === true || isFailureExpected(node ?? place),
      token,
      when,
      place,
      written: details.args[0]?.node,
      receiver:
        !isDeferred && (place.parent as { initializer?: ts.Node }).initializer === node ? place.parent : undefined,
      via,
      fleeting: isDeferred || this.isLate || rt.isSpeculative,
    }));
    needs.requests.push(...requests);
    const [first] = requests;
    return first && (!via || via.source.kind === 'root') ? this.valueFor(rt, needs, first) : runTimeValue(node);
  }
}
