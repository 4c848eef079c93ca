// The system registers that several parts of the library use.
import { chip, header } from "./intrinsics";

export const INT0 = header("INT0");
export const INT1 = header("INT1");
export const INTF0 = header("INTF0");
export const INTF1 = header("INTF1");
export const ONOFF = header("ONOFF");

/** `mask` is constant and has one bit set. */
function bitNumber(mask: number): number {
  return mask === 8 ? 3 : mask >> 1;
}

/** One instruction, for INT0 to INTF1 only. */
export function setFlag(register: number, mask: number): void {
  chip.setBit(register, bitNumber(mask));
}

/** One instruction, for INT0 to INTF1 only. */
export function clearFlag(register: number, mask: number): void {
  chip.clearBit(register, bitNumber(mask));
}

export function isSet(register: number, mask: number): boolean {
  return (chip.read(register) & mask) !== 0;
}

export function switchOn(register: number, mask: number): void {
  chip.write(register, chip.read(register) | mask);
}

export function switchOff(register: number, mask: number): void {
  chip.write(register, chip.read(register) & ~mask);
}
