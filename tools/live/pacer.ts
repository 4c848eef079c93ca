import { CYCLES_PER_MS } from "../../chip/parts.ts";
import type { LineStep } from "../../runtime/debug/line-steps.ts";
import type { Session, Stop } from "../../runtime/session.ts";

type Speed = { readonly name: string } & (
  { readonly instructionsPerSecond: number } | { readonly factor: number }
);

const SPEEDS: readonly Speed[] = [
  { name: "1 instr/s", instructionsPerSecond: 1 },
  { name: "10 instr/s", instructionsPerSecond: 10 },
  { name: "100 instr/s", instructionsPerSecond: 100 },
  { name: "1/1000x", factor: 0.001 },
  { name: "1/100x", factor: 0.01 },
  { name: "1/10x", factor: 0.1 },
  { name: "1/2x", factor: 0.5 },
  { name: "1x", factor: 1 },
  { name: "2x", factor: 2 },
  { name: "10x", factor: 10 },
  { name: "100x", factor: 100 },
  { name: "fastest", factor: Infinity },
];
const FASTEST = SPEEDS.length - 1;
const REAL_TIME = SPEEDS.findIndex(({ name }) => name === "1x");

/** The chip runs in slices of this length, between which the real clock is read. */
const SLICE_CYCLES = 20 * CYCLES_PER_MS;
/** After this much work the screen and the keys get a turn, even if the chip falls behind. */
const LONGEST_WORK_MS = 30;
/** Time that is owed beyond this is given up, as after the computer has slept. */
const LONGEST_CATCH_UP_MS = 1000;

/** Moves a session along with real time, at the chosen speed. */
export class Pacer {
  isPaused = false;
  private speedIndex = REAL_TIME;
  /** Real time that the chip has yet to run for. */
  private owedMs = 0;
  /** A step by instruction found the chip asleep, and ends when it wakes. */
  private stopsAwake = false;

  constructor(
    private session: Session,
    private readonly now: () => number,
  ) {}

  get speedName(): string {
    return SPEEDS[this.speedIndex].name;
  }

  get isRealTime(): boolean {
    return this.speedIndex === REAL_TIME;
  }

  /** Slow enough for the eye to follow the code. */
  get isCrawling(): boolean {
    return "instructionsPerSecond" in SPEEDS[this.speedIndex];
  }

  get isStepping(): boolean {
    return this.session.isStepping || this.stopsAwake;
  }

  get isBehind(): boolean {
    return !this.isPaused && !this.isCrawling && this.owedMs >= 1;
  }

  /** The computer is too slow for the chosen speed. */
  get isLosingTime(): boolean {
    return this.isBehind && this.owedMs > LONGEST_CATCH_UP_MS / 2 && this.speedIndex < FASTEST;
  }

  attach(session: Session): void {
    this.session = session;
    this.pause();
  }

  changeSpeed(steps: number): void {
    this.speedIndex = Math.max(0, Math.min(this.speedIndex + steps, FASTEST));
    this.owedMs = 0;
  }

  useFastest(): void {
    this.changeSpeed(FASTEST);
  }

  useRealTime(): void {
    this.changeSpeed(REAL_TIME - this.speedIndex);
  }

  pause(): void {
    this.isPaused = true;
    this.stopsAwake = false;
    this.owedMs = 0;
    this.session.cancelStep();
  }

  resume(): void {
    this.isPaused = false;
  }

  /** A step that does not end at once, such as one over an `await`, goes on in `advance`. */
  step(kind: LineStep | "instruction", task?: number): Stop | undefined {
    this.pause();
    const stop = this.halting(this.session.step(kind, SLICE_CYCLES, task));
    if (stop) return stop;
    this.stopsAwake = !this.session.isStepping;
    this.resume();
    return undefined;
  }

  /** Lets real time pass. Gives the reason if the program stopped, and is then paused. */
  advance(ms: number): Stop | undefined {
    if (this.isPaused) return undefined;
    const speed = SPEEDS[this.speedIndex];
    this.owedMs = Math.min(this.owedMs + ms, LONGEST_CATCH_UP_MS);
    const deadline = this.now() + LONGEST_WORK_MS;
    for (;;) {
      const cycle = this.session.cycle;
      const stop = this.halting(this.runSlice(speed));
      if (stop || this.session.cycle === cycle || this.now() > deadline) return stop;
    }
  }

  private runSlice(speed: Speed): Stop | undefined {
    const { session } = this;
    const isAwake = () => session.machine.clock.mode === "running";
    if ("instructionsPerSecond" in speed && isAwake()) {
      const ms = 1000 / speed.instructionsPerSecond;
      if (this.owedMs < ms) return undefined;
      this.owedMs -= ms;
      return session.run(1);
    }
    // Sleep has no instructions to count, and a sleep without end cannot be hurried through.
    const isTimed = "factor" in speed && !(speed.factor === Infinity && session.isDormant);
    const cyclesPerMs = CYCLES_PER_MS * (isTimed ? speed.factor : 1);
    const start = session.cycle;
    const slice = Math.max(SLICE_CYCLES, session.machine.strideEnd(SLICE_CYCLES) - start);
    const cycles = Math.min(Math.floor(this.owedMs * cyclesPerMs), slice);
    if (!(cycles > 0)) return undefined;
    const until = this.stopsAwake || this.isCrawling ? isAwake : undefined;
    const stop = session.run(cycles, { until, stopsAsleep: cyclesPerMs === Infinity });
    this.owedMs -= (session.cycle - start) / cyclesPerMs;
    return stop.reason === "condition" && this.stopsAwake ? { reason: "step" } : stop;
  }

  private halting(stop: Stop | undefined): Stop | undefined {
    if (!stop || ["time", "asleep", "condition"].includes(stop.reason)) return undefined;
    this.pause();
    return stop;
  }
}
