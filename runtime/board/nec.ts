// The NEC infrared protocol. Every length is a multiple of 562.5 microseconds.
import { hex } from "../../chip/hex.ts";
import { CYCLES_PER_MS } from "../../chip/parts.ts";

export const NEC_UNIT = 0.5625 * CYCLES_PER_MS;
export const NEC_PERIOD = 108 * CYCLES_PER_MS;
export const NEC = { leader: 16, frameGap: 8, repeatGap: 4, mark: 1, zeroGap: 1, oneGap: 3 };
export const NEC_BITS = 32;

/** An address above 255 is of the extended kind, and takes the place of its own inverse. */
export function necBytes(address: number, command: number): number[] {
  const high = address > 0xff ? address >> 8 : address ^ 0xff;
  return [address & 0xff, high, command, command ^ 0xff];
}

/** Lengths in units, of mark and gap in turn. With no bytes, a repeat code. */
export function necUnits(bytes: readonly number[]): number[] {
  const bits = bytes.flatMap((byte) => Array.from({ length: 8 }, (_, bit) => (byte >> bit) & 1));
  const gap = bytes.length > 0 ? NEC.frameGap : NEC.repeatGap;
  const data = bits.flatMap((bit) => [NEC.mark, bit ? NEC.oneGap : NEC.zeroGap]);
  return [NEC.leader, gap, ...data, NEC.mark];
}

/** Such as "0x10:0x22", which a receiver also takes as its value. */
export function describeNec([low, high, command, check]: readonly number[]): string {
  const address = (low ^ high) === 0xff ? hex(low, 2) : hex(low | (high << 8), 4);
  return `${address}:${hex(command, 2)}${(command ^ check) === 0xff ? "" : " (wrong check byte)"}`;
}
