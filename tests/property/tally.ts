/** Counts what a property met, so that a run can show that it tested something. */
export class Tally {
  private readonly counts = new Map<string, number>();

  add(label: string): void {
    this.counts.set(label, this.of(label) + 1);
  }

  of(label: string): number {
    return this.counts.get(label) ?? 0;
  }

  toString(): string {
    return [...this.counts.keys()]
      .sort()
      .map((label) => `${String(this.of(label)).padStart(8)} ${label}`)
      .join('\n');
  }
}
