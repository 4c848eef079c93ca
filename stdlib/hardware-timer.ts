// The 8-bit timer, for the parts whose timing is finer than the base timer's.
import { chip, header, memo, warn } from "./intrinsics";
import { clearFlag, INTF1, ONOFF, switchOff, switchOn } from "./registers";

export const CYCLES_PER_SECOND = 2_000_000;
export const TIMER_OVERFLOW = header("INT1_TIMER");

const RUNS = header("ONOFF_TIMER");
const LONGEST_COUNT = 256;

export function claimTimer(owner: object, role: string): void {
  const first = memo("the 8-bit timer", () => ({ owner, role }));
  if (first.owner !== owner && first.role !== role) {
    const message = `The chip's one timer is used for ${role}, and already for ${first.role}.`;
    warn("timer-conflict", message, "Make sure that the two are never at work together.");
  }
}

/** The least power of two by which `cycles` must be divided to fit the count. */
function prescaling(cycles: number): number {
  const over = (shift: number): number => (cycles > LONGEST_COUNT << shift ? 1 : 0);
  return over(0) + over(1) + over(2) + over(3) + over(4) + over(5) + over(6);
}

/** It overflows every `cycles` (constant), as nearly as it can. */
export function startTimer(cycles: number): void {
  const shift = prescaling(cycles);
  const reload = LONGEST_COUNT - ((cycles + ((1 << shift) >> 1)) >> shift);
  stopTimer();
  chip.write(header("TMCS"), shift);
  chip.write(header("RTM0"), reload & 15);
  chip.write(header("RTM1"), reload >> 4);
  switchOn(ONOFF, RUNS);
}

export function stopTimer(): void {
  switchOff(ONOFF, RUNS);
  clearFlag(INTF1, TIMER_OVERFLOW);
}
