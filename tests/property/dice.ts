import fc from 'fast-check';

/** Random choices that fast-check can replay and shrink. Each shrinks towards the first or the plainest outcome. */
export class Dice {
  constructor(private readonly generate: fc.GeneratorValue) {}

  below(limit: number): number {
    return this.generate(fc.nat, limit - 1);
  }

  oneIn(times: number): boolean {
    return this.below(times) === times - 1;
  }

  pick<T>(options: readonly T[]): T {
    return options[this.below(options.length)] as T;
  }
}
