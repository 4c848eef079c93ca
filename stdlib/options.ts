import { constant, fail } from "./intrinsics";

export const LONGEST_MS = 0x7fff_ffff;

/** A constant whole number within limits, or an error at the user's call. */
export function constantIn(value: number, least: number, most: number, what: string): number {
  const known = constant(value, what);
  if (known >= least && known <= most) return known;
  const help = least === most ? `It must be ${least}.` : `Choose from ${least} to ${most}.`;
  fail("bad-option", `${what} cannot be ${known}.`, help);
  return least;
}
