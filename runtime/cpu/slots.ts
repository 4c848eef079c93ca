import { STACK_SLOTS } from "../../chip/parts.ts";
import { ChipFault } from "../fault.ts";
import type { StateStore } from "../state-store.ts";
import { ORIGIN, type Origin } from "./cell.ts";
import { type Memory, SLOT_ADDRESSES, SLOT_USES } from "./memory.ts";

/** What a slot holds. Any other value is the Origin of the unknown bits that LDPR put there. */
export const SLOT_USE = {
  pointer: -1,
  returnAddress: -2,
  returnOverPointer: -3,
  nothing: ORIGIN.slot,
} as const;

/** The eight slots that the return stack, from the top, shares with the data pointers. */
export class Slots {
  private readonly state;

  constructor(
    private readonly memory: Memory,
    store: StateStore,
  ) {
    this.state = store.keep({ depth: 0 });
  }

  get depth(): number {
    return this.state.depth;
  }

  reset(): void {
    this.state.depth = 0;
    for (let slot = 0; slot < STACK_SLOTS; slot++) this.load(slot, 0, SLOT_USE.nothing);
  }

  addressIn(slot: number): number {
    return this.memory.cells[SLOT_ADDRESSES + slot];
  }

  useOf(slot: number): number {
    return this.memory.cells[SLOT_USES + slot];
  }

  load(slot: number, address: number, use: number): void {
    this.memory.set(SLOT_ADDRESSES + slot, address);
    this.memory.set(SLOT_USES + slot, use);
  }

  push(address: number, pusher: string): void {
    if (this.state.depth === STACK_SLOTS) {
      const message = `Stack overflow: ${pusher} needs a ninth level, and the stack has ${STACK_SLOTS}.`;
      throw new ChipFault("stack-overflow", message);
    }
    const slot = STACK_SLOTS - ++this.state.depth;
    const use = this.useOf(slot);
    const heldPointer = use === SLOT_USE.pointer || use === SLOT_USE.returnOverPointer;
    this.load(slot, address, heldPointer ? SLOT_USE.returnOverPointer : SLOT_USE.returnAddress);
  }

  /** Where `pop` would return to, or -1 if it would fault. */
  peek(): number {
    const slot = STACK_SLOTS - this.state.depth;
    if (slot === STACK_SLOTS) return -1;
    const use = this.useOf(slot);
    const isIntact = use === SLOT_USE.returnAddress || use === SLOT_USE.returnOverPointer;
    return isIntact ? this.addressIn(slot) : -1;
  }

  pop(): number {
    const address = this.peek();
    if (address < 0) throw this.returnFault();
    this.state.depth--;
    return address;
  }

  /** Innermost first. */
  returnAddresses(): number[] {
    const { depth } = this.state;
    return Array.from({ length: depth }, (_, level) => this.addressIn(STACK_SLOTS - depth + level));
  }

  /** Why the slot cannot be read as a data pointer; 0 if it can. */
  doubtIn(slot: number): Origin {
    const use = this.useOf(slot);
    if (use === SLOT_USE.pointer) return 0;
    if (use === SLOT_USE.returnOverPointer) return ORIGIN.call;
    return use === SLOT_USE.returnAddress ? ORIGIN.slot : use;
  }

  private returnFault(): ChipFault {
    const { depth } = this.state;
    if (depth === 0)
      return new ChipFault("stack-underflow", "Stack underflow: a return with no call before it.");
    const slot = STACK_SLOTS - depth;
    return new ChipFault(
      "pointer-overwritten",
      `The return address in stack slot ${slot} was overwritten by loading data pointer DPR${slot}.`,
    );
  }
}
