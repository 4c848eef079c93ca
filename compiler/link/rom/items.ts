// Code as one list, in the order of its addresses.

import { INSTRUCTIONS } from "../../../chip/instructions.ts";
import type { Origin } from "../../ir/ir.ts";
import { wordsOf } from "../../machine/effects.ts";
import type { MachineFunction, MachineInstruction } from "../../machine/machine.ts";

export interface Label {
  readonly kind: "label";
  /** Readable, but not unique. */
  readonly name: string;
  /** Something jumps to it or takes its address. */
  isUsed: boolean;
  bank: number;
}

/** An instruction with the skip, if any, that governs it. Nothing may come between the two. */
export interface Step {
  readonly kind: "step";
  readonly instruction: MachineInstruction;
  /** Of a JMP or CALL; for LDPC, the table whose jumps need their bank selected. */
  readonly target?: Label;
  /** Of a CALL. */
  readonly callee?: MachineFunction;
}

/** A JMP for each target, all the same length, at an aligned address. */
export interface JumpTable {
  readonly kind: "table";
  readonly label: Label;
  readonly alignment: number;
  readonly targets: Label[];
  readonly origin: Origin;
}

export type Item = Label | Step | JumpTable | { readonly kind: "bank"; readonly bank: number };

export interface FlatFunction {
  readonly fn: MachineFunction;
  readonly label: Label;
  items: Item[];
}

export function newLabel(name: string): Label {
  return { kind: "label", name, isUsed: false, bank: 0 };
}

export function jumpTo(target: Label, origin: Origin, more?: Partial<MachineInstruction>): Step {
  target.isUsed = true;
  return { kind: "step", instruction: { mnemonic: "JMP", origin, ...more }, target };
}

/** Without the padding before a table. */
export function sizeOf(item: Item): number {
  if (item.kind === "table") return item.targets.length * INSTRUCTIONS.JMP.words;
  return item.kind === "step" ? wordsOf(item.instruction) : 0;
}

/** Whether what follows can be reached without a jump. */
export function fallsThrough(item: Item): boolean {
  if (item.kind !== "step") return item.kind === "label";
  const { mnemonic, unless } = item.instruction;
  const { flow } = INSTRUCTIONS[mnemonic];
  return unless !== undefined || (flow !== "jump" && flow !== "return");
}

export function alignUp(address: number, alignment: number): number {
  return Math.ceil(address / alignment) * alignment;
}
