// The project's calls that led to a container being made or filled: its composition root.
import type ts from 'typescript';
import type { Runtime } from '../../../evaluator';
import { shownCall } from './places';

export class WiringCalls {
  private readonly nodes = new Set<ts.Node>();
  private isPaused = false;

  constructor(private readonly rt: Runtime) {}

  get all(): ts.Node[] {
    return [...this.nodes];
  }

  has(node: ts.Node): boolean {
    return this.nodes.has(node);
  }

  add(node: ts.Node): void {
    if (!this.isPaused) this.nodes.add(node);
  }

  /** Notes the project's calls that lead to one that is running, and gives them, innermost first. */
  addTrail(node: ts.Node | undefined): ts.Node[] {
    const trail = this.rt.trail(node);
    for (const each of trail) this.add(each);
    return trail;
  }

  /** Notes a registering call, and gives where it is shown. */
  addRegistration(node: ts.Node | undefined): ts.Node | undefined {
    return shownCall(this.addTrail(node));
  }

  /** Runs code whose calls are not to count as having run. */
  pausedFor(body: () => void): void {
    const { isPaused } = this;
    this.isPaused = true;
    try {
      body();
    } finally {
      this.isPaused = isPaused;
    }
  }
}
