// Where everything went, by the names that the source gave it.

import { type Part, PARTS, PINS_PER_PORT, parsePin } from "../../chip/parts.ts";
import { portDataRegister, SFR } from "../../chip/registers.ts";
import type { BoardPart } from "../../chip/debug-info.ts";
import type { Assembly } from "../assembler/assemble.ts";
import { wordCount } from "../assembler/statement.ts";
import type { Declaration, RamArray, Variable } from "../ir/ir.ts";
import type { MachineProgram, RamObject } from "../machine/machine.ts";
import { type Code, forEachInstruction } from "./code.ts";
import type { RamEntry, RomEntry } from "./linked.ts";
import { isOverlaid, nibblesOf, type RamLayout } from "./ram/layout.ts";
import { isSound, type PlacedData } from "./rom/data.ts";
import type { Layout, WrittenInstruction } from "./write-assembly.ts";

/** The objects of each declared variable, or of each other thing that the source does not name. */
export function objectsByOwner(
  { places }: MachineProgram,
  objects: Iterable<RamObject>,
): { name: string; declaration?: Declaration; objects: Set<RamObject> }[] {
  const owners = new Map<Declaration | Variable | RamArray | RamObject, Set<RamObject>>();
  const wanted = new Set(objects);
  const add = (source: Variable | RamArray | undefined, object: RamObject): void => {
    const owner = source?.declaration ?? source ?? object;
    owners.set(owner, (owners.get(owner) ?? new Set()).add(object));
  };
  // Several booleans may be packed into one object, which `source` cannot tell.
  const unclaimed = new Set(wanted);
  for (const [source, list] of places)
    for (const place of source.declaration ? list : [])
      for (const { object } of "nibbles" in place ? place.nibbles : []) {
        if (wanted.has(object)) add(source, object);
        unclaimed.delete(object);
      }
  for (const object of unclaimed) add(object.source, object);
  return [...owners].map(([owner, owned]) => ({
    name: owner.name,
    declaration: "typeText" in owner ? owner : undefined,
    objects: owned,
  }));
}

/** In order of address. */
export function mapRam(program: MachineProgram, ram: RamLayout): RamEntry[] {
  return objectsByOwner(program, ram.addresses.keys())
    .map(({ name, declaration, objects }) => ({
      name,
      owner: declaration?.owner,
      type: declaration?.typeText,
      span: declaration?.span,
      addresses: [...new Set([...objects].flatMap((object) => nibblesOf(ram, object)))],
      isOverlaid: [...objects].some((object) => isOverlaid(ram, object)),
    }))
    .sort((a, b) => a.addresses[0] - b.addresses[0]);
}

export function dataEntry({ data, address }: PlacedData, inFlash: boolean): RomEntry {
  const { name, words, span } = data;
  const kind = isSound(data) ? "sound" : "table";
  return { kind, name, address, words: words.length, inFlash, span };
}

/** The ROM in order of address, then the flash. A function has an entry for each stretch. */
export function mapRom(
  { data, flash }: Layout,
  instructions: WrittenInstruction[],
  { statements, addresses }: Assembly,
): RomEntry[] {
  const entries: RomEntry[] = [];
  instructions.forEach(({ statement, fn }, at) => {
    const address = addresses[statement];
    const words = wordCount(statements[statement]);
    const last = entries[entries.length - 1];
    if (at > 0 && instructions[at - 1].fn === fn && last.address + last.words === address)
      last.words += words;
    else
      entries.push({ kind: "code", name: fn.name, address, words, inFlash: false, span: fn.span });
  });
  return entries
    .concat(data.rom.map((placed) => dataEntry(placed, false)))
    .sort((a, b) => a.address - b.address)
    .concat(flash.blocks.map((placed) => dataEntry(placed, true)));
}

export interface Needs {
  codeEnd: number;
  romEnd: number;
  pins: number;
  flash: boolean;
}

/** How many pins a part must have, and whether the flash port, for what the program touches. */
export function portsNeeded(code: Code, parts: BoardPart[]): Pick<Needs, "pins" | "flash"> {
  const boardPins = parts.flatMap((part) => part.pins.map((name) => (parsePin(name) ?? 0) + 1));
  const needs = { pins: Math.max(0, ...boardPins), flash: false };
  forEachInstruction(code.functions, ({ operand }) => {
    if (operand?.kind !== "register") return;
    const port = (operand.address - portDataRegister(0)) >> 1;
    needs.pins = Math.max(needs.pins, (port + 1) * PINS_PER_PORT);
    needs.flash ||= operand.address === SFR.SPIC;
  });
  return needs;
}

export function smallestPartFor({ codeEnd, romEnd, pins, flash }: Needs): Part | undefined {
  return PARTS.filter(
    (part) =>
      part.codeWords >= codeEnd &&
      part.romWords >= romEnd &&
      part.pinCount >= pins &&
      (part.hasFlash || !flash),
  ).sort((a, b) => a.romWords - b.romWords || a.pinCount - b.pinCount)[0];
}
