// Finds the tables and sounds that the code refers to, and places them around it.

import { PROGRAM_START } from "../../../chip/parts.ts";
import type { DataBlock } from "../../ir/ir.ts";
import type { MachineBlock, RomTable, RomTarget } from "../../machine/machine.ts";
import { type Code, forEachInstruction } from "../code.ts";
import type { CodeLayout, Stretch } from "./banks.ts";
import { alignUp } from "./items.ts";

export type Data = RomTable | DataBlock;

export interface PlacedData {
  data: Data;
  address: number;
}

export interface DataLayout {
  /** In order of address. */
  rom: PlacedData[];
  /** The first address after everything, code included. */
  end: number;
}

export const isBlock = (target: RomTarget): target is MachineBlock => "exit" in target;
export const isDataBlock = (target: RomTarget): target is DataBlock => "storage" in target;
export const isSound = (data: Data): boolean => isDataBlock(data) && data.kind === "sound";
export const isInFlash = (target: RomTarget): target is DataBlock =>
  isDataBlock(target) && target.storage === "flash";
const fixedAddress = (data: Data): number | undefined =>
  isDataBlock(data) ? undefined : data.fixedAt;

/** Everything whose address the code takes, directly or through a table, in order of first use. */
export function findAddressed(code: Code): Set<RomTarget> {
  const found = new Set<RomTarget>();
  forEachInstruction(code.functions, ({ operand, table }) => {
    if (operand?.kind === "romAddress") found.add(operand.target);
    if (table) found.add(table);
  });
  for (const target of found) {
    if (isBlock(target) || isDataBlock(target)) continue;
    for (const word of target.words) if (typeof word !== "number") found.add(word.target);
  }
  return found;
}

/** Code begins after the tables that have a fixed address. */
export function codeStart(data: Data[]): number {
  return data.reduce((start, table) => {
    const address = fixedAddress(table);
    return address === undefined ? start : Math.max(start, address + table.words.length);
  }, PROGRAM_START);
}

/**
 * Sounds go last, so that other lengths for them (as the vendor's encoder gives) move nothing else.
 * They go into gaps only if the ROM would otherwise be too small.
 */
export function placeData(data: Data[], code: CodeLayout, romWords: number): DataLayout {
  const roomy = arrange(data, code, false);
  return roomy.end <= romWords ? roomy : arrange(data, code, true);
}

function arrange(data: Data[], code: CodeLayout, soundsFillGaps: boolean): DataLayout {
  const byAddress = (a: PlacedData, b: PlacedData): number => a.address - b.address;
  const placed = data.flatMap((item) => {
    const address = fixedAddress(item);
    return address === undefined ? [] : [{ data: item, address }];
  });
  const gaps: Stretch[] = [];
  let end = PROGRAM_START;
  for (const { data: table, address } of placed.sort(byAddress)) {
    if (address > end) gaps.push({ start: end, end: address });
    end = address + table.words.length;
  }
  for (const gap of code.gaps) gaps.push({ ...gap });
  end = code.end;

  const movable = data.filter((item) => fixedAddress(item) === undefined);
  const tables = movable
    .filter((item) => !isSound(item))
    .sort((a, b) => b.alignment - a.alignment || b.words.length - a.words.length);
  for (const item of [...tables, ...movable.filter(isSound)]) {
    let address = soundsFillGaps || !isSound(item) ? takeFromGap(gaps, item) : undefined;
    if (address === undefined) {
      address = alignUp(end, item.alignment);
      if (address > end) gaps.push({ start: end, end: address });
      end = address + item.words.length;
    }
    placed.push({ data: item, address });
  }
  return { rom: placed.sort(byAddress), end };
}

function takeFromGap(gaps: Stretch[], { words, alignment }: Data): number | undefined {
  const at = gaps.findIndex(({ start, end }) => alignUp(start, alignment) + words.length <= end);
  if (at < 0) return undefined;
  const { start, end } = gaps[at];
  const address = alignUp(start, alignment);
  const rest = [
    { start, end: address },
    { start: address + words.length, end },
  ];
  gaps.splice(at, 1, ...rest.filter((gap) => gap.start < gap.end));
  return address;
}
