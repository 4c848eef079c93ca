// Waiting for time to pass, or for a condition.
import { Countdown } from "./clock";
import { type Coroutine, currentCoroutine, memo, suspend } from "./intrinsics";
import { progress, stayAwake } from "./scheduler";

/** A coroutine waits for one thing at a time, so one countdown serves all its waits. */
export function countdownOf(waiter: Coroutine): Countdown {
  return memo(waiter, () => new Countdown());
}

/** For a waiting coroutine's turn: keeps the chip running, or lets the coroutine go on. */
function hasRunOut(countdown: Countdown): boolean {
  if (countdown.isRunning()) {
    stayAwake();
    return false;
  }
  progress();
  return true;
}

export async function delay(ms: number): Promise<void> {
  const countdown = countdownOf(currentCoroutine());
  countdown.start(ms);
  do await suspend();
  while (!hasRunOut(countdown));
}

export async function until(condition: () => boolean, timeoutMs?: number): Promise<boolean> {
  const countdown = countdownOf(currentCoroutine());
  if (timeoutMs !== undefined) countdown.start(timeoutMs);
  for (;;) {
    await suspend();
    if (condition()) break;
    if (timeoutMs !== undefined && hasRunOut(countdown)) return false;
  }
  progress();
  return true;
}
