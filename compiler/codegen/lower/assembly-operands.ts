// The operands of inline assembly, worked out as far as they can be before anything has an address.

import { HEADER_SYMBOLS } from "../../../chip/header.ts";
import { INSTRUCTIONS, type Mnemonic, OPERAND_FIELDS } from "../../../chip/instructions.ts";
import { RAM_START } from "../../../chip/parts.ts";
import { SFR } from "../../../chip/registers.ts";
import { didYouMean } from "../../../lang/suggest.ts";
import { placeholderIndex } from "../../assembler/inline.ts";
import { applyBinary, applyUnary } from "../../assembler/operators.ts";
import { Problem } from "../../assembler/problem.ts";
import { type BinaryOperator, type Expression, SELECTORS } from "../../assembler/statement.ts";
import type { DataBlock } from "../../ir/ir.ts";
import type { MachineOperand, Nibble, RamObject } from "../../machine/machine.ts";
import { MEMORY_REGISTER_CELLS } from "./operands.ts";

/** A number, or `value` words or nibbles on from a place that only the linker knows. */
export type AssemblyValue =
  | { kind: "number"; value: number; symbol?: string }
  | { kind: "code"; value: number }
  | { kind: "ram"; value: number; object: RamObject; part?: number }
  | { kind: "rom"; value: number; block: DataBlock; part?: number };

export function badAssembly(message: string, help: string): Problem {
  return new Problem("bad-inline-assembly", message, help);
}

export class AssemblyOperands {
  private readonly labels = new Map<string, { name: string; address: number }>();
  /** The last whose address was taken as a literal. */
  private addressed: RamObject | undefined;

  constructor(private readonly values: readonly AssemblyValue[]) {}

  defineLabel(name: string, address: number): void {
    if (this.labels.has(name.toUpperCase()))
      throw badAssembly(`The label ${name} is defined twice.`, "Rename one of them.");
    this.labels.set(name.toUpperCase(), { name, address });
  }

  labelAt(address: number): string | undefined {
    return [...this.labels.values()].find((label) => label.address === address)?.name;
  }

  /** Where a jump goes. */
  code(expression: Expression, here: number): number {
    const target = this.evaluate(expression, here);
    if (target.kind === "code") return target.value;
    throw badAssembly("Inline assembly can jump only within itself.", "Jump to one of its labels.");
  }

  ofSkip(mnemonic: Mnemonic, written: readonly Expression[], here: number): number | undefined {
    if (written.length === 0) return undefined;
    return fieldOf(mnemonic, 0, this.evaluate(written[0], here));
  }

  of(mnemonic: Mnemonic, written: readonly Expression[], here: number): MachineOperand | undefined {
    if (written.length === 0) return undefined;
    const [first, second] = written.map((expression) => this.evaluate(expression, here));
    switch (INSTRUCTIONS[mnemonic].operand) {
      case "memory":
        return memoryOperand(mnemonic, first);
      case "literal":
        return this.literalOperand(mnemonic, first);
      default: {
        const bit = second && fieldOf(mnemonic, 1, second);
        return { kind: "register", address: fieldOf(mnemonic, 0, first), bit };
      }
    }
  }

  /** What XMD0 or XMD1 is taken to point at, so that its page is selected. */
  reachedThrough(operand: MachineOperand | undefined): RamObject | undefined {
    const isWindow =
      operand?.kind === "register" &&
      (operand.address === SFR.XMD0 || operand.address === SFR.XMD1);
    return isWindow ? this.addressed : undefined;
  }

  private literalOperand(mnemonic: Mnemonic, value: AssemblyValue): MachineOperand {
    if (value.kind === "rom" && value.part !== undefined)
      return { kind: "romAddress", target: value.block, offset: value.value, part: value.part };
    if (value.kind === "ram" && value.part !== undefined) {
      this.addressed = value.object;
      if (value.part > 1) return { kind: "literal", value: 0 };
      return { kind: "ramAddress", nibble: nibbleOf(value), part: value.part === 0 ? 0 : 1 };
    }
    const symbol = value.kind === "number" ? value.symbol : undefined;
    return { kind: "literal", value: fieldOf(mnemonic, 0, value), symbol };
  }

