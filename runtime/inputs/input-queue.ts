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
    const { entries } = this;
    let index = entries.length;
    while (index > this.state.done && entries[index - 1].input.cycle > cycle) index--;
    entries.splice(index, 0, entry);
    this.schedule();
  }

  /** After a step back, drops the live inputs of the future that was left. */
  forgetLiveFuture(): void {
    const { done } = this.state;
    if (done < this.entries.length)
      this.entries = this.entries.filter((entry, index) => index < done || !entry.isLive);
    this.schedule();
  }

  schedule(): void {
    this.alarm.set(this.entries[this.state.done]?.input.cycle ?? Infinity);
  }
}
