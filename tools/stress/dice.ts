import { CYCLES_PER_MS } from "../../chip/parts.ts";
import { seededBits } from "../../runtime/random.ts";

/** Random choices that depend only on a seed. */
export class Dice {
  private thrown = 0;

  constructor(private readonly seed: number) {}

  /** From 0 up to, but not including, 1. */
  fraction(): number {
    return seededBits(this.seed, this.thrown++) / 2 ** 32;
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  /** A whole number from `least` to `most`. */
  between(least: number, most: number): number {
    return least + Math.floor(this.fraction() * (most - least + 1));
  }

  /** As `between`, but each doubling is as likely as the next, so most are small. */
  spread(least: number, most: number): number {
    return Math.floor(least * ((most + 1) / least) ** this.fraction());
  }

  /** A whole number of milliseconds, spread so, in cycles. */
  time(leastMs: number, mostMs: number): number {
    return this.spread(leastMs, mostMs) * CYCLES_PER_MS;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.between(0, choices.length - 1)];
  }

  weighted<T>(choices: readonly T[], weightOf: (choice: T) => number): T {
    let left = this.fraction() * choices.reduce((sum, choice) => sum + weightOf(choice), 0);
    return choices.find((choice) => (left -= weightOf(choice)) < 0) ?? choices[0];
  }
}
