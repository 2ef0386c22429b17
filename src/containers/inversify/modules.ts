// Container modules: functions that are given some of a container's methods when it loads them.
import type ts from 'typescript';
import type { Cause } from '../../conditions/condition';
import { argument, call, type Call, item, Obj, serialNumber, type Single, Unknown, type Value } from '../../evaluator';
import { methodNamed } from './container-methods';
import type { InversifyStore } from './records';
import type { InversifySession } from './session';
import { isLegacy } from './version';

interface ModuleRecord {
  readonly object: Obj;
  readonly body: Value;
  isLoaded: boolean;
  /** Set once unread code has had it, and may have loaded it. */
  escaped: Cause | undefined;
}

/** In the order in which version 6 passes them. Later versions pass one object, which has the other forms too. */
const GIVEN_METHODS = ['bind', 'unbind', 'isBound', 'rebind', 'unbindAsync', 'onActivation', 'onDeactivation'];
const OTHER_FORMS = ['rebindAsync', 'rebindSync', 'unbindSync'];

export class ContainerModules {
  /** Stands for the container of a host, or of unread code, that loads what the run itself does not. */
  hosted: InversifyStore | undefined;
  private readonly records = new Map<Value, ModuleRecord>();

  constructor(private readonly session: InversifySession) {}

  /** `new ContainerModule(body)`. */
  construct(details: Call): undefined {
    const { self: object } = details;
    if (!(object instanceof Obj)) return;
    const body = argument(details, 0);
    const record: ModuleRecord = { object, body, isLoaded: false, escaped: undefined };
    this.records.set(object, record);
    // One module may run another's function with its own arguments.
    object.define(isLegacy(this.session.version) ? 'registry' : 'load', body);
    object.define('id', serialNumber(details.node));
    object.onEscape = (cause) => (record.escaped ??= cause);
  }

  /** Gives what the module's function returns. */
  load(store: InversifyStore, module: Single, node: ts.Node | undefined): Value {
    const { session } = this;
    const record = this.records.get(module);
    if (record) return this.run(store, record, node);
    if (module instanceof Unknown) store.escaped ??= { ...module.cause, place: module.cause.place ?? node };
    else if (module === undefined) session.reject(node, 'A module given here is undefined when this code runs.');
    else store.escaped ??= { reason: 'a module that could not be read is loaded', place: session.rt.trail(node)[0] };
    return undefined;
  }

  /** Loads those that a host or unread code may, so that their bindings are judged. */
  loadRest(): void {
    const { session } = this;
    const unloaded = [...this.records.values()].filter(
      ({ isLoaded, escaped }) => !isLoaded && (session.host ?? escaped),
    );
    if (unloaded.length === 0) return;
    // Whoever loads these modules may load others beside them.
    const store = (this.hosted = session.newStore(undefined, undefined));
    store.escaped = session.host ?? unloaded[0]?.escaped;
    for (const record of unloaded) session.rt.attempt(() => this.run(store, record, undefined));
  }

  private run(store: InversifyStore, record: ModuleRecord, node: ts.Node | undefined): Value {
    const { session } = this;
    const { rt } = session;
    record.isLoaded = true;
    const receiver = { session, store, origin: { module: record.object } };
    const functionFor = (name: string): Obj => {
      const native = rt.native(name, (details) => methodNamed(session, name)?.(receiver, details));
      native.onEscape = (cause) => (store.escaped ??= cause);
      return native;
    };
    const byName = (names: readonly string[]): Obj =>
      rt.object(Object.fromEntries(names.map((name) => [name, functionFor(name)])));
    const given = isLegacy(session.version)
      ? GIVEN_METHODS.map(functionFor)
      : [byName([...GIVEN_METHODS, ...OTHER_FORMS])];
    const args = given.map((each) => item(each));
    return call(rt, record.body, undefined, args, node);
  }
}
