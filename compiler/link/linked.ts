// What the linker is asked for, and what it gives back.

import type { BoardPart, DebugInfo, RamAddress } from "../../chip/debug-info.ts";
import type { MaskOptions } from "../../chip/mask-options.ts";
import type { Part } from "../../chip/parts.ts";
import type { Rom } from "../../chip/rom.ts";
import type { SourceFile, Span } from "../../lang/source.ts";
import type { Statement } from "../assembler/statement.ts";
import type { DataBlock, Declaration, Origin } from "../ir/ir.ts";
import type { MachineFunction, MachineInstruction, RamObject } from "../machine/machine.ts";

export interface LinkSettings {
  /** The user's main file. */
  entry: SourceFile;
  release: boolean;
  part: Part;
  options: MaskOptions;
  parts: BoardPart[];
  /** The flash image's file name, for the ROM to record. */
  flashName?: string;
  /** Which rates or codecs would make these sounds `excess` words shorter, as a sentence. */
  adviseOnSounds?: (sounds: DataBlock[], excess: number) => string | undefined;
}

/** As in the JSON of a build. ROM is counted in words, without padding. */
export interface Usage {
  rom: { code: number; tables: number; sound: number; size: number };
  ram: { used: number; size: number };
  stack: { used: number; size: number };
}

export interface RamEntry {
  declaration: Declaration;
  objects: ReadonlySet<RamObject>;
  addresses: RamAddress[];
  /** Something else uses one of its nibbles at other times. */
  isOverlaid: boolean;
}

export interface RomEntry {
  kind: "code" | "table" | "sound";
  name: string;
  address: number;
  words: number;
  /** `address` and `words` count bytes of the SPI flash. */
  inFlash: boolean;
  span?: Span;
}

export interface StackUse {
  /** Slots in all: calls, the interrupt and data pointers. */
  used: number;
  dataPointers: number;
  /** The deepest chain of calls from reset, by name. */
  chain: string[];
  /** The same from the interrupt routine; empty without one. */
  interruptChain: string[];
  /** Functions that take no slot, because there was none for them. */
  slotless: { name: string; by: "inlining" | "JMP" | "LDPC" }[];
}

/** Where everything went. */
export interface MemoryMap {
  ram: RamEntry[];
  /** The nibbles that only the compiler's own temporaries and task states use. */
  scratch: RamAddress[];
  rom: RomEntry[];
  stack: StackUse;
  /** The part with the least ROM that has room, and the pins and flash port that are used. */
  smallestPart: Part;
}

/** An instruction of the ROM, and what it came from. */
export interface PlacedInstruction {
  /** Index into `statements` and `addresses`. */
  statement: number;
  origin: Origin;
  fn: MachineFunction;
  /** Absent for the skip that governs the next instruction. */
  source?: MachineInstruction;
}

export interface Linked {
  rom: Rom;
  /** Absent if nothing lies in flash. */
  flash?: Uint8Array;
  statements: Statement[];
  /** The address of each statement. */
  addresses: readonly number[];
  instructions: PlacedInstruction[];
  /** What each `words` statement holds. */
  dataBlocks: Map<Statement, DataBlock>;
  /** What the flash image holds, and the symbol of each block's address there. */
  flashBlocks: { block: DataBlock; symbol: string; address: number }[];
  debugInfo: DebugInfo;
  usage: Usage;
  map: MemoryMap;
}
