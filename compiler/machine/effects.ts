// What machine instructions read and write, and where blocks lead.

import { INSTRUCTIONS, type Mnemonic, MNEMONICS, type Resource } from "../../chip/instructions.ts";
import { SFR } from "../../chip/registers.ts";
import type {
  MachineBlock,
  MachineExit,
  MachineFunction,
  MachineInstruction,
  MachineProbe,
  Nibble,
  Skip,
} from "./machine.ts";

/** The CPU's registers, numbered for use in bit sets. RPT0-RPT5, ROD1 and ROD2 follow in order. */
export const A = 0;
export const C = 1;
export const Z = 2;
export const CHNM = 3;
export const RPT0 = 4;
export const ROD1 = 10;
export const ROD2 = 11;
export const CPU_REGISTERS = 12;
const ALL_CPU_REGISTERS = (1 << CPU_REGISTERS) - 1;

export interface Effects {
  /** Bit sets of CPU registers, leaving out the one that the operand may name. */
  readonly reads: number;
  readonly writes: number;
  /** For the nibble that the operand names. */
  readonly readsOperand: boolean;
  readonly writesOperand: boolean;
  /** It changes nothing else, and the same inputs always give the same results. */
  readonly isPure: boolean;
}

const REGISTER_SETS: Partial<Record<Resource, number>> = {
  A: 1 << A,
  C: 1 << C,
  Z: 1 << Z,
  CHNM: 1 << CHNM,
  ROD: (1 << ROD1) | (1 << ROD2),
};
const PURE_RESOURCES: readonly Resource[] = ["A", "C", "Z", "M", "PAGE", "CHNM"];

function describe(mnemonic: Mnemonic): Effects {
  const { reads, writes, rptNibbles, flow } = INSTRUCTIONS[mnemonic];
  const rpt = rptNibbles.reduce((set, nibble) => set | (1 << (RPT0 + nibble)), 0);
  const setOf = (resources: readonly Resource[]): number =>
    resources.reduce((set, name) => set | (name === "RPT" ? rpt : (REGISTER_SETS[name] ?? 0)), 0);
  // The manual does not say that a ROM read leaves Z alone.
  const doubtful = writes.includes("ROD") ? 1 << Z : 0;
  const touched = [...reads, ...writes];
  return {
    reads: setOf(reads),
    writes: flow === "call" ? ALL_CPU_REGISTERS : setOf(writes) | doubtful,
    readsOperand: reads.includes("M"),
    writesOperand: writes.includes("M"),
    isPure:
      touched.length > 0 &&
      !writes.includes("PAGE") &&
      touched.every((name) => PURE_RESOURCES.includes(name)),
  };
}

export const EFFECTS = Object.fromEntries(
  MNEMONICS.map((mnemonic) => [mnemonic, describe(mnemonic)]),
) as Readonly<Record<Mnemonic, Effects>>;

/** The CPU registers that say which nibble a system register stands for. */
const SELECTED_BY: Readonly<Record<number, number>> = {
  [SFR.XMD0]: 0b0011 << RPT0,
  [SFR.XMD1]: 0b1100 << RPT0,
  [SFR.DECMD0]: 1 << CHNM,
  [SFR.DECMD1]: 1 << CHNM,
};

/** The bit set of CPU registers that the instruction and its skip read. A callee's are left out. */
export function registersRead({ mnemonic, operand, unless }: MachineInstruction): number {
  const effects = EFFECTS[mnemonic];
  let set = effects.reads | (unless ? EFFECTS[unless.mnemonic].reads : 0);
  if (operand?.kind === "register") set |= SELECTED_BY[operand.address] ?? 0;
  if (operand?.kind === "memoryRegister" && effects.readsOperand)
    set |= 1 << (RPT0 + operand.address);
  return set;
}

/** The bit set of CPU registers that the instruction may change: all of them, for a call. */
export function registersWritten({ mnemonic, operand }: MachineInstruction): number {
  const { writes, writesOperand } = EFFECTS[mnemonic];
  const named = operand?.kind === "memoryRegister" && writesOperand;
  return named ? writes | (1 << (RPT0 + operand.address)) : writes;
}

export function nibblesInProbe(probe: MachineProbe | undefined): Nibble[] {
  return (probe?.parts ?? []).flatMap((part) =>
    typeof part !== "string" && "nibbles" in part.place ? part.place.nibbles : [],
  );
}

export function calleeOf({ operand }: MachineInstruction): MachineFunction | undefined {
  return operand?.kind === "function" ? operand.callee : undefined;
}

/** One entry for each call. */
export function calleesOf(fn: MachineFunction): MachineFunction[] {
  const callees: MachineFunction[] = [];
  for (const block of fn.blocks)
    for (const { operand } of block.instructions)
      if (operand?.kind === "function") callees.push(operand.callee);
  return callees;
}

/** A block may be listed more than once. */
export function successorsOf({ exit }: MachineBlock): MachineBlock[] {
  if (exit.kind === "jump") return [exit.target];
  if (exit.kind === "branch") return [exit.ifSkips, exit.otherwise];
  return exit.kind === "jumpTable" ? exit.targets : [];
}

export function replaceSuccessors(
  exit: MachineExit,
  replace: (block: MachineBlock) => MachineBlock,
): void {
  if (exit.kind === "jump") exit.target = replace(exit.target);
  else if (exit.kind === "jumpTable") exit.targets = exit.targets.map(replace);
  else if (exit.kind === "branch") {
    exit.ifSkips = replace(exit.ifSkips);
    exit.otherwise = replace(exit.otherwise);
  }
}

/** One entry for each edge. */
export function predecessorsOf(fn: MachineFunction): Map<MachineBlock, MachineBlock[]> {
  const predecessors = new Map<MachineBlock, MachineBlock[]>();
  for (const block of fn.blocks) predecessors.set(block, []);
  for (const block of fn.blocks)
    for (const next of successorsOf(block)) predecessors.get(next)!.push(block);
  return predecessors;
}

const OPPOSITES: Partial<Record<Mnemonic, Mnemonic>> = {
  SCEZ: "SCNZ",
  SCNZ: "SCEZ",
  SZEZ: "SZNZ",
  SZNZ: "SZEZ",
  SP: "SNP",
  SNP: "SP",
};

/** The skip that is taken exactly when this one is not, if the chip has one. */
export function inverseOf({ mnemonic, operand = 0 }: Skip): Skip | undefined {
  const opposite = OPPOSITES[mnemonic];
  if (opposite) return { mnemonic: opposite };
  if (mnemonic === "SALT" && operand > 0) return { mnemonic: "SAGT", operand: operand - 1 };
  if (mnemonic === "SAGT" && operand < 15) return { mnemonic: "SALT", operand: operand + 1 };
  if (mnemonic === "SAEL" && operand === 0) return { mnemonic: "SAGT", operand: 0 };
  if (mnemonic === "SAEL" && operand === 15) return { mnemonic: "SALT", operand: 15 };
  return undefined;
}

/** With its skip, if it has one. */
export function wordsOf({ mnemonic, unless }: MachineInstruction): number {
  return INSTRUCTIONS[mnemonic].words + (unless ? 1 : 0);
}

export function wordsIn(instructions: readonly MachineInstruction[]): number {
  return instructions.reduce((sum, instruction) => sum + wordsOf(instruction), 0);
}
