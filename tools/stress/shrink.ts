// Makes a failing play short and plain, by delta debugging: try a simpler one, and keep it if it
// still fails in the same way.
import { CYCLES_PER_MS } from "../../chip/parts.ts";
import { inputsOf, lengthOf, type Play, type Step, stepsOf } from "./play.ts";

/** In a play as short as this, every run of neighbouring steps is tried for removal. */
const FEW_STEPS = 16;
const ROUND_LENGTHS = [80, 200, 500, 1100, 2100, 3100, 5100].map((ms) => ms * CYCLES_PER_MS);
const ROUND_GAPS = [100, 200, 500, 1000, 2000, 5000, 10_000].map((ms) => ms * CYCLES_PER_MS);

export interface Judge {
  stillFails(play: Play): boolean;
  /** The effort that one finding may take is used up. */
  isTired(): boolean;
}

export function shrink(play: Play, judge: Judge): Play {
  const shrinker = new Shrinker(play, judge);
  shrinker.keepOnlyTheEnd();
  for (let before = Infinity; shrinker.steps.length < before;) {
    before = shrinker.steps.length;
    shrinker.useUsualSeed();
    shrinker.removeSteps();
    shrinker.roundTimes();
  }
  return { seed: shrinker.seed, inputs: inputsOf(shrinker.steps) };
}

class Shrinker {
  seed: number;
  steps: Step[];

  constructor(
    { seed, inputs }: Play,
    private readonly judge: Judge,
  ) {
    this.seed = seed;
    this.steps = stepsOf(inputs);
  }

  /** Most faults come from the last few inputs, and those trials are the cheapest. */
  keepOnlyTheEnd(): void {
    const { steps } = this;
    for (let kept = 0; kept < steps.length; kept = kept * 2 || 1) {
      const end = steps.slice(steps.length - kept);
      if (this.accept(kept ? end.with(0, { ...end[0], after: ROUND_GAPS[0] }) : end)) return;
    }
  }

  useUsualSeed(): void {
    if (this.seed !== 0) this.accept(this.steps, 0);
  }

  removeSteps(): void {
    const isFew = (): boolean => this.steps.length <= FEW_STEPS;
    for (let size = this.steps.length; size > 0; size = isFew() ? size - 1 : size >> 1) {
      size = Math.min(size, this.steps.length);
      for (let end = this.steps.length; size > 0 && end >= size;) {
        if (this.judge.isTired()) return;
        end -= this.remove(end - size, end) || !isFew() ? size : 1;
      }
    }
  }

  roundTimes(): void {
    const isPress = ({ action }: Step): boolean => action.action === "press";
    const plain = this.steps.map((step) => ({
      after: ROUND_GAPS[1],
      action: isPress(step) ? { ...step.action, cycles: ROUND_LENGTHS[0] } : step.action,
    }));
    if (plain.length > FEW_STEPS && this.accept(plain)) return;
    for (let at = 0; at < this.steps.length && !this.judge.isTired(); at++) {
      const { after, action } = this.steps[at];
      const tryStep = (change: Partial<Step>): boolean =>
        this.accept(this.steps.with(at, { ...this.steps[at], ...change }));
      roundDown(lengthOf(action), ROUND_LENGTHS, (cycles) =>
        tryStep({ action: { ...action, cycles } as Step["action"] }),
      );
      roundDown(after, ROUND_GAPS, (gap) => tryStep({ after: gap }));
    }
  }

  /** What follows moves up into the gap, or else keeps its time. */
  private remove(from: number, to: number): boolean {
    const [head, removed] = [this.steps.slice(0, from), this.steps.slice(from, to)];
    const [next, ...tail] = this.steps.slice(to);
    if (!next) return this.accept(head);
    const whole = removed.reduce((sum, { after }) => sum + after, next.after);
    const gaps = new Set([Math.max(next.after, removed[0].after), whole]);
    return [...gaps].some((after) => this.accept([...head, { ...next, after }, ...tail]));
  }

  private accept(steps: Step[], seed: number = this.seed): boolean {
    if (this.judge.isTired() || !this.judge.stillFails({ seed, inputs: inputsOf(steps) }))
      return false;
    [this.steps, this.seed] = [steps, seed];
    return true;
  }
}

/** Offers round values from the least, up to the first that is not below `value`. 0 stays. */
function roundDown(
  value: number,
  rounds: readonly number[],
  take: (round: number) => boolean,
): void {
  if (value === 0) return;
  for (const round of rounds) if (round === value || take(round) || round > value) return;
}
