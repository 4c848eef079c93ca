// Seeded choices.

export class Dice {
  constructor(private state: number) {}

  /** From 0 up to, not including, `count`. */
  below(count: number): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) % count;
  }

  between(min: number, max: number): number {
    return min + this.below(max - min + 1);
  }

  chance(percent: number): boolean {
    return this.below(100) < percent;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }

  times<T>(min: number, max: number, make: (at: number) => T): T[] {
    return Array.from({ length: this.between(min, max) }, (_, at) => make(at));
  }

  /** Runs one of the makers, chosen by weight; one that gives nothing is passed over. */
  oneOf<T>(...makers: [weight: number, make: () => T | undefined][]): T {
    const total = makers.reduce((sum, [weight]) => sum + weight, 0);
    for (;;) {
      let roll = this.below(total);
      const made = makers.find(([weight]) => (roll -= weight) < 0)![1]();
      if (made !== undefined) return made;
    }
  }
}
