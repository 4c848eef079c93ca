import type { RamAddress } from "../../../chip/debug-info.ts";
import { PAGE_SPAN } from "../../../chip/parts.ts";
import type { MachineInstruction, Nibble, RamObject } from "../../machine/machine.ts";
import type { Lifetime } from "./lifetimes.ts";

export interface RamLayout {
  /** Of each object's first nibble. An object that nothing touches has none. */
  addresses: Map<RamObject, RamAddress>;
  lifetimes: Map<RamObject, Lifetime>;
  /** The instruction at each point of a lifetime; none at the end of a block. */
  points: (MachineInstruction | undefined)[];
  /** How many objects use each nibble that any does. */
  tenants: Map<RamAddress, number>;
  /** Temporaries that have become one with what they were copied to or from. */
  merged: Map<RamObject, RamObject>;
}

export const pageOf = (address: RamAddress): number => Math.floor(address / PAGE_SPAN);
export const operandOf = (address: RamAddress): number => address % PAGE_SPAN;

export function addressOf(layout: RamLayout, { object, offset }: Nibble): RamAddress | undefined {
  const start = layout.addresses.get(object);
  return start === undefined ? undefined : start + offset;
}

export function nibblesOf(layout: RamLayout, object: RamObject): RamAddress[] {
  const start = layout.addresses.get(object);
  return start === undefined ? [] : Array.from({ length: object.size }, (_, at) => start + at);
}

export function isOverlaid(layout: RamLayout, object: RamObject): boolean {
  return nibblesOf(layout, object).some((address) => layout.tenants.get(address)! > 1);
}
