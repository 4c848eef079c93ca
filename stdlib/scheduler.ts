// The main loop. In each round every waiting coroutine looks whether it may go on, and every part
// delivers its events. Whoever still expects something says so anew in each round, so a task that
// is stopped leaves nothing behind that could keep the chip awake.
import { clockUsers, waitForTick } from "./clock";
import { chip, forEachCoroutine, hooks, linkNumber, mustFinish, suspend } from "./intrinsics";
import { type ChipPort, forEachPort } from "./port";

/** Run after the coroutines in each round: at least once a millisecond while the chip is awake. */
export const eachRound = hooks();
/** Run just before halt or slow mode. A hook may take its time: no button press is lost. */
export const beforeSleep = hooks();
/** Run in place of HALT after a round that called `staySlow`. */
export const slowSleep = hooks();

/** Not 0 if rounds can begin before the top level has come to its end. */
export const topLevelWaits = linkNumber("or");

let hasProgressed = false;
let mustRun = false;
let mustKeepTime = false;

/**
 * Asks for another round at once. Call it whenever the program's own code is about to run, since
 * that may change what others wait for.
 */
export function progress(): void {
  hasProgressed = true;
}

/** Something is pending: run another round within a millisecond. Holds for this round only. */
export function stayAwake(): void {
  clockUsers.include(1);
  mustRun = true;
}

/** As `stayAwake`, for an interrupt that is sure to come and to call `endWait`. */
export function stayAwakeForInterrupt(): void {
  mustRun = true;
}

/** Sleep no deeper than slow mode. Holds for this round only. */
export function staySlow(): void {
  mustKeepTime = true;
}

/**
 * Lets the others take a turn, then waits for `condition`, which is tested in every round. It does
 * not keep the chip awake, unless the condition calls `stayAwake`.
 */
export async function waitUntil(condition: () => boolean): Promise<void> {
  do await suspend();
  while (!condition());
  progress();
}

/** `promise.then(next)`. */
export async function afterwards<T>(promise: Promise<T>, next: (value: T) => unknown) {
  mustFinish();
  return next(await promise);
}

/** `promise.finally(last)`. */
export async function inTheEnd<T>(promise: Promise<T>, last: () => unknown): Promise<T> {
  mustFinish();
  const value = await promise;
  await last();
  return value;
}

function watchIfNeeded(port: ChipPort): void {
  if (port.needsWatching()) stayAwake();
}

function sleep(): void {
  beforeSleep.run();
  if (mustKeepTime) slowSleep.run();
  else chip.run("HALT");
}

export function schedule(): void {
  for (;;) {
    // The references are set before the last look at the pins, so any later change ends the sleep.
    const maySleep = !mustRun;
    if (maySleep) forEachPort((each) => each.setWakeReference());

    hasProgressed = false;
    mustRun = false;
    mustKeepTime = false;
    forEachCoroutine((waiting) => waiting.resume());
    eachRound.run();
    forEachPort(watchIfNeeded);

    if (hasProgressed) continue;
    if (mustRun) waitForTick();
    else if (maySleep) sleep();
  }
}
