// Drops the blocking of interrupts where it protects nothing.

import type { Block, Instruction, IrProgram, Operand, RamArray, Variable } from "../../ir/ir.ts";
import { destOf, forEachStorage, isBinary, replaceUses, usesOf } from "../../ir/visit.ts";
import { reachedFrom } from "../../ir/call-graph.ts";
import { wordsOf } from "../analysis/cost.ts";
import { hasEffect } from "../analysis/demand.ts";
import { isExact } from "../analysis/type-ranges.ts";
import type { Usage } from "../../ir/usage.ts";
import { forEachStep } from "../edit.ts";

/** Two sections become one only if that holds an interrupt up for about this many cycles. */
const LONGEST_JOINED = 48;
/** The most code between them that may be taken in. */
const LONGEST_GAP = 12;

/** Storage is shared for as long as the code of both sides names it. True if any changed. */
export function updateSharing(program: IrProgram): boolean {
  if (!program.interrupt) return false;
  const [main, interrupt] = [program.reset, program.interrupt].map((root) => {
    const named = new Set<Variable | RamArray>();
    for (const fn of reachedFrom(root))
      forEachStep(fn, (step) => forEachStorage(step, (storage) => named.add(storage)));
    return named;
  });
  const wrong = [...new Set([...main, ...interrupt])].filter(
    (storage) => (storage.shared ?? false) !== (main.has(storage) && interrupt.has(storage)),
  );
  for (const storage of wrong) storage.shared = !storage.shared;
  return wrong.length > 0;
}

/** A stretch of a block: the instructions after a CLI and before the next SEI, or between those. */
interface Piece {
  /** The CLI and the SEI. */
  guards?: [Instruction, Instruction];
  steps: Instruction[];
}

/** False if there is no section. */
export function trimCriticalSections(usage: Usage): boolean {
  let hasSections = false;
  for (const [fn, { nodes, mentions }] of usage.functions) {
    if (usage.interruptSide.has(fn)) continue;
    const isPassing = (variable: Variable): boolean =>
      usage.isLocal(variable) && !usage.isPinned(variable) && mentions.get(variable)!.reads === 1;
    for (const { block } of nodes) {
      if (!block.instructions.some((step) => isChip(step, "CLI"))) continue;
      hasSections = true;
      const pieces = split(block);
      for (const piece of pieces) {
        if (piece.guards) piece.steps = readInPlace(piece.steps, isPassing);
        if (isAtomicAnyway(piece.steps)) piece.guards = undefined;
      }
      block.instructions = joinNeighbours(pieces).flatMap(({ guards, steps }) =>
        guards ? [guards[0], ...steps, guards[1]] : steps,
      );
    }
  }
  return hasSections;
}

function isChip(step: Instruction, mnemonic: "CLI" | "SEI"): boolean {
  return step.op === "chip" && step.mnemonic === mnemonic;
}

function split({ instructions }: Block): Piece[] {
  const pieces: Piece[] = [];
  let steps: Instruction[] = [];
  let opened = -1;
  for (const step of instructions) {
    if (isChip(step, "SEI") && opened >= 0) {
      pieces.push(
        { steps: steps.slice(0, opened) },
        { guards: [steps[opened], step], steps: steps.slice(opened + 1) },
      );
      steps = [];
      opened = -1;
      continue;
    }
    if (isChip(step, "CLI") && opened < 0) opened = steps.length;
    steps.push(step);
  }
  return [...pieces, { steps }];
}

/** While interrupts are blocked, `t = count; count = t + 1` needs no `t`. */
function readInPlace(
  steps: Instruction[],
  isPassing: (variable: Variable) => boolean,
): Instruction[] {
  return steps.filter((step, at) => {
    const next = steps.at(at + 1);
    if (step.op !== "copy" || !next || !isBinary(next) || !isPassing(step.dest) || !isExact(step))
      return true;
    if (!usesOf(next).includes(step.dest)) return true;
    replaceUses(next, (operand) => (operand === step.dest ? step.a : operand));
    return false;
  });
}

function isShared(operand: Operand | undefined): boolean {
  return operand?.kind === "variable" && operand.shared === true;
}

function isPrivate(step: Instruction): boolean {
  let isTouching = hasEffect(step);
  forEachStorage(step, (storage) => (isTouching ||= storage.shared === true));
  return !isTouching;
}

/** Whether the interrupt routine could see at most one instruction of the chip. */
function isAtomicAnyway(steps: Instruction[]): boolean {
  const [step, another] = steps.filter((each) => !isPrivate(each));
  if (!step) return true;
  if (another) return false;
  const shared = [...usesOf(step), destOf(step)].filter(isShared) as Variable[];
  if (step.op === "copy") return shared.length === 1 && isOneAccess(shared[0], step.dest);
  return (
    shared.length === 0 && ["readRegister", "writeRegister", "writeRegisterBit"].includes(step.op)
  );
}

/** A signed nibble may be read a second time, to extend its sign. */
function isOneAccess({ type }: Variable, dest: Variable): boolean {
  return type.bits <= 4 && (!type.signed || dest.type.bits <= 4);
}

function joinNeighbours(pieces: Piece[]): Piece[] {
  const words = (steps: Instruction[]): number =>
    steps.reduce((sum, step) => sum + timeOf(step), 0);
  const joined: Piece[] = [];
  for (const piece of pieces) {
    const [first, gap] = joined.slice(-2);
    if (piece.guards && first?.guards && gap && !gap.guards && words(gap.steps) <= LONGEST_GAP) {
      const steps = [...first.steps, ...gap.steps, ...piece.steps];
      if (words(steps) <= LONGEST_JOINED) {
        joined.splice(-2, 2, { guards: [first.guards[0], piece.guards[1]], steps });
        continue;
      }
    }
    joined.push(piece);
  }
  return joined;
}

const STRAIGHT: ReadonlySet<string> = new Set([
  "copy",
  "add",
  "sub",
  "and",
  "or",
  "xor",
  "compare",
]);

/** In cycles, roughly; anything that may loop or wait is endless. */
function timeOf(step: Instruction): number {
  return STRAIGHT.has(step.op) ? wordsOf(step) : Infinity;
}
