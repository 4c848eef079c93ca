// Shares the code out among banks, and selects a bank wherever a jump needs another.

import { INSTRUCTIONS } from "../../../chip/instructions.ts";
import { BANK_WORDS } from "../../../chip/parts.ts";
import type { Origin } from "../../ir/ir.ts";
import type { MachineFunction } from "../../machine/machine.ts";
import { instructionMaker } from "../code.ts";
import {
  alignUp,
  fallsThrough,
  type FlatFunction,
  type Item,
  type JumpTable,
  jumpTo,
  type Label,
  newLabel,
  type Step,
  sizeOf,
} from "./items.ts";

/** A BANK and a JMP. */
const FAR_JUMP_WORDS = INSTRUCTIONS.BANK.words + INSTRUCTIONS.JMP.words;
/** A function of up to this size goes whole into the next bank rather than being split. */
const MOST_UNSPLIT_WORDS = BANK_WORDS / 16;
/** A selected bank that may be one of several. */
const UNKNOWN = -1;

export interface Stretch {
  start: number;
  end: number;
}

export interface CodeLayout {
  /** The first address after the code. */
  end: number;
  /** What is left free before aligned tables and at the ends of banks. */
  gaps: Stretch[];
}

/** Changes nothing if all of the code fits in the first bank. */
export function placeCode(functions: FlatFunction[], start: number): CodeLayout {
  const inOneBank = measure(functions, start);
  if (inOneBank.end <= BANK_WORDS) return inOneBank;
  assignBanks(functions, start);
  const leaves = new Map<MachineFunction, number>();
  for (const flat of functions.toReversed()) leaves.set(flat.fn, selectBanks(flat, leaves));
  return measure(functions, start);
}

function measure(functions: FlatFunction[], start: number): CodeLayout {
  const gaps: Stretch[] = [];
  let address = start;
  const skipTo = (end: number): void => {
    if (end > address) gaps.push({ start: address, end });
    address = end;
  };
  for (const { items } of functions)
    for (const item of items) {
      if (item.kind === "bank") skipTo(item.bank * BANK_WORDS);
      if (item.kind === "table") skipTo(alignUp(address, item.alignment));
      address += sizeOf(item);
    }
  return { end: address, gaps };
}

/** As if every jump needed a BANK, since that is not known before each label has its bank. */
function mostSizeOf(item: Item): number {
  if (item.kind === "table")
    return item.alignment - 1 + sizeOf(item) + new Set(item.targets).size * FAR_JUMP_WORDS;
  return sizeOf(item) + (item.kind === "step" && item.target ? INSTRUCTIONS.BANK.words : 0);
}

function assignBanks(functions: FlatFunction[], start: number): void {
  let bank = Math.floor(start / BANK_WORDS);
  let room = BANK_WORDS - (start % BANK_WORDS) - FAR_JUMP_WORDS;
  for (const flat of functions) {
    const placed: Item[] = [];
    let origin: Origin = { span: flat.fn.span };
    const nextBank = (): void => {
      const last = placed.at(-1);
      const onward: Label = { ...newLabel(`${flat.fn.name}_continued`), bank: ++bank };
      const why = "code must not run on past the end of a bank";
      if (last && fallsThrough(last)) placed.push(jumpTo(onward, origin, { why }));
      placed.push({ kind: "bank", bank });
      if (onward.isUsed) placed.push(onward);
      room = BANK_WORDS - FAR_JUMP_WORDS;
    };
    const size = flat.items.reduce((sum, item) => sum + mostSizeOf(item), 0);
    if (size > room && size <= MOST_UNSPLIT_WORDS) nextBank();
    for (const item of flat.items) {
      const words = mostSizeOf(item);
      if (words > room) nextBank();
      room -= words;
      if (item.kind === "label") item.bank = bank;
      if (item.kind === "table") item.label.bank = bank;
      if (item.kind === "step") origin = item.instruction.origin;
      placed.push(item);
    }
    flat.items = placed;
  }
}

/**
 * Whatever jumps to a label has selected the label's bank, so one pass in order is enough.
 * Returns the bank that the function leaves selected: RET does not bring back the caller's.
 */
function selectBanks(flat: FlatFunction, leaves: Map<MachineFunction, number>): number {
  const merge = (a: number | undefined, b: number): number => ((a ?? b) === b ? b : UNKNOWN);
  const items: Item[] = [];
  /** Undefined where nothing falls through. */
  let selected: number | undefined;
  let onReturn: number | undefined;

  for (const item of flat.items) {
    if (item.kind === "table") {
      items.push(...withFarTargets(item));
      continue;
    }
    if (item.kind === "label") selected = merge(selected, item.bank);
    if (item.kind === "step") {
      const { instruction, target, callee } = item;
      const { mnemonic, origin, unless } = instruction;
      if (target && target.bank !== selected) items.push(selectBankOf(target, origin));
      selected = mnemonic === "BANK" ? UNKNOWN : (target?.bank ?? selected ?? UNKNOWN);
      if (mnemonic === "RET") onReturn = merge(onReturn, selected);
      if (callee && mnemonic === "JMP") onReturn = merge(onReturn, leaves.get(callee)!);
      else if (callee) selected = merge(unless && selected, leaves.get(callee)!);
      if (!fallsThrough(item)) selected = undefined;
    }
    items.push(item);
  }
  flat.items = items;
  return onReturn ?? UNKNOWN;
}

export function selectBankOf({ name, bank }: Label, origin: Origin): Step {
  const why = `${name} is in bank ${bank}, and a jump holds only 16 bits of its address`;
  const instruction = instructionMaker(origin)("BANK", { kind: "literal", value: bank }, why);
  return { kind: "step", instruction };
}

/** A table has no room for a BANK, so a target in another bank is reached in two hops. */
function withFarTargets(table: JumpTable): Item[] {
  const { label, origin } = table;
  const hops = new Map<Label, Label>();
  const code: Item[] = [];
  for (const target of table.targets) {
    if (target.bank === label.bank || hops.has(target)) continue;
    const hop: Label = { ...newLabel(`to_${target.name}`), isUsed: true, bank: label.bank };
    hops.set(target, hop);
    code.push(hop, selectBankOf(target, origin), jumpTo(target, origin));
  }
  return [
    { ...table, targets: table.targets.map((target) => hops.get(target) ?? target) },
    ...code,
  ];
}
