// The word-level IR: three-address code over static variables of any width.
//
// One rule gives every instruction its meaning: it computes the exact value from its operands'
// values, then wraps that to the type of its destination. So a pass makes code cheaper by giving a
// variable a narrower type wherever its range, or the bits that are read, allow.

import type { ValueFormat } from "../../chip/debug-info.ts";
import type { Mnemonic } from "../../chip/instructions.ts";
import type { Span } from "../../lang/source.ts";
import type { Range } from "./ranges.ts";

/** Two's complement if signed. A boolean is one unsigned bit. */
export interface IntType {
  readonly bits: number;
  readonly signed: boolean;
}

export const BOOLEAN: IntType = { bits: 1, signed: false };
/** The widest step that the chip is asked to compute. */
export const MAX_BITS = 64;
/** For a step whose range outgrows MAX_BITS. It is an error unless narrowing brings it back. */
export const WIDE: IntType = { bits: 256, signed: true };

/** Where code came from. */
export interface Origin {
  /** The statement, or the awaited expression of a `suspend`. */
  readonly span: Span;
  /** The call through which this code was inlined. */
  readonly caller?: Origin;
  /** In place of `caller`, for code that several calls jump to. */
  readonly sharedBy?: SharedCalls;
}

/** The calls of a function that waits: `selector` holds the index of the one that is under way. */
export interface SharedCalls {
  readonly selector: Variable;
  readonly calls: readonly Origin[];
}

/** The declaration behind a variable, for the debugger, the map and error messages. */
export interface Declaration {
  readonly span: Span;
  /** `score`, or `player.lives` for a field. */
  readonly name: string;
  /** As in the source: `u8`, `boolean`, `u4[16]`. */
  readonly typeText: string;
  readonly format: ValueFormat;
  /** The function that declares it; absent at top level. */
  readonly owner?: string;
  /** The text of its block or function, for a local that no other function sees. */
  readonly scope?: Span;
}

interface Storage {
  /** Readable, but not unique. */
  name: string;
  type: IntType;
  /** Absent for a temporary. */
  declaration?: Declaration;
  /**
   * Used by both the interrupt routine and the main program. In the main program it may change,
   * and be read, at any moment outside a CLI ... SEI pair; accesses stay on their side of those.
   */
  shared?: boolean;
  /** Read on purpose before it is written: its value at reset is used, and it is never overlaid. */
  uninitialised?: boolean;
  /** Must be this nibble of RAM (page * 64 + operand). */
  fixedAt?: number;
  /** The optimiser's last word: every value that is ever stored here lies within it. */
  range?: Range;
}

/**
 * No variable belongs to a function: any function may name any of them, and one that is read
 * before it is written keeps its value from the last call. Which are locals is found by analysis.
 */
export interface Variable extends Storage {
  readonly kind: "variable";
}

export interface RamArray extends Storage {
  readonly kind: "array";
  length: number;
}

/** A constant array in ROM. Its layout is the code generator's choice. */
export interface Table {
  readonly kind: "table";
  name: string;
  type: IntType;
  values: (Constant | Address)[];
  declaration?: Declaration;
}

/** Ready-made words, such as a sound or a melody. It is linked only if its address is used. */
export interface DataBlock {
  /** For a sound, the file's name as the program wrote it. */
  readonly name: string;
  readonly kind: "sound" | "table";
  /** ROM words, or bytes if it lies in flash. */
  readonly words: Uint16Array;
  readonly alignment: number;
  readonly storage: "rom" | "flash";
  readonly span?: Span;
}

export interface Constant {
  readonly kind: "constant";
  readonly value: bigint;
}

/** An unsigned 24-bit number that only the assembler knows. */
export interface Address {
  readonly kind: "address";
  readonly block: DataBlock;
  readonly offset: number;
}

export type Operand = Variable | Constant | Address;

/**
 * `div` truncates and `mod` takes the dividend's sign; `floorDiv` and `shr` floor. Dividing by zero
 * gives 0, with the dividend as remainder. A negative shift count gives any value, but must end.
 */
export type BinaryOperator =
  "add" | "sub" | "mul" | "div" | "floorDiv" | "mod" | "and" | "or" | "xor" | "shl" | "shr";
export type Comparison = "eq" | "ne" | "lt" | "le" | "gt" | "ge";

export type ProbePart = string | { value: Operand; format: ValueFormat };

