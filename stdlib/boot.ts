// What the compiler calls: reset, the interrupt routine and waiting.
import { clockUsers, TICK, tick } from "./clock";
import { chip, type Coroutine, hooks } from "./intrinsics";
import { forEachPort } from "./port";
import { clearFlag, INT0, INTF0, isSet, setFlag } from "./registers";
import { schedule, topLevelWaits } from "./scheduler";

export { afterwards, inTheEnd, waitUntil } from "./scheduler";

/** Run once the pins are set up, before the program's first line. */
export const atReset = hooks();
/** Each tests and clears the flag of one source, other than the clock's. */
export const interruptSources = hooks();
/** The program's own routines for the source that the clock uses. */
export const tickHandlers = hooks();

export function boot(main: Coroutine): void {
  topLevelWaits.include(main.canWait ? 1 : 0);
  forEachPort((each) => each.setUp());
  atReset.run();
  if (clockUsers.value !== 0) {
    setFlag(INT0, TICK);
    chip.run("SEI");
  }
  main.run();
  schedule();
}

export function interrupt(): void {
  interruptSources.run();
  if (clockUsers.value === 0 && tickHandlers.count === 0) return;
  if (interruptSources.count > 0 && !isSet(INTF0, TICK)) return;
  clearFlag(INTF0, TICK);
  tickHandlers.run();
  if (clockUsers.value !== 0) tick();
}
