// Tells an `unbind` that changes the wiring from one that shuts the application down.
import type ts from 'typescript';
import { alternatives, type Runtime, type Single } from '../../evaluator';
import { classAround } from '../../project/syntax';
import { type ApiUse, writtenTokens } from '../shared/calls/api-calls';
import type { Binding, Store } from '../shared/calls/store';

interface Held {
  readonly bindings: readonly Binding[];
  readonly removal: Binding['removals'][number];
  readonly thread: object | undefined;
}

/**
 * Methods and factories are judged against the container as the run leaves it, but nothing is looked up after
 * `unbindAll()` in a shutdown handler. So a removal is held back until the code goes on to use the container.
 */
export class Teardown {
  private held: Held[] = [];

  private readonly run = new Set<ts.Node | undefined>();

  /** `written` gives the project's calls of `unbind`. */
  constructor(
    private readonly rt: Runtime,
    private readonly written: () => readonly ApiUse[],
  ) {}

  noteCall(node: ts.Node | undefined): void {
    this.run.add(node);
  }

  /** Whether a method that was not followed unbinds a token. */
  mayUnbindUnseen(token: Single): boolean {
    const { rt } = this;
    const isUnseen = ({ node }: ApiUse): boolean =>
      !this.run.has(node) && classAround(node) !== undefined && rt.modules.hasRun(node.getSourceFile());
    return this.written()
      .filter(isUnseen)
      .flatMap((use) => writtenTokens(rt, use).flatMap((each) => alternatives(each)))
      .some(({ value }) => value === token);
  }

  hold(bindings: readonly Binding[], removal: Held['removal']): void {
    this.held.push({ bindings, removal, thread: this.thread() });
  }

  beforeUse(): void {
    if (this.held.length === 0) return;
    const current = this.thread();
    this.release(({ thread }) => thread === undefined || thread === current);
  }

  beforeBinding(store: Store, token: Single): void {
    this.release(({ bindings }) => bindings.some((each) => each.store === store && each.token === token));
    this.beforeUse();
  }

  /** `wasUsed` is false where nothing has been looked up, so that there is nothing to shut down. */
  end(wasUsed: boolean): void {
    if (!wasUsed) this.beforeUse();
    this.held = [];
  }

  private release(isDue: (held: Held) => boolean): void {
    this.held = this.held.filter((held) => {
      if (!isDue(held)) return true;
      for (const { removals } of held.bindings) removals.push(held.removal);
      return false;
    });
  }

  /** The callback or uncalled function that is running; undefined for code that runs in order from start-up. */
  thread(): object | undefined {
    const { region } = this.rt.flow;
    if (region && !region.isLoop) return region;
    let outermost = this.rt.frame;
    while (outermost.caller?.node) outermost = outermost.caller;
    return outermost.node && !outermost.call && outermost.node !== outermost.node.getSourceFile()
      ? outermost
      : undefined;
  }
}