export type Operation =
  | { op: "copy"; dest: Variable; a: Operand }
  | { op: BinaryOperator; dest: Variable; a: Operand; b: Operand }
  /** `dest` becomes 1 or 0. */
  | { op: "compare"; test: Comparison; dest: Variable; a: Operand; b: Operand }
  /** An index out of range is undefined behaviour; debug builds branch to a fault before it. */
  | { op: "load"; dest: Variable; array: RamArray | Table; index: Operand }
  /**
   * Points the one table cursor at an element, for the `loadNext`s of the loop that follows. Until
   * the last of those there is no `asm`, `suspend` or other read of ROM, not even in a call.
   */
  | { op: "seek"; table: Table; index: Operand }
  /** Reads the element at the cursor, and moves the cursor on by one. */
  | { op: "loadNext"; dest: Variable; table: Table }
  | { op: "store"; array: RamArray; index: Operand; value: Operand }
  | { op: "fill"; array: RamArray; value: Operand }
  /** Arguments are copied one by one, wrapping, to the parameters: none may read an earlier one. */
  | { op: "call"; dest?: Variable; callee: IrFunction; args: Operand[] }
  /** A system register, after setting CHNM if `channel` is given. Never dropped or reordered. */
  | { op: "readRegister"; dest: Variable; register: number; channel?: Operand }
  | { op: "writeRegister"; register: number; value: Operand; channel?: Operand }
  /** INTSB or INTCB. */
  | { op: "writeRegisterBit"; register: number; bit: number; value: boolean }
  /**
   * One instruction of the chip, never dropped or reordered, after setting CHNM to `channel` and
   * the bits of RPT that it uses to `rpt`. `dest` takes the bits of RPT that it writes, moved
   * down to bit 0, or, for a skip, 1 if it would skip.
   */
  | { op: "chip"; mnemonic: Mnemonic; channel?: Operand; rpt?: Operand; dest?: Variable }
  /** The 10-bit word at a ROM address. */
  | { op: "readRom"; dest: Variable; address: Operand }
  /**
   * Inline assembly: `operands` go between the pieces of `text`. It may read and write those that
   * are storage, which keep their types and lie in consecutive nibbles.
   */
  | { op: "asm"; text: string[]; operands: (Operand | RamArray)[]; span: Span }
  /**
   * `console.log`, or a run warning whose diagnostic code is `warning` and whose message is the
   * parts' text. The values must be in RAM here. With `unlessWithin`, the simulator passes over it
   * while the first part's value is in that range, so a check for overflow needs no code.
   */
  | { op: "log"; parts: ProbePart[]; warning?: string; unlessWithin?: Range }
  /** Calls a task from its beginning, until it suspends or ends, wherever it was waiting. */
  | { op: "startTask"; task: IrFunction }
  /** Calls a task from where it suspended; nothing if it is not waiting. */
  | { op: "resumeTask"; task: IrFunction }
  /** A task that stops itself runs on to its next `suspend`, and ends there. */
  | { op: "stopTask"; task: IrFunction }
  /** 1 from a start until the task returns or is stopped. */
  | { op: "taskIsRunning"; dest: Variable; task: IrFunction };

export type Instruction = Operation & {
  origin: Origin;
  /** The optimiser's last word: the exact value always fits `dest`, so nothing wraps. */
  fits?: true;
};

export type Exit =
  | { op: "jump"; target: Block }
  | { op: "branch"; test: Comparison; a: Operand; b: Operand; ifTrue: Block; ifFalse: Block }
  | {
      op: "switch";
      value: Operand;
      /** No value is listed twice. */
      cases: { value: bigint; target: Block }[];
      otherwise: Block;
      /** From the elaborator: the cases are 0, 1, 2 and so on, and `otherwise` is only for the next. */
      isSelection?: true;
    }
  /** The value wraps to the function's result type. */
  | { op: "return"; value?: Operand }
  /** Returns to whoever started or resumed this task. Any other code may run before `resume`. */
  | { op: "suspend"; resume: Block }
  /** The simulator stops here and shows `parts`. A bare chip waits here for ever. */
  | { op: "fault"; code: string; parts: ProbePart[] }
  | { op: "unreachable" };

export type Terminator = Exit & { origin: Origin };

export interface Block {
  /** What it is in the source (`loop`, `else`), for its label. */
  hint: string;
  instructions: Instruction[];
  terminator: Terminator;
  /** On a loop's head, where the optimiser proves it: the most runs for one entry to the loop. */
  maxRounds?: number;
}

export interface IrFunction {
  /** Readable, but not unique: a source function is specialised on its objects. */
  name: string;
  /**
   * A task has no parameters or result, and is never the callee of a `call`. A plain function may
   * suspend too, if one task alone calls it: the task then waits, within the call.
   */
  kind: "reset" | "interrupt" | "task" | "plain";
  parameters: Variable[];
  result?: IntType;
  /** The entry first, which no block leads to; then in source order. No step is listed twice. */
  blocks: Block[];
  span: Span;
}

/** A task after lowering, for the debugger. */
export interface LoweredTask {
  name: string;
  /** 0 while it is not waiting; otherwise it waits at `waits[state - 1]`. */
  state: Variable;
  waits: Origin[];
  /** The variables that it keeps while it waits. */
  locals: (Variable | RamArray)[];
}

/**
 * The call graph has no cycle, and no function is reached from both `reset` and `interrupt`.
 * verify.ts checks the invariants that this file states.
 */
export interface IrProgram {
  /** Never returns. */
  reset: IrFunction;
  interrupt?: IrFunction;
  /** All of them, those two included. */
  functions: IrFunction[];
  /** Filled in when task operations and `suspend` are lowered to plain code. */
  tasks: LoweredTask[];
  /** Filled in at the same time, for the debugger. */
  sharedCalls?: SharedCalls[];
  /** The user's variables that need no RAM, since they never change. */
  constants: { declaration: Declaration; value: bigint }[];
}
