import type { Bus } from "../bus.ts";
import type { Alarm } from "../clock.ts";
import type { Input } from "./input.ts";

interface Entry {
  readonly input: Input;
  readonly apply: () => void;
  readonly isLive: boolean;
}

/**
 * Every input of the run, past and future. Live inputs go through the same queue as planned ones,
 * which is why a recording replays exactly.
 */
export class InputQueue {
  private entries: Entry[] = [];
  private left = new Set<Entry>();
  private readonly state;
  private readonly alarm: Alarm;

  /** Must be made last, so that an input comes after all else in its cycle, as a live one does. */
  constructor(
    private readonly bus: Bus,
    /** Checks an input, and gives what carries it out. */
    private readonly prepare: (input: Input) => () => void,
  ) {
    this.state = bus.store.keep({ done: 0 });
    this.alarm = bus.clock.alarm(() => {
      const entry = this.entries[this.state.done++];
      this.schedule();
      entry.apply();
    });
  }

  /** The inputs that have happened. */
  get past(): Input[] {
    return this.entries.slice(0, this.state.done).map((entry) => entry.input);
  }

  /** An input whose time is past happens now. */
  add(input: Input, isLive: boolean): void {
    const cycle = Math.max(input.cycle, this.bus.clock.now);
    const entry = { input: { ...input, cycle }, apply: this.prepare(input), isLive };
    if (this.left.size > 0) {
      const { done } = this.state;
      this.entries = this.entries.filter((each, index) => index < done || !this.left.has(each));
      this.left.clear();
    }
    const { entries } = this;
    let index = entries.length;
    while (index > this.state.done && entries[index - 1].input.cycle > cycle) index--;
    entries.splice(index, 0, entry);
    this.schedule();
  }

  clear(): void {
    this.entries = [];
    this.left.clear();
  }

  /** After a step back: the live inputs that were undone happen again, unless a new one comes. */
  markFutureAsLeft(): void {
    this.left = new Set(this.entries.slice(this.state.done).filter((entry) => entry.isLive));
  }

  schedule(): void {
    this.alarm.set(this.entries[this.state.done]?.input.cycle ?? Infinity);
  }
}
