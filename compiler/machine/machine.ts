// NY6 instructions before anything has an address: no MPG, no BANK, RAM as named objects.

import type { ValueFormat } from "../../chip/debug-info.ts";
import type { Mnemonic } from "../../chip/instructions.ts";
import type { Span } from "../../lang/source.ts";
import type { DataBlock, IrProgram, Origin, RamArray, Variable } from "../ir/ir.ts";

/** Consecutive nibbles on one page. Each nibble of a scalar is an object of its own. */
export interface RamObject {
  /** Readable, but not unique: `score_1` for the second nibble of `score`. */
  name: string;
  size: number;
  /** The operand addresses (0x08-0x3F) at which it may start; any, if absent. */
  starts?: readonly number[];
  /** Objects that hold the same token must lie on one page. */
  samePage?: object;
  /** Page * 64 + operand. */
  fixedAt?: number;
  /** The interrupt routine and the main program both use it. */
  shared?: boolean;
  /** Read on purpose before it is written; never overlaid. */
  uninitialised?: boolean;
  /** Kept for the debugger while its function runs, even where nothing reads it again. */
  watched?: boolean;
  /** What to blame in the map and in errors. */
  source?: Variable | RamArray;
}

export interface Nibble {
  readonly object: RamObject;
  readonly offset: number;
}

/** Words that the code generator lays out: a table, or one plane of it. */
export interface RomTable {
  name: string;
  /** A number, or `bits` bits of an address from bit `shift` up. */
  words: (number | { target: RomTarget; offset: number; shift: number; bits: number })[];
  /** A power of two. */
  alignment: number;
  /** Must start at this address, so that its high address nibbles are known before linking. */
  fixedAt?: number;
  span?: Span;
}

export type RomTarget = RomTable | DataBlock | MachineBlock;

export type MachineOperand =
  | { kind: "literal"; value: number; /** A name from NY6.h to print instead. */ symbol?: string }
  | { kind: "ram"; nibble: Nibble }
  /** RPT0-RPT5, ROD1, ROD2. */
  | { kind: "memoryRegister"; address: number }
  | { kind: "register"; address: number; bit?: number }
  /** As a literal: nibble 0 or 1 of a RAM operand address. */
  | { kind: "ramAddress"; nibble: Nibble; part: 0 | 1 }
  /** As a literal: nibble 0-5 of a ROM address. */
  | { kind: "romAddress"; target: RomTarget; offset: number; part: number }
  | { kind: "function"; callee: MachineFunction };

export interface Skip {
  mnemonic: Mnemonic;
  operand?: number;
}

export interface MachineInstruction {
  mnemonic: Mnemonic;
  operand?: MachineOperand;
  /** A skip that goes directly before it: the instruction runs only if the skip is not taken. */
  unless?: Skip;
  /** For XMD0 and XMD1: the object reached, whose page must be selected. */
  through?: RamObject;
  /** What it is proved to leave in C, where a sum or a difference never wraps. */
  carry?: 0 | 1;
  /** For RDNI: the table that it reads, which may be named nowhere else if it is `fixedAt`. */
  table?: RomTable;
  /** All of these are about to be overwritten through XMD, so what they hold is dead here. */
  renews?: RamObject[];
  /** A `console.log` or a run warning, which the simulator reads before this NOP. */
  probe?: MachineProbe;
  origin: Origin;
  /** Why it is there, in plain words, where that is not evident; `ny6 explain` shows it. */
  why?: string;
}

export type MachinePlace =
  { nibbles: Nibble[]; shift?: number; bits: number; signed: boolean } | { constant: bigint };

export interface MachineProbe {
  faultCode?: string;
  warningCode?: string;
  unlessWithin?: { readonly min: bigint; readonly max: bigint };
  parts: (string | { place: MachinePlace; format: ValueFormat })[];
}

/** The linker leaves out a jump to the next block, and turns a branch round to let it. */
export type MachineExit =
  | { kind: "jump"; target: MachineBlock }
  | { kind: "branch"; skip: Skip; ifSkips: MachineBlock; otherwise: MachineBlock }
  /**
   * LDPC, with RPT already set to `table`'s address + 2 * index. `table` is an empty block outside
   * the function's list; the linker puts one JMP for each target there, on a multiple of `alignment`.
   */
  | { kind: "jumpTable"; table: MachineBlock; targets: MachineBlock[]; alignment: number }
  /** RET, or IRET in the interrupt routine. */
  | { kind: "return" }
  /** A jump to itself, on which the simulator reads the probe. */
  | { kind: "fault"; probe?: MachineProbe };

export interface MachineBlock {
  hint: string;
  instructions: MachineInstruction[];
  exit: MachineExit & { origin: Origin };
  /** On a loop's head, when it is proved: the most rounds from one entry to the loop. */
  maxRounds?: number;
  /** How often it is guessed to run for each call of its function. */
  weight: number;
}

/**
 * Arguments and results pass in RAM objects and, one nibble at most, in A. A call may change C, Z
 * and RPT even if the callee's own code does not, since the linker may return through LDPC.
 */
export interface MachineFunction {
  name: string;
  kind: "reset" | "interrupt" | "plain";
  /** The entry first, which no block leads to; then in the order in which to place them. */
  blocks: MachineBlock[];
  span: Span;
  /**
   * A run of instructions that several places share: one block, with no calls, never called under a
   * skip. It is the exception to the rule above, so the linker may inline it but not use LDPC.
   */
  isOutlined?: boolean;
}

export interface MachineProgram {
  reset: MachineFunction;
  /** Without the saving of RPT, ROD and CHNM, which the linker adds. */
  interrupt?: MachineFunction;
  functions: MachineFunction[];
  /** DPR0 up to this many are used, and so are not stack. */
  dataPointers: number;
  /** Where each declared variable, array element and task state lies, for the debugger. */
  places: Map<Variable | RamArray, MachinePlace[]>;
  tasks: IrProgram["tasks"];
  constants: IrProgram["constants"];
}
