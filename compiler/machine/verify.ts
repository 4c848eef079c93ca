// Checks the invariants of machine code: those that machine.ts states, and those that passes rely on.

import { INSTRUCTIONS, OPERAND_FIELDS, type OperandKind } from "../../chip/instructions.ts";
import { SFR } from "../../chip/registers.ts";
import { nodeOnCycle, postorder } from "../graphs.ts";
import { C, calleeOf, calleesOf, EFFECTS, successorsOf, Z } from "./effects.ts";
import type {
  MachineBlock,
  MachineFunction,
  MachineInstruction,
  MachineOperand,
  MachineProgram,
  Skip,
} from "./machine.ts";

/**
 * "generated" code is all the compiler's own. Once it is "complete" it has inline assembly in it,
 * which may do as it likes with flags. "linking" adds MPG and tail calls.
 */
export type MachineStage = "generated" | "complete" | "linking";

type Report = (problem: string) => void;

const OPERANDS_FOR: Record<OperandKind, readonly (MachineOperand["kind"] | undefined)[]> = {
  none: [undefined],
  memory: ["ram", "memoryRegister"],
  literal: ["literal", "ramAddress", "romAddress"],
  register: ["register"],
  registerBit: ["register"],
  bit: ["literal"],
  address: ["function"],
  bank: [],
  page: ["literal"],
};

const FLAGS = (1 << C) | (1 << Z);

/** `assembly` has the functions that stand for inline assembly, which the program does not list. */
export function verifyProgram(
  { reset, interrupt, functions }: Pick<MachineProgram, "reset" | "interrupt" | "functions">,
  stage: MachineStage,
  assembly: ReadonlySet<MachineFunction> = new Set(),
): string[] {
  const problems = functions.flatMap((fn) => verifyFunction(fn, stage));
  const report = (fn: MachineFunction, problem: string): void =>
    void problems.push(`In ${fn.name}, ${problem}.`);
  const callees = new Map(functions.map((fn) => [fn, calleesOf(fn)]));
  const next = (fn: MachineFunction): MachineFunction[] => callees.get(fn) ?? [];

  const recursive = nodeOnCycle(functions, next);
  if (recursive) report(recursive, "a call leads back to the function itself");
  const mainSide = new Set(postorder([reset], next));
  const interruptSide = postorder(interrupt ? [interrupt] : [], next);
  for (const fn of interruptSide)
    if (mainSide.has(fn)) report(fn, "both the main program and the interrupt routine arrive");
  for (const fn of [...mainSide, ...interruptSide])
    if (!callees.has(fn) && !assembly.has(fn))
      report(fn, "code can run that the program does not list");
  return problems;
}

export function verifyFunction(fn: MachineFunction, stage: MachineStage): string[] {
  const problems: string[] = [];
  const report: Report = (problem) => problems.push(`In ${fn.name}, ${problem}.`);
  const blocks = new Set(fn.blocks);
  if (blocks.size === 0) report("there is no block");
  if (blocks.size < fn.blocks.length) report("a block is listed twice");
  if (fn.isOutlined && (blocks.size > 1 || calleesOf(fn).length > 0))
    report("shared instructions are not one block without calls");
  for (const block of fn.blocks) {
    for (const instruction of block.instructions) {
      checkOperand(instruction, report);
      checkPlace(instruction, block, stage, report);
    }
    checkExit(block, blocks, report);
    for (const next of successorsOf(block)) {
      if (!blocks.has(next)) report(`"${block.hint}" leads to a block that is not in the function`);
      else if (next === fn.blocks[0]) report(`"${block.hint}" leads back to the entry block`);
    }
  }
  if (problems.length === 0 && stage === "generated" && !fn.isOutlined) checkFlags(fn, report);
  return problems;
}

