// Contexts and bindings are event emitters, whose listeners run within the call that they hear of.
import type ts from 'typescript';
import { and, andNot, type Condition } from '../../conditions/condition';
import { argument, call, equal, item, type Item, type NativeBody, type Value } from '../../evaluator';
import type { LoopBackSession } from './session';

interface Listener {
  readonly event: Value;
  readonly fn: Value;
  readonly isOnce: boolean;
  when: Condition;
}

export class Listeners {
  private readonly byEmitter = new Map<Value, readonly Listener[]>();

  constructor(private readonly session: LoopBackSession) {}

  has(emitter: Value): boolean {
    return this.byEmitter.has(emitter);
  }

  methods(): Record<string, NativeBody> {
    const { byEmitter } = this;
    const { rt } = this.session;
    const adding =
      (isOnce: boolean, isFirst: boolean): NativeBody =>
      (details) => {
        const added = { event: argument(details, 0), fn: argument(details, 1), isOnce, when: rt.flow.path };
        const others = byEmitter.get(details.self) ?? [];
        // Libraries listen to keep their indexes and views current, which the model does by itself.
        if (rt.frame.inProject) byEmitter.set(details.self, isFirst ? [added, ...others] : [...others, added]);
        return details.self;
      };
    const removing: NativeBody = (details) => {
      for (const listener of byEmitter.get(details.self) ?? []) {
        const isNamed = [listener.event, listener.fn].every(
          (value, index) => index >= details.args.length || value === argument(details, index),
        );
        if (isNamed) listener.when = andNot(listener.when, rt.flow.path);
      }
      return details.self;
    };
    return {
      on: adding(false, false),
      addListener: adding(false, false),
      once: adding(true, false),
      prependListener: adding(false, true),
      prependOnceListener: adding(true, true),
      off: removing,
      removeListener: removing,
      removeAllListeners: removing,
      emit: (details) => {
        this.emit(details.self, argument(details, 0), () => details.args.slice(1), details.node);
        return this.has(details.self);
      },
    };
  }

  /** Tells of a change as the package does: with one object, which has the event's name as its `type`. */
  announce(emitter: Value, type: string, fields: Record<string, Value>, node: ts.Node | undefined): void {
    this.emit(emitter, type, () => [item(this.session.rt.object({ ...fields, type }))], node);
  }

  private emit(emitter: Value, event: Value, args: () => readonly Item[], node: ts.Node | undefined): void {
    const { rt, wiringCalls } = this.session;
    // A listener may run again, for an event that is not followed. So its registering calls do not count as having run.
    wiringCalls.pausedFor(() => {
      for (const listener of this.byEmitter.get(emitter) ?? []) {
        rt.flow.under(and(listener.when, equal(rt, listener.event, event)), () => {
          if (listener.isOnce) listener.when = andNot(listener.when, rt.flow.path);
          return call(rt, listener.fn, emitter, args(), node);
        });
      }
    });
  }
}
