// The nibbles that lowering computes with.

import type { Mnemonic } from "../../../chip/instructions.ts";
import { MEMORY_REGISTER } from "../../../chip/registers.ts";
import type { MachineOperand, Nibble, RamObject, Skip } from "../../machine/machine.ts";

export type RamCell = Extract<MachineOperand, { kind: "ram" }>;
/** A nibble that can be written. There is one Cell for each, so they compare by identity. */
export type Cell = RamCell | Extract<MachineOperand, { kind: "memoryRegister" }>;
/** A nibble that can be read. */
export type Source = Exclude<MachineOperand, { kind: "register" | "function" }>;

const LITERALS = Array.from({ length: 16 }, (_, value): Source => ({ kind: "literal", value }));

export function literal(value: number): Source {
  return LITERALS[value & 15];
}

export const ZERO = literal(0);

export function literalValue(operand: MachineOperand | undefined): number | undefined {
  return operand?.kind === "literal" ? operand.value : undefined;
}

export function isCell(operand: MachineOperand | undefined): operand is Cell {
  return operand?.kind === "ram" || operand?.kind === "memoryRegister";
}

/** By address. */
export const MEMORY_REGISTER_CELLS = Object.values(MEMORY_REGISTER).map((address): Cell => ({
  kind: "memoryRegister",
  address,
}));
export const RPT = MEMORY_REGISTER_CELLS.slice(0, MEMORY_REGISTER.ROD1);
export const ROD = MEMORY_REGISTER_CELLS.slice(MEMORY_REGISTER.ROD1);

export function cellsOf(object: RamObject): RamCell[] {
  return Array.from({ length: object.size }, (_, offset) => ({
    kind: "ram",
    nibble: { object, offset },
  }));
}

export function newCell(name: string): RamCell {
  return { kind: "ram", nibble: { object: { name, size: 1 }, offset: 0 } };
}

export function addressNibbles(nibble: Nibble): Source[] {
  return [
    { kind: "ramAddress", nibble, part: 0 },
    { kind: "ramAddress", nibble, part: 1 },
  ];
}

/** The instructions that take a nibble from either memory or a literal. */
export const FORMS = {
  load: { memory: "MVMA", literal: "MVLA" },
  add: { memory: "ADDM", literal: "ADDL" },
  sub: { memory: "SUBM", literal: "SUBL" },
  and: { memory: "ANDM", literal: "ANDL" },
  or: { memory: "ORM", literal: "ORL" },
  xor: { memory: "XORM", literal: "XORL" },
} as const satisfies Record<string, Record<string, Mnemonic>>;
export type Form = keyof typeof FORMS;

export function mnemonicFor(form: Form, source: MachineOperand): Mnemonic {
  return isCell(source) ? FORMS[form].memory : FORMS[form].literal;
}

export const CARRY: Skip = { mnemonic: "SCNZ" };
export const NO_CARRY: Skip = { mnemonic: "SCEZ" };
export const IS_ZERO: Skip = { mnemonic: "SZNZ" };
export const NOT_ZERO: Skip = { mnemonic: "SZEZ" };
export const below = (operand: number): Skip => ({ mnemonic: "SALT", operand });
export const above = (operand: number): Skip => ({ mnemonic: "SAGT", operand });
export const equalTo = (operand: number): Skip => ({ mnemonic: "SAEL", operand });
