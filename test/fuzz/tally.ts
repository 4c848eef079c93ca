// The counts of one generator's run.

import { OUTCOMES, type Outcome, type Verdict } from "./judge.ts";

export class Tally {
  total = 0;
  /** The programs' numbers, for each outcome and then each cause. */
  private readonly programs = new Map(
    OUTCOMES.map((outcome) => [outcome, new Map<string, number[]>()]),
  );

  add(index: number, { outcome, cause, circumstance }: Verdict): void {
    const causes = this.programs.get(outcome)!;
    const key = circumstance ? `${cause}, ${circumstance}` : cause;
    if (!causes.has(key)) causes.set(key, []);
    causes.get(key)!.push(index);
    this.total++;
  }

  count(outcome: Outcome): number {
    return [...this.programs.get(outcome)!.values()].reduce((sum, { length }) => sum + length, 0);
  }

  /** Why the run fails; nothing if it passes. Refusing or warning of everything does not pass. */
  complaints(floor: number): string[] {
    const failures = (["silently different", "crashed"] as const).filter(
      (outcome) => this.count(outcome) > 0,
    );
    const skipped = this.count("skipped");
    const isTooFew = this.count("agreed") < floor * (this.total - skipped);
    return [
      ...failures.map((outcome) => `${this.count(outcome)} ${outcome}`),
      ...(isTooFew ? [`fewer than ${Math.round(floor * 100)}% agreed`] : []),
      ...(skipped > this.total / 2 ? ["most were skipped"] : []),
    ];
  }

  toString(): string {
    const lines = OUTCOMES.flatMap((outcome) => [
      `${String(this.count(outcome)).padStart(7)}  ${outcome}`,
      ...[...this.programs.get(outcome)!]
        .filter(([cause]) => cause !== "")
        .toSorted(([, one], [, other]) => other.length - one.length)
        .map(
          ([cause, all]) =>
            `${String(all.length).padStart(14)}  ${cause} (such as ${all.slice(0, 3).join(", ")})`,
        ),
    ]);
    return lines.join("\n");
  }
}
