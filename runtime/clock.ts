import { SLOW_MODE_DIVISOR } from "../chip/parts.ts";
import type { PowerMode } from "./events.ts";
import type { StateStore } from "./state-store.ts";

/** Keeps `left` a small integer. */
const LONGEST_SLICE = 1 << 28;
const SLOW_CYCLES_PER_TEN_TICKS = Math.round(SLOW_MODE_DIVISOR * 10);

/** One future moment at which a component wants to act. */
export interface Alarm {
  /** Infinity cancels it. */
  set(cycle: number): void;
  /** It is about to ring, after another alarm of the same cycle. */
  isDue(): boolean;
}

/**
 * Time, and the queue of alarms. The CPU runs in slices that end at the next alarm, so it polls
 * nothing. A cycle is half a microsecond of real time; a tick is one period of the chip's own
 * clock, which slow mode stretches and HALT stops.
 */
export class Clock {
  /** Cycles to the end of the slice; below 0 when the last instruction ran over. */
  left = 0;
  /** Until when the peripherals, as far as they were used since it was set, stay as they are. */
  quietUntil = 0;
  /** The earliest alarm. */
  next = Infinity;
  private sliceEnd = 0;
  private readonly actions: (() => void)[] = [];
  private readonly state;

  constructor(store: StateStore) {
    this.state = store.keep({
      due: [] as number[],
      mode: "running" as PowerMode,
      modeSince: 0,
      ticksBefore: 0,
      cyclesIn: { running: 0, slow: 0, halted: 0, reset: 0 },
    });
  }

  /** During an instruction, the cycle at which it began; during an alarm, when that was due. */
  get now(): number {
    return this.sliceEnd - this.left;
  }

  get mode(): PowerMode {
    return this.state.mode;
  }

  get ticks(): number {
    const { mode, modeSince, ticksBefore } = this.state;
    const cycles = this.now - modeSince;
    if (mode === "running") return ticksBefore + cycles;
    if (mode !== "slow") return ticksBefore;
    return ticksBefore + Math.floor((cycles * 10) / SLOW_CYCLES_PER_TEN_TICKS);
  }

  /** When `ticks` will reach this, if the mode stays. */
  cycleOfTick(tick: number): number {
    const { mode, modeSince, ticksBefore } = this.state;
    if (mode === "running") return modeSince + tick - ticksBefore;
    if (mode !== "slow") return Infinity;
    return modeSince + Math.ceil(((tick - ticksBefore) * SLOW_CYCLES_PER_TEN_TICKS) / 10);
  }

  cyclesIn(mode: PowerMode): number {
    const { state } = this;
    return state.cyclesIn[mode] + (mode === state.mode ? this.now - state.modeSince : 0);
  }

  setMode(mode: PowerMode): void {
    const { state } = this;
    state.cyclesIn[state.mode] = this.cyclesIn(state.mode);
    state.ticksBefore = this.ticks;
    state.modeSince = this.now;
    state.mode = mode;
  }

  /** Of alarms due together, the one made first rings first. */
  alarm(action: () => void): Alarm {
    const index = this.actions.push(action) - 1;
    this.state.due.push(Infinity);
    return {
      set: (cycle) => this.schedule(index, cycle),
      isDue: () => this.state.due[index] <= this.now,
    };
  }

  /** Rings what is due, each alarm at its own time. */
  ringAlarms(): void {
    const { now } = this;
    if (this.next > now) return;
    try {
      while (this.next <= now) {
        const { due } = this.state;
        let index = 0;
        while (due[index] !== this.next) index++;
        this.jumpTo(this.next);
        this.schedule(index, Infinity);
        this.actions[index]();
      }
    } finally {
      this.jumpTo(now);
    }
  }

  /** Gives the CPU the time up to `until` or the next alarm. */
  openSlice(until: number): void {
    const { now } = this;
    this.sliceEnd = Math.min(until, this.next, now + LONGEST_SLICE);
    this.left = (this.sliceEnd - now) | 0;
  }

  /** Makes the current instruction the slice's last. */
  endSlice(): void {
    this.jumpTo(this.now);
  }

  jumpTo(cycle: number): void {
    this.sliceEnd = cycle;
    this.left = 0;
  }

  /** After the state was restored from a snapshot taken at `cycle`. */
  resumeAt(cycle: number): void {
    this.jumpTo(cycle);
    this.findNext();
  }

  /** Something that was just read will read differently at `cycle`, with no alarm to say so. */
  noteChangeAt(cycle: number): void {
    if (cycle < this.quietUntil) this.quietUntil = cycle;
  }

  /** Something was just done that would not be the same if done twice. */
  noteEffect(): void {
    this.quietUntil = 0;
  }

  private schedule(index: number, cycle: number): void {
    const { due } = this.state;
    const wasNext = due[index] === this.next;
    due[index] = cycle;
    if (cycle < this.next) this.next = cycle;
    else if (wasNext) this.findNext();
    if (cycle < this.sliceEnd) this.openSlice(cycle);
  }

  private findNext(): void {
    const { due } = this.state;
    let next = Infinity;
    for (let index = 0; index < due.length; index++) if (due[index] < next) next = due[index];
    this.next = next;
  }
}
