import { constant, fail, isConstant } from "./intrinsics";

export const LONGEST_MS = 0x7fff_ffff;

/** Milliseconds. Less than one is an error in a constant, and otherwise counts as one. */
export function periodOf(ms: number, what: string): number {
  return isConstant(ms) ? constantIn(ms, 1, LONGEST_MS, what) : Math.max(ms, 1);
}

/** A constant whole number within limits, or an error at the user's call. */
export function constantIn(value: number, least: number, most: number, what: string): number {
  const known = constant(value, what);
  if (known >= least && known <= most) return known;
  const help = least === most ? `It must be ${least}.` : `Choose from ${least} to ${most}.`;
  fail("bad-option", `${what} cannot be ${known}.`, help);
  return least;
}
