// Operands fill the low bits of an instruction's words, the first operand highest.
import { type Instruction, INSTRUCTIONS, type Mnemonic, OPERAND_FIELDS } from "./instructions.ts";
import type { OperandField } from "./instructions.ts";
import { WORD_BITS, WORD_MASK } from "./parts.ts";

export interface Decoded {
  readonly instruction: Instruction;
  readonly operands: readonly number[];
}

const fieldsOf = (instruction: Instruction): readonly OperandField[] =>
  OPERAND_FIELDS[instruction.operand];

/** The words of an instruction. Each operand is cut to its field: check ranges first. */
export function encode(mnemonic: Mnemonic, operands: readonly number[] = []): number[] {
  const instruction = INSTRUCTIONS[mnemonic];
  const packed = fieldsOf(instruction).reduce(
    (value, { bits }, index) => (value << bits) | (operands[index] & ((1 << bits) - 1)),
    0,
  );
  if (instruction.words === 1) return [instruction.opcode | packed];
  return [instruction.opcode | (packed >> WORD_BITS), packed & WORD_MASK];
}

const BY_FIRST_WORD = Array.from<Instruction | undefined>({ length: WORD_MASK + 1 });
for (const instruction of Object.values(INSTRUCTIONS)) {
  const operandBits = fieldsOf(instruction).reduce((sum, field) => sum + field.bits, 0);
  const codes = 1 << (operandBits - (instruction.words - 1) * WORD_BITS);
  BY_FIRST_WORD.fill(instruction, instruction.opcode, instruction.opcode + codes);
}

/** The instruction that starts with `first`, or undefined for one of the ten unused codes. */
export function decode(first: number, second: number = 0): Decoded | undefined {
  const instruction = BY_FIRST_WORD[first];
  if (!instruction) return undefined;
  let packed = first - instruction.opcode;
  if (instruction.words === 2) packed = (packed << WORD_BITS) | second;
  const operands: number[] = [];
  for (const { bits } of fieldsOf(instruction).toReversed()) {
    operands.unshift(packed & ((1 << bits) - 1));
    packed >>= bits;
  }
  return { instruction, operands };
}
