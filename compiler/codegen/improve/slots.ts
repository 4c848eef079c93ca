// Numbers the places that one function's analyses follow: the CPU's registers, then nibbles of RAM.

import { A, CPU_REGISTERS, nibblesInProbe, ROD1, RPT0 } from "../../machine/effects.ts";
import type {
  MachineFunction,
  MachineOperand,
  MachineProbe,
  RamObject,
} from "../../machine/machine.ts";
import { type Cell, MEMORY_REGISTER_CELLS } from "../lower/operands.ts";
import type { Scopes } from "./scopes.ts";

/** For an operand that is not a cell, or a cell that is not followed. */
export const NO_SLOT = -1;

export interface CallEffects {
  readonly reads: readonly number[];
  /** The globals that it may change. It also destroys the CPU's registers and foreign slots. */
  readonly writes: readonly number[];
}

export class Slots {
  readonly cells: Cell[] = [];
  readonly readByReturn: number[] = [];
  private readonly numbers = new Map<RamObject, number>();
  private readonly globals: number[] = [];
  private readonly calls = new Map<MachineFunction, CallEffects>();

  constructor(
    readonly fn: MachineFunction,
    private readonly scopes: Scopes,
  ) {
    MEMORY_REGISTER_CELLS.forEach((cell, address) => (this.cells[RPT0 + address] = cell));
    const addProbed = (probe: MachineProbe | undefined): void => {
      for (const nibble of nibblesInProbe(probe)) this.add({ kind: "ram", nibble });
    };
    for (const { instructions, exit } of fn.blocks) {
      for (const { operand, probe } of instructions) {
        if (operand?.kind === "ram") this.add(operand);
        if (probe) addProbed(probe);
      }
      if (exit.kind === "fault") addProbed(exit.probe);
    }
    this.readByReturn.push(...this.globals, ...this.passedIn(scopes.signatureOf(fn).results));
  }

  private add(cell: Extract<Cell, { kind: "ram" }>): void {
    const { object } = cell.nibble;
    if (this.numbers.has(object)) return;
    const isUntracked = this.scopes.isUntracked(object, this.fn);
    const slot = isUntracked ? NO_SLOT : this.cells.push(cell) - 1;
    this.numbers.set(object, slot);
    if (!isUntracked && this.scopes.globals.has(object)) this.globals.push(slot);
  }

  private passedIn(cells: readonly Cell[]): number[] {
    const slots = cells.map((cell, at) => (at === 0 ? A : this.of(cell)));
    return slots.filter((slot) => slot !== NO_SLOT);
  }

  get count(): number {
    return this.cells.length;
  }

  of(operand: MachineOperand | undefined): number {
    if (operand === undefined) return NO_SLOT;
    if (operand.kind === "ram") return this.ofObject(operand.nibble.object);
    return operand.kind === "memoryRegister" ? RPT0 + operand.address : NO_SLOT;
  }

  ofObject(object: RamObject): number {
    return this.numbers.get(object) ?? NO_SLOT;
  }

  inProbe(probe: MachineProbe | undefined): number[] {
    const slots = nibblesInProbe(probe).map(({ object }) => this.ofObject(object));
    return slots.filter((slot) => slot !== NO_SLOT);
  }

  objectAt(slot: number): RamObject | undefined {
    const cell = slot >= CPU_REGISTERS ? this.cells[slot] : undefined;
    return cell?.kind === "ram" ? cell.nibble.object : undefined;
  }

  /** The debugger may look at it at any time. */
  isWatched(slot: number): boolean {
    return this.objectAt(slot)?.watched === true;
  }

  isGlobal(slot: number): boolean {
    const object = this.objectAt(slot);
    return object !== undefined && this.scopes.globals.has(object);
  }

  /** No other function knows of it, so it may move or vanish. */
  isPrivate(slot: number): boolean {
    const object = this.objectAt(slot);
    return object !== undefined && !this.isGlobal(slot) && !this.scopes.passing.has(object);
  }

  /** It reads back any four bits that are stored in it. */
  holdsNibble(slot: number): boolean {
    return slot >= CPU_REGISTERS || slot === ROD1 || (slot >= RPT0 && slot < RPT0 + 4);
  }

  /** For a private nibble that turns out to keep its value from one call to the next. */
  makeGlobal(slot: number): void {
    this.scopes.globals.add(this.objectAt(slot)!);
    this.readByReturn.push(slot);
  }

  call(callee: MachineFunction): CallEffects {
    let effects = this.calls.get(callee);
    if (!effects) {
      const reach = this.scopes.reachOf(callee);
      const among = (objects: Set<RamObject>): number[] =>
        this.globals.filter((slot) => objects.has(this.objectAt(slot)!));
      effects = {
        reads: [
          ...among(reach.reads),
          ...this.passedIn(this.scopes.signatureOf(callee).parameters),
        ],
        writes: among(reach.writes),
      };
      this.calls.set(callee, effects);
    }
    return effects;
  }

  /** Another function's parameter or result, which any call may overwrite. */
  isForeign(slot: number): boolean {
    const object = this.objectAt(slot);
    return object !== undefined && (this.scopes.passing.get(object) ?? this.fn) !== this.fn;
  }
}