function checkOperand({ mnemonic, operand, through }: MachineInstruction, report: Report): void {
  const kind = INSTRUCTIONS[mnemonic].operand;
  if (!OPERANDS_FOR[kind].includes(operand?.kind))
    report(`${mnemonic} has ${operand ? `an operand of kind "${operand.kind}"` : "no operand"}`);
  else if (operand?.kind === "literal") {
    if (!fitsField(operand.value, kind)) report(`${mnemonic} cannot hold ${operand.value}`);
  } else if (operand?.kind === "ram") {
    const { object, offset } = operand.nibble;
    if (!(offset >= 0 && offset < object.size)) report(`${object.name} has no nibble ${offset}`);
  } else if (operand?.kind === "function" && operand.callee.kind !== "plain")
    report(`${operand.callee.name} is called, but is no plain function`);
  const isWindow =
    operand?.kind === "register" && (operand.address === SFR.XMD0 || operand.address === SFR.XMD1);
  if (through && !isWindow)
    report(`${mnemonic} claims to reach ${through.name}, but not through XMD`);
}

function fitsField(value: number | undefined, kind: OperandKind): boolean {
  const fields: readonly { bits: number }[] = OPERAND_FIELDS[kind];
  if (fields.length === 0) return true;
  return Number.isInteger(value) && value! >= 0 && value! < 2 ** fields[0].bits;
}

/** Whether the instruction may stand in a block's list, with the skip that it has. */
function checkPlace(
  instruction: MachineInstruction,
  block: MachineBlock,
  stage: MachineStage,
  report: Report,
): void {
  const { mnemonic, unless, probe } = instruction;
  const { flow } = INSTRUCTIONS[mnemonic];
  const isTailCall =
    mnemonic === "JMP" && instruction === block.instructions.at(-1) && block.exit.kind === "return";
  if (isTailCall || mnemonic === "MPG") {
    if (stage !== "linking") report(`there is a ${mnemonic}, which is for the linker to add`);
  } else if (flow === "skip" || flow === "jump" || flow === "return")
    report(`${mnemonic} would leave its block`);
  if (probe && (mnemonic !== "NOP" || unless)) report("a probe is not on a NOP that always runs");
  if (!unless) return;
  checkSkip(unless, report);
  if (calleeOf(instruction)?.isOutlined) report("shared instructions are called under a skip");
}

function checkSkip({ mnemonic, operand }: Skip, report: Report): void {
  const { isSkip, operand: kind } = INSTRUCTIONS[mnemonic];
  if (!isSkip) report(`${mnemonic} is used as a skip`);
  else if (!fitsField(operand, kind)) report(`${mnemonic} cannot hold ${operand}`);
}

function checkExit({ exit }: MachineBlock, blocks: Set<MachineBlock>, report: Report): void {
  if (exit.kind === "branch") checkSkip(exit.skip, report);
  if (exit.kind !== "jumpTable") return;
  const { table, targets, alignment } = exit;
  if (blocks.has(table) || table.instructions.length > 0)
    report("a jump table is not an empty block outside the function");
  if (alignment < targets.length * INSTRUCTIONS.JMP.words || (alignment & (alignment - 1)) !== 0)
    report(`a table of ${targets.length} jumps cannot be aligned to ${alignment}`);
}

/** A skip must not test a flag that may be as a caller or a callee happened to leave it. */
function checkFlags(fn: MachineFunction, report: Report): void {
  const unsetAt = new Map([[fn.blocks[0], FLAGS]]);
  const pending = new Set([fn.blocks[0]]);
  const tests = (skip: Skip | undefined, flags: number): boolean =>
    skip !== undefined && (EFFECTS[skip.mnemonic].reads & flags) !== 0;
  for (const block of pending) {
    pending.delete(block);
    const { instructions, exit, hint } = block;
    let unset = unsetAt.get(block)!;
    let isBroken = false;
    for (const instruction of instructions) {
      const { mnemonic, unless } = instruction;
      isBroken ||= tests(unless, unset);
      const callee = calleeOf(instruction);
      if (callee) unset = callee.isOutlined ? 0 : FLAGS;
      else if (!unless) unset &= ~EFFECTS[mnemonic].writes;
    }
    if (isBroken || (exit.kind === "branch" && tests(exit.skip, unset)))
      return report(`"${hint}" tests a flag that nothing may have set`);
    for (const next of successorsOf(block)) {
      const before = unsetAt.get(next);
      if (before !== undefined && (unset & ~before) === 0) continue;
      unsetAt.set(next, unset | (before ?? 0));
      pending.add(next);
    }
  }
}
