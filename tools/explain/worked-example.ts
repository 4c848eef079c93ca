// Runs a few lines of assembly on the emulator, and says what each did.

import { hex } from "../../chip/hex.ts";
import { INSTRUCTIONS } from "../../chip/instructions.ts";
import { CYCLES_PER_MS, PAGE_SPAN, RAM_START } from "../../chip/parts.ts";
import { MEMORY_REGISTERS } from "../../chip/registers.ts";
import { type AssembledFile, assembleFile } from "../../compiler/assembler/assemble-file.ts";
import { writeWav } from "../../compiler/sound/wav-writer.ts";
import { Diagnostics } from "../../lang/diagnostics.ts";
import { unknownBitsOf, valueOf } from "../../runtime/cpu/cell.ts";
import { Machine } from "../../runtime/machine.ts";
import { memoryFiles } from "../host/memory-files.ts";
import { textOf } from "./program.ts";
import type { InstructionStatement } from "./reasons.ts";

export interface ExampleStep {
  instruction: string;
  /** What it left in the registers that it writes, such as "A=8 C=1 Z=0". */
  outcome: string;
}

const COUNT = RAM_START;
const RPT_NIBBLES = 6;
/** An example ends if the chip sleeps for longer than this. */
const LONGEST_SLEEP = 20 * CYCLES_PER_MS;
const BEEP = { samples: 64, rate: 8000 };

const surround = (lines: string[]): string => `#INCLUDE "NY6.h"
count   EQU ${COUNT}
        ORG 0
        JMP example
        ORG 0x10
        INTCB INTF0,0
        MVLA 9
        IRET
        ORG 0x400
example:
${lines.join("\n")}
finished:
        JMP finished
        ORG 0x520
table:  DW 0x2A5,0x013
        ORGALIGN 16
beep:
#INCLUDATA "beep.wav"
`;

function assemble(example: string): AssembledFile {
  const files = memoryFiles({
    "example.asm": surround(example.split(" / ")),
    "beep.wav": writeWav(new Int16Array(BEEP.samples), BEEP.rate),
  });
  const diagnostics = new Diagnostics();
  const assembly = assembleFile(files.resolve("example.asm")!, { files }, diagnostics);
  if (!assembly) throw new Error(`the example does not assemble: ${diagnostics.all[0].message}`);
  return assembly;
}

/** `example` is as a Note has it. */
export function runExample(example: string): ExampleStep[] {
  const assembly = assemble(example);
  const code = new Map<number, InstructionStatement>();
  const labels = new Map<number, string>();
  assembly.statements.forEach((statement, at) => {
    if (statement.kind === "instruction") code.set(assembly.addresses[at], statement);
    if (statement.kind === "label" && statement.name !== "example")
      labels.set(assembly.addresses[at], `${statement.name}: `);
  });
  const textAt = (address: number): string =>
    (labels.get(address) ?? "") + textOf(code.get(address)!);

  const machine = new Machine({ rom: assembly.rom });
  const { cpu, clock } = machine;
  const { registers } = cpu;
  const step = (): void => {
    machine.run(clock.now + 1);
    if (machine.fault) throw new Error(`the example faults: ${machine.fault.message}`);
  };
  step();

  const steps: ExampleStep[] = [];
  while (registers.pc !== assembly.symbols.get("finished")) {
    const [address, start, isInterrupted] = [registers.pc, clock.now, cpu.wantsInterrupt];
    const statement = code.get(address)!;
    const { words, flow } = INSTRUCTIONS[statement.mnemonic];
    step();
    if (isInterrupted) {
      steps.push({ instruction: "(interrupt)", outcome: `PC=${hex(registers.pc, 3)}` });
    } else if (flow === "sleep") {
      do step();
      while (clock.mode !== "running" && clock.now < start + LONGEST_SLEEP);
      const outcome =
        clock.mode === "running"
          ? `wakes after ${(clock.now - start) / CYCLES_PER_MS} ms`
          : "sleeps on";
      steps.push({ instruction: textAt(address), outcome });
      if (clock.mode !== "running") break;
    } else if (flow === "skip") {
      const skips = registers.pc !== address + words;
      steps.push({ instruction: textAt(address), outcome: skips ? "skips" : "does not skip" });
      if (skips) steps.push({ instruction: textAt(address + words), outcome: "(passed over)" });
    } else steps.push({ instruction: textAt(address), outcome: outcomeOf(statement, machine) });
  }
  return steps;
}

function digit(cell: number): string {
  return unknownBitsOf(cell) === 0 ? valueOf(cell).toString(16).toUpperCase() : "?";
}

function nibble(cell: number): string {
  return unknownBitsOf(cell) === 0 && valueOf(cell) > 9 ? hex(valueOf(cell)) : digit(cell);
}

function outcomeOf(
  { mnemonic, operands: [operand] }: InstructionStatement,
  { cpu }: Machine,
): string {
  const { registers, slots } = cpu;
  const { writes, flow } = INSTRUCTIONS[mnemonic];
  const name = typeof operand === "object" && operand.kind === "symbol" ? operand.name : "";
  const memoryRegister = MEMORY_REGISTERS.find((register) => register.name === name)?.address;
  const rpt = Array.from({ length: RPT_NIBBLES }, (_, at) => digit(cpu.load(at))).reverse();
  const page = registers.pageStart / PAGE_SPAN;
  const shown: Partial<Record<(typeof writes)[number], string>> = {
    A: `A=${nibble(registers.a)}`,
    C: `C=${nibble(registers.c)}`,
    Z: `Z=${unknownBitsOf(registers.z) === 0 ? Number(registers.z === 0) : "?"}`,
    M: `${name}=${nibble(cpu.load(memoryRegister ?? COUNT))}${memoryRegister === undefined && page > 0 ? ` on page ${page}` : ""}`,
    T: name.startsWith("XMD") ? `count=${nibble(cpu.load(COUNT))}` : undefined,
    RPT: `RPT=0x${rpt.join("")}`,
    ROD: `ROD1=${nibble(cpu.load(RPT_NIBBLES))} ROD2=${nibble(cpu.load(RPT_NIBBLES + 1))}`,
    CHNM: `CHNM=${nibble(registers.chnm)}`,
    DPR: `DPR${registers.chnm}=${hex(slots.addressIn(registers.chnm), 3)}`,
    PAGE: `PAGE=${page}`,
    BANK: `BANK=${registers.bank}`,
    STACK: `stack depth ${slots.depth}`,
  };
  const moved = flow === "next" ? [] : [`PC=${hex(registers.pc, 3)}`];
  return [...moved, ...writes.flatMap((resource) => shown[resource] ?? [])].join(" ");
}
