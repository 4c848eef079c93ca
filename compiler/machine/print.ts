// Machine code as text, before it has addresses.

import { MEMORY_REGISTER, SFR } from "../../chip/registers.ts";
import type {
  MachineBlock,
  MachineFunction,
  MachineInstruction,
  MachineOperand,
  MachineProgram,
  Nibble,
  RomTarget,
  Skip,
} from "./machine.ts";

const REGISTER_NAMES = Object.keys(SFR);
const MEMORY_REGISTER_NAMES = Object.keys(MEMORY_REGISTER);

/** Numbers the things that share a name. */
class Names {
  private readonly given = new Map<object, string>();
  private readonly counts = new Map<string, number>();

  of(thing: { name: string } | MachineBlock): string {
    let name = this.given.get(thing);
    if (name === undefined) {
      const base = "hint" in thing ? thing.hint : thing.name;
      const count = (this.counts.get(base) ?? 0) + 1;
      this.counts.set(base, count);
      this.given.set(thing, (name = count === 1 ? base : `${base}.${count}`));
    }
    return name;
  }

  at(base: Nibble["object"] | RomTarget, offset: number): string {
    return offset === 0 ? this.of(base) : `${this.of(base)}+${offset}`;
  }
}

export function printMachineProgram(program: MachineProgram): string {
  const names = new Names();
  return program.functions.map((fn) => functionText(fn, names)).join("\n");
}

function functionText(fn: MachineFunction, names: Names): string {
  const lines = [`function ${names.of(fn)}`];
  for (const block of fn.blocks) names.of(block);
  for (const block of fn.blocks) {
    lines.push(`${names.of(block)}:`);
    for (const instruction of block.instructions)
      lines.push(`  ${instructionText(instruction, names)}`);
    lines.push(`  ${exitText(block, names)}`);
  }
  return `${lines.join("\n")}\n`;
}

function instructionText(instruction: MachineInstruction, names: Names): string {
  const { mnemonic, operand, unless, probe } = instruction;
  const text = operand ? `${mnemonic} ${operandText(operand, names)}` : mnemonic;
  if (probe) return `${text} (${probe.warningCode ? `warn ${probe.warningCode}` : "log"})`;
  return unless ? `${text} unless ${skipText(unless)}` : text;
}

function operandText(operand: MachineOperand, names: Names): string {
  switch (operand.kind) {
    case "literal":
      return operand.symbol ?? String(operand.value);
    case "ram":
      return names.at(operand.nibble.object, operand.nibble.offset);
    case "memoryRegister":
      return MEMORY_REGISTER_NAMES[operand.address];
    case "register":
      return [REGISTER_NAMES[operand.address], operand.bit ?? []].flat().join(",");
    case "ramAddress":
      return `nibble${operand.part}(${names.at(operand.nibble.object, operand.nibble.offset)})`;
    case "romAddress":
      return `nibble${operand.part}(${names.at(operand.target, operand.offset)})`;
    case "function":
      return names.of(operand.callee);
  }
}

function skipText({ mnemonic, operand }: Skip): string {
  return operand === undefined ? mnemonic : `${mnemonic} ${operand}`;
}

function exitText({ exit }: MachineBlock, names: Names): string {
  switch (exit.kind) {
    case "jump":
      return `goto ${names.of(exit.target)}`;
    case "branch":
      return `${skipText(exit.skip)} ? ${names.of(exit.ifSkips)} : ${names.of(exit.otherwise)}`;
    case "jumpTable":
      return `goto one of ${exit.targets.map((target) => names.of(target)).join(", ")}`;
    case "return":
      return "return";
    case "fault":
      return `fault ${exit.probe?.faultCode ?? "unreachable"}`;
  }
}
