// Why an instruction is there, in plain words.

import { INSTRUCTIONS, type Mnemonic } from "../../chip/instructions.ts";
import { SYSTEM_REGISTERS } from "../../chip/registers.ts";
import { printExpression } from "../../compiler/assembler/print.ts";
import type { Statement } from "../../compiler/assembler/statement.ts";
import type { MachineInstruction } from "../../compiler/machine/machine.ts";

export type InstructionStatement = Extract<Statement, { kind: "instruction" }>;

/** `$` stands for the operand. */
const PLAIN_WORDS: Partial<Record<Mnemonic, string>> = {
  JMP: "go to $",
  CALL: "call $, which takes a slot of the stack",
  RET: "back to the caller",
  IRET: "back to where the interrupt came",
  CLRC: "C = 0, since every addition and rotation takes the carry in",
  SETC: "C = 1, which to a subtraction means no borrow",
  MPG: "use page $ of RAM from here on",
  BANK: "jumps go to bank $ from here on",
};

/** The compiler's own reason where it gave one, and otherwise what the instruction does. */
export function reasonFor(
  statement: InstructionStatement,
  next: Statement | undefined,
  source: MachineInstruction | undefined,
): string {
  if (source?.why) return source.why;
  if (source?.probe) return "a probe: the simulator reads the values to show here";
  const { mnemonic, operands } = statement;
  const [operand = "", second = ""] = operands.map((each) => printExpression(each));
  if (source?.operand?.kind === "function" && source.operand.callee.span.file.isLibrary)
    return `call ${operand} in the library, so that its code is there only once`;
  const plain = PLAIN_WORDS[mnemonic];
  if (plain) return plain.replace("$", () => operand);

  const { effect, isSkip, operand: kind } = INSTRUCTIONS[mnemonic];
  if (kind === "register" || kind === "registerBit")
    return registerReason(mnemonic, operand, second);
  const text = kind === "none" ? effect : effect.replace(/\b[ML]\b|\bb\b/g, () => operand);
  if (!isSkip || next?.kind !== "instruction") return text;
  const skipped = next.mnemonic === "JMP" ? "the jump" : `the ${next.mnemonic}`;
  return text.replace("skip", `skip ${skipped}`);
}

function registerReason(mnemonic: Mnemonic, name: string, bit: string): string {
  const register = SYSTEM_REGISTERS.find((each) => each.name === name.toUpperCase());
  const about = register ? ` (${register.meaning.split(/[:;,(]/)[0].trim()})` : "";
  if (mnemonic === "MVAT") return `${name} = A${about}`;
  if (mnemonic === "MVTA") return `A = ${name}${about}`;
  return `${mnemonic === "INTSB" ? "set" : "clear"} bit ${bit} of ${name}${about}`;
}