  private evaluate(expression: Expression, here: number): AssemblyValue {
    if (typeof expression === "number") return { kind: "number", value: expression };
    if (expression.kind === "here") return { kind: "code", value: here };
    if (expression.kind === "symbol") return this.lookUp(expression.name);
    if (expression.kind === "binary") {
      const { operator, left, right } = expression;
      return combine(operator, this.evaluate(left, here), this.evaluate(right, here));
    }
    const { operator } = expression;
    const operand = this.evaluate(expression.operand, here);
    if (operand.kind === "number")
      return { kind: "number", value: applyUnary(operator, operand.value) };
    const selector = operator in SELECTORS && SELECTORS[operator as keyof typeof SELECTORS];
    if (operand.kind === "code" || !selector || selector.bits !== 4) throw notYetKnown();
    return { ...operand, part: (operand.part ?? 0) + selector.shift / 4 };
  }

  private lookUp(name: string): AssemblyValue {
    const placeholder = placeholderIndex(name);
    if (placeholder !== undefined && this.values[placeholder]) return this.values[placeholder];
    const key = name.toUpperCase();
    const label = this.labels.get(key);
    if (label) return { kind: "code", value: label.address };
    const symbol = HEADER_SYMBOLS.find((known) => known.name.toUpperCase() === key);
    if (symbol) return { kind: "number", value: symbol.value, symbol: symbol.name };
    const names = [...this.labels.values(), ...HEADER_SYMBOLS].map((known) => known.name);
    throw badAssembly(
      `${name} is neither a label of this asm\`...\` nor a name from NY6.h.`,
      didYouMean(name, names) || `For a variable or constant of the program, write \${${name}}.`,
    );
  }
}

function notYetKnown(): Problem {
  return badAssembly(
    "This needs an address, which is not known until the program is linked.",
    "Add a number to the address, or take one nibble of it, as in `Low0(${x})` or `Low1(${x})`.",
  );
}

function combine(operator: BinaryOperator, a: AssemblyValue, b: AssemblyValue): AssemblyValue {
  if (a.kind === "number" && b.kind === "number")
    return { kind: "number", value: applyBinary(operator, a.value, b.value) };
  if (a.kind === "number" && operator === "+") return combine(operator, b, a);
  if (b.kind !== "number" || a.kind === "number") throw notYetKnown();
  if ((operator === "+" || operator === "-") && (a.kind === "code" || a.part === undefined))
    return { ...a, value: applyBinary(operator, a.value, b.value) };
  if (a.kind === "code") throw notYetKnown();
  if (operator === "&" && b.value === 15) return { ...a, part: a.part ?? 0 };
  if (operator === ">>" && a.part === undefined && [4, 8, 12, 16, 20].includes(b.value))
    return { ...a, part: b.value / 4 };
  throw notYetKnown();
}

function nibbleOf({ object, value: offset }: { object: RamObject; value: number }): Nibble {
  if (offset >= 0 && offset < object.size) return { object, offset };
  throw badAssembly(
    `${object.name} has ${object.size === 1 ? "1 nibble" : `${object.size} nibbles`}, so an offset of ${offset} is outside it.`,
    "Give the variable a wider type, or correct the offset.",
  );
}

function memoryOperand(mnemonic: Mnemonic, value: AssemblyValue): MachineOperand {
  if (value.kind === "ram" && value.part === undefined)
    return { kind: "ram", nibble: nibbleOf(value) };
  if (value.kind === "number" && value.value >= 0 && value.value < RAM_START)
    return MEMORY_REGISTER_CELLS[value.value];
  throw badAssembly(
    `${mnemonic} needs a variable, or one of RPT0-RPT5, ROD1 and ROD2: the compiler chooses RAM addresses.`,
    "Declare a variable with `let`, and name it as `${variable}`. For a constant, use the literal form, such as `MVLA` or `ADDL`.",
  );
}

function fieldOf(mnemonic: Mnemonic, at: number, operand: AssemblyValue): number {
  const kind = INSTRUCTIONS[mnemonic].operand;
  const { meaning, bits } = OPERAND_FIELDS[kind].at(at)!;
  if (operand.kind !== "number")
    throw badAssembly(
      `${mnemonic} needs a ${meaning} here, which must be a constant.`,
      "To use a variable's value, load it with `MVMA`, or use the memory form, such as `ADDM`.",
    );
  const size = 2 ** bits;
  const least = kind === "literal" ? -size : 0;
  if (operand.value >= least && operand.value < size) return operand.value & (size - 1);
  throw badAssembly(
    `${operand.value} is out of range: ${mnemonic} takes a ${meaning} from 0 to ${size - 1}.`,
    "Correct the value.",
  );
}
