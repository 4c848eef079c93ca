// Real milliseconds, from the base timer's interrupt. The 8-bit timer stays free for the program.
//
// The tick is the 0.512 ms one: it never spans two milliseconds, so each of them is seen alone and
// no chain of waits drifts.
import { header, hooks, linkNumber } from "./intrinsics";

export const TICK = header("INT0_512US");

/** A tick lasts 64/125 ms. */
const PARTS_PER_TICK = 64;
const PARTS_PER_MS = 125;

/** Not 0 if the program keeps time. */
export const clockUsers = linkNumber("or");
const millisecondHooks = hooks();

let partsOwed: i8 = 0;
let hasTicked = false;

/** Links the clock, and `hook` into the interrupt routine. Keep it short: count, and set flags. */
export function everyMillisecond(hook: () => void): void {
  clockUsers.include(1);
  millisecondHooks.add(hook);
}

/** The interrupt routine's work for one tick. */
export function tick(): void {
  partsOwed -= PARTS_PER_TICK;
  if (partsOwed >= 0) return;
  partsOwed += PARTS_PER_MS;
  millisecondHooks.run();
  endWait();
}

/** From the interrupt routine: lets `waitForTick` return. */
export function endWait(): void {
  hasTicked = true;
}

export function waitForTick(): void {
  while (!hasTicked) {}
  hasTicked = false;
}

/** Milliseconds that run out in the background, however long the program computes. */
export class Countdown {
  left = 0;

  private readonly count = (): void => {
    if (this.left > 0) this.left--;
  };

  start(ms: number): void {
    everyMillisecond(this.count);
    this.left = Math.max(ms, 0);
  }

  stop(): void {
    this.left = 0;
  }

  isRunning(): boolean {
    return this.left !== 0;
  }
}
