import { seededBits } from "../../../runtime/random.ts";

/** Seeded whole numbers, so that a check can be repeated. */
export class Dice {
  private rolls = 0;

  constructor(private readonly seed: number) {}

  /** From `least` to `most`, both included. */
  between(least: number, most: number): number {
    return least + ((seededBits(this.seed, this.rolls++) >>> 0) % (most - least + 1));
  }

  /** The text with a number drawn for each range, such as `2..7`. */
  fill(text: string): string {
    return text.replace(/(\d+)\.\.(\d+)/g, (_, one: string, other: string) =>
      String(this.between(Math.min(+one, +other), Math.max(+one, +other))),
    );
  }
}
