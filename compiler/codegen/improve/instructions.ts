// Small questions about single instructions, which several passes ask.

import type { Mnemonic } from "../../../chip/instructions.ts";
import { EFFECTS, registersRead, registersWritten } from "../../machine/effects.ts";
import type { MachineInstruction, MachineOperand, Skip } from "../../machine/machine.ts";
import { type Form, FORMS } from "../lower/operands.ts";

const FORM_OF = new Map<Mnemonic, Form>(
  Object.entries(FORMS).flatMap(([form, mnemonics]) =>
    Object.values(mnemonics).map((mnemonic) => [mnemonic, form as Form] as const),
  ),
);

export const formOfMnemonic = (mnemonic: Mnemonic): Form | undefined => FORM_OF.get(mnemonic);

/** Undefined for an instruction that may be skipped. */
export function formOf(instruction: MachineInstruction | undefined): Form | undefined {
  return instruction && !instruction.unless ? FORM_OF.get(instruction.mnemonic) : undefined;
}

export function commutes(form: Form | undefined): form is Form {
  return form !== undefined && form !== "load" && form !== "sub";
}

/** Whether it is this instruction, with no skip before it. */
export function is(instruction: MachineInstruction | undefined, mnemonic: Mnemonic): boolean {
  return instruction?.mnemonic === mnemonic && !instruction.unless;
}

export function changed(
  instruction: MachineInstruction,
  mnemonic: Mnemonic,
  operand?: MachineOperand,
): MachineInstruction {
  return { ...instruction, mnemonic, operand };
}

export function writes(instruction: MachineInstruction, register: number): boolean {
  return (registersWritten(instruction) & (1 << register)) !== 0;
}

export function touches(instruction: MachineInstruction, register: number): boolean {
  return ((registersRead(instruction) | registersWritten(instruction)) & (1 << register)) !== 0;
}

export function skipReads({ mnemonic }: Skip, register: number): boolean {
  return (EFFECTS[mnemonic].reads & (1 << register)) !== 0;
}

/** Whether the instruction may change what the skip does. */
export function disturbs(instruction: MachineInstruction, skip: Skip): boolean {
  const { reads, isPure } = EFFECTS[skip.mnemonic];
  if (!isPure && !EFFECTS[instruction.mnemonic].isPure) return true;
  return (registersWritten(instruction) & reads) !== 0;
}

export function isSameSkip(a: Skip | undefined, b: Skip | undefined): boolean {
  return a?.mnemonic === b?.mnemonic && a?.operand === b?.operand;
}

/** Gives equal instructions, and equal operands, equal keys. */
export class Keys {
  private readonly numbers = new Map<object, number>();

  private numberOf(thing: object): number {
    if (!this.numbers.has(thing)) this.numbers.set(thing, this.numbers.size);
    return this.numbers.get(thing)!;
  }

  ofOperand(operand: MachineOperand | undefined): string {
    switch (operand?.kind) {
      case undefined:
        return "";
      case "literal":
        return `#${operand.value}`;
      case "ram":
        return `m${this.numberOf(operand.nibble.object)}+${operand.nibble.offset}`;
      case "memoryRegister":
        return `r${operand.address}`;
      case "register":
        return `t${operand.address}.${operand.bit}`;
      case "ramAddress":
        return `&${this.numberOf(operand.nibble.object)}+${operand.nibble.offset}.${operand.part}`;
      case "romAddress":
        return `&${this.numberOf(operand.target)}+${operand.offset}.${operand.part}`;
      case "function":
        return `f${this.numberOf(operand.callee)}`;
    }
  }

  of({
    mnemonic,
    operand,
    unless,
    through,
    table,
    renews,
    probe,
    carry,
  }: MachineInstruction): string {
    let key = mnemonic + this.ofOperand(operand);
    if (carry !== undefined) key += `=${carry}`;
    if (unless) key += `?${unless.mnemonic}${unless.operand}`;
    for (const note of [through, table, renews, probe]) if (note) key += `@${this.numberOf(note)}`;
    return key;
  }
}
