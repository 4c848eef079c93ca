// Where everything went, by the names that the source gave it.

import { type Part, PARTS, PINS_PER_PORT, parsePin } from "../../chip/parts.ts";
import { portDataRegister, portDirectionRegister, SFR } from "../../chip/registers.ts";
import type { BoardPart } from "../../chip/debug-info.ts";
import type { Assembly } from "../assembler/assemble.ts";
import { wordCount } from "../assembler/statement.ts";
import type { Declaration } from "../ir/ir.ts";
import type { MachineProgram, RamObject } from "../machine/machine.ts";
import { type Code, forEachInstruction, userOrigin } from "./code.ts";
import type { MemoryMap, PlacedInstruction, RamEntry, RomEntry } from "./linked.ts";
import { isOverlaid, nibblesOf, type RamLayout } from "./ram/layout.ts";
import { isSound, type PlacedData } from "./rom/data.ts";
import type { Layout } from "./write-assembly.ts";

/** The objects of each declared variable. Several booleans may be packed into one object. */
export function declaredObjects(
  { places }: MachineProgram,
  { lifetimes }: RamLayout,
): Map<Declaration, Set<RamObject>> {
  const declared = new Map<Declaration, Set<RamObject>>();
  const add = (declaration: Declaration | undefined, object: RamObject): void => {
    if (declaration && lifetimes.has(object))
      declared.set(declaration, (declared.get(declaration) ?? new Set()).add(object));
  };
  for (const [{ declaration }, list] of places)
    for (const place of declaration ? list : [])
      for (const { object } of "nibbles" in place ? place.nibbles : []) add(declaration, object);
  for (const object of lifetimes.keys()) add(object.source?.declaration, object);
  return declared;
}

/** In order of address. */
export function mapRam(
  program: MachineProgram,
  ram: RamLayout,
): Pick<MemoryMap, "ram" | "scratch"> {
  const entries = [...declaredObjects(program, ram)].map(([declaration, objects]): RamEntry => ({
    declaration,
    objects,
    addresses: [...new Set([...objects].flatMap((object) => nibblesOf(ram, object)))],
    isOverlaid: [...objects].some((object) => isOverlaid(ram, object)),
  }));
  const named = new Set(entries.flatMap((entry) => entry.addresses));
  return {
    ram: entries.sort((a, b) => a.addresses[0] - b.addresses[0]),
    scratch: [...ram.tenants.keys()].filter((address) => !named.has(address)),
  };
}

function dataEntry({ data, address }: PlacedData, inFlash: boolean): RomEntry {
  const { name, words, span } = data;
  const kind = isSound(data) ? "sound" : "table";
  return { kind, name, address, words: words.length, inFlash, span };
}

/** The ROM in order of address, then the flash. A function has an entry for each stretch. */
export function mapRom(
  { data, flash }: Layout,
  instructions: PlacedInstruction[],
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
  forEachInstruction(code.functions, ({ operand, origin }) => {
    if (operand?.kind !== "register") return;
    needs.flash ||= operand.address === SFR.SPIC;
    const port = (operand.address - portDataRegister(0)) >> 1;
    // Before it sleeps the library reads every port that the part has, in use or not.
    const isInUse =
      operand.address === portDirectionRegister(port) || !userOrigin(origin).span.file.isLibrary;
    if (isInUse) needs.pins = Math.max(needs.pins, (port + 1) * PINS_PER_PORT);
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
