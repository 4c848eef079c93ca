import { seededBits } from "../../runtime/random.ts";

/** Seeded whole numbers, so that a check can be repeated. */
export class Dice {
  private rolls = 0;

  constructor(private readonly seed: number) {}

  /** From `least` to `most`, both included. */
  between(least: number, most: number): number {
    return least + ((seededBits(this.seed, this.rolls++) >>> 0) % (most - least + 1));
  }

  list(count: number, least: number, most: number): number[] {
    return Array.from({ length: count }, () => this.between(least, most));
  }
}
