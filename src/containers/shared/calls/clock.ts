// The order of a session's registrations and lookups.
import type { Runtime } from '../../../evaluator';
import type { Instant } from './store';

export class Clock {
  /** The tick of the last registration or removal, apart from those that are made while a value is built. */
  lastChange = 0;
  /** The tick at which the entry file's own statements were done. Functions that nothing has called run after it. */
  entryEnd = Infinity;
  private tick = 0;
  private asked: { readonly at: Instant; readonly turn: number } | undefined;

  constructor(private readonly rt: Runtime) {}

  now(): Instant {
    return { tick: ++this.tick, turn: this.rt.turn, isOrdered: !this.rt.isSpeculative };
  }

  /** For an answer that the running code goes on with: later registrations do not count, even if that code is speculative. */
  inOrder(): Instant {
    return { ...this.now(), isOrdered: true };
  }

  /** The instant of a registration or a removal. */
  change(isBuilding: boolean): Instant {
    const at = this.now();
    if (!isBuilding) this.lastChange = at.tick;
    // A factory that registers sees its own registrations.
    this.asked = undefined;
    return at;
  }

  /** Runs a factory, which really ran when it was asked for. */
  rewound<T>(at: Instant, body: () => T): T {
    this.asked = { at, turn: this.rt.turn };
    const result = body();
    this.asked = undefined;
    return result;
  }

  /** When the running factory was asked for, unless the running code is part of it that runs later. */
  askedAt(): Instant | undefined {
    const { asked, rt } = this;
    return asked?.at.isOrdered && asked.turn === rt.turn && !rt.isSpeculative ? asked.at : undefined;
  }
}
