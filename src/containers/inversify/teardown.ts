// Tells an `unbind` that changes the wiring from one that shuts the application down.
import type ts from 'typescript';
import { alternatives, type Single } from '../../evaluator';
import { classAround } from '../../project/syntax';
import { type ApiUse, writtenTokens } from '../shared/calls/api-calls';
import type { Session } from '../shared/calls/session';
import { addRemoval, type Binding, type Removal, type Store } from '../shared/calls/store';
import { formsOf } from './method-names';

const namesToken = ({ method }: ApiUse): boolean => formsOf('unbind').includes(method);

interface Held {
  readonly bindings: readonly Binding[];
  readonly removal: Removal;
  readonly thread: object | undefined;
}

/**
 * Methods and factories are judged against the container as the run leaves it, but nothing is looked up after
 * `unbindAll()` in a shutdown handler. So a removal is held back until the code goes on to use the container.
 */
export class Teardown {
  private held: Held[] = [];
  private readonly run = new Set<ts.Node | undefined>();

  /** `written` gives the project's calls of `unbind` and of the other methods that remove bindings. */
  constructor(
    private readonly session: Pick<Session, 'rt' | 'byServices'>,
    private readonly written: () => readonly ApiUse[],
  ) {}

  noteCall(node: ts.Node | undefined): void {
    this.run.add(node);
  }

  /** Whether a method that was not followed unbinds a token by its name. */
  mayUnbindUnseen(token: Single): boolean {
    return this.unseen()
      .filter(namesToken)
      .flatMap((use) => writtenTokens(this.session.rt, use).flatMap((each) => alternatives(each)))
      .some(({ value }) => value === token);
  }

  /** Whether such a method removes bindings without naming them, as `unload` and `restore` do. */
  mayClearUnseen(): boolean {
    return !this.unseen().every(namesToken);
  }

  private unseen(): ApiUse[] {
    const { rt, byServices } = this.session;
    const loaded = this.written().filter(({ node }) => rt.modules.hasRun(node.getSourceFile()));
    const inMethods = loaded.filter(({ node }) => classAround(node) && !this.run.has(node));
    return [...inMethods, ...byServices.among(loaded.filter(({ node }) => !classAround(node)))];
  }

  hold(bindings: readonly Binding[], removal: Removal): void {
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
      for (const binding of held.bindings) addRemoval(binding, held.removal);
      return false;
    });
  }

  /** The callback or uncalled function that is running; undefined for code that runs in order from start-up. */
  thread(): object | undefined {
    const { region } = this.session.rt.flow;
    if (region && !region.isLoop) return region;
    let outermost = this.session.rt.frame;
    while (outermost.caller?.node) outermost = outermost.caller;
    return outermost.node && !outermost.call && outermost.node !== outermost.node.getSourceFile()
      ? outermost
      : undefined;
  }
}
