import { PAGE_SPAN, RAM_PAGES, STACK_SLOTS } from "../../chip/parts.ts";
import type { StateStore } from "../state-store.ts";

const RAM_CELLS = RAM_PAGES * PAGE_SPAN;
/** After the RAM come each slot's address, then what each slot holds. */
export const SLOT_ADDRESSES = RAM_CELLS;
export const SLOT_USES = SLOT_ADDRESSES + STACK_SLOTS;
const SIZE = SLOT_USES + STACK_SLOTS;

/**
 * RAM by RamAddress, with the memory registers in the first eight cells, and the pointer slots.
 * It can tell whether a stretch of code left all of it as it was.
 */
export class Memory {
  readonly cells = new Int32Array(SIZE);
  private isJournalling = false;
  /** Pairs of an index and what it held before a change. */
  private readonly journal: number[] = [];

  constructor(store: StateStore) {
    store.keep({ cells: this.cells });
  }

  set(index: number, value: number): void {
    if (this.isJournalling && this.cells[index] !== value)
      this.journal.push(index, this.cells[index]);
    this.cells[index] = value;
  }

  startJournal(): void {
    this.isJournalling = true;
  }

  /** True if every cell holds what it did at `startJournal`. */
  endJournal(): boolean {
    const { cells, journal } = this;
    this.isJournalling = false;
    if (journal.length === 0) return true;
    const seen = new Set<number>();
    let isSame = true;
    for (let at = 0; at < journal.length && isSame; at += 2) {
      const index = journal[at];
      if (!seen.has(index)) isSame = cells[index] === journal[at + 1];
      seen.add(index);
    }
    journal.length = 0;
    return isSame;
  }
}
