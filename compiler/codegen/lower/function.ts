// Lowers one function's blocks and the ways out of them.

import type { Block, Instruction, IrFunction, Terminator } from "../../ir/ir.ts";
import type { MachineBlock } from "../../machine/machine.ts";
import { branchOn } from "./compare.ts";
import { Emitter } from "./emitter.ts";
import { Frame } from "./frame.ts";
import { lowerInstruction } from "./instructions.ts";
import { CARRY, NO_CARRY, ZERO } from "./operands.ts";
import type { Context, Side } from "./program.ts";
import { emitEntry, emitReturn } from "./routines.ts";
import { switchOn } from "./switch.ts";
import { readInPlace } from "./variables.ts";
import { constantWord, wordOf } from "./words.ts";

type Branch = Extract<Terminator, { op: "branch" }>;
type Labels = (block: Block) => MachineBlock;

export function lowerFunction(fn: IrFunction, context: Context, side: Side): void {
  const [entry] = fn.blocks;
  const { origin } = entry.instructions[0] ?? entry.terminator;
  const out = new Emitter(context.functions.get(fn)!.code, side.routines, origin);
  const frame = new Frame(out, fn, context, side);
  const blocks = new Map(fn.blocks.map((block) => [block, out.newBlock(block.hint)]));
  const labels: Labels = (block) => blocks.get(block)!;
  lowerEntry(frame);
  out.jump(labels(entry));
  for (const block of fn.blocks) {
    const { instructions, terminator } = block;
    out.start(labels(block));
    out.block.maxRounds = block.maxRounds;
    frame.forgetDivision();
    const count =
      terminator.op === "branch" && countToCarry(frame, instructions.at(-1), terminator);
    for (const instruction of count ? instructions.slice(0, -1) : instructions) {
      out.origin = instruction.origin;
      lowerInstruction(frame, instruction);
    }
    out.origin = terminator.origin;
    if (count) count(labels);
    else lowerTerminator(frame, terminator, labels);
  }
}

function lowerEntry(frame: Frame): void {
  const { out, fn, context } = frame;
  const { variables } = context;
  // A nibble of booleans is always read whole, so none of its bits may stay unwritten.
  if (fn.kind === "reset") for (const cell of variables.packedCells) out.move(cell, ZERO);
  const signature = context.signatures.get(out.fn)!;
  emitEntry(out, signature);
  const arrived = [...signature.parameters];
  fn.parameters.forEach((parameter, at) => {
    const cells = arrived.splice(0, context.functions.get(fn)!.widths[at]);
    frame.write(parameter, wordOf(cells, variables.rangeOf(parameter)));
  });
}

/**
 * A step of 1 followed by a test for wrapping round: each nibble's carry is the test, and the
 * higher nibbles are seldom reached. Gives what lowers both, if these two are such a pair.
 */
function countToCarry(
  { out, context: { variables } }: Frame,
  step: Instruction | undefined,
  { test, a, b, ifTrue, ifFalse }: Branch,
): ((labels: Labels) => void) | undefined {
  if (step?.op !== "add" && step?.op !== "sub") return undefined;
  if ((test !== "eq" && test !== "ne") || b.kind !== "constant") return undefined;
  const { dest } = step;
  if (step.a !== dest || a !== dest || step.b.kind !== "constant" || dest.shared) return undefined;
  const { bits, signed } = dest.type;
  if (bits % 4 !== 0 || variables.cellsOf(dest).length !== bits / 4) return undefined;
  const by = BigInt.asIntN(bits, step.op === "add" ? step.b.value : -step.b.value);
  const allOnes = signed ? -1n : (1n << BigInt(bits)) - 1n;
  if (!(by === 1n && b.value === 0n) && !(by === -1n && b.value === allOnes)) return undefined;
  return (labels) => {
    const [wrapped, within] = test === "eq" ? [ifTrue, ifFalse] : [ifFalse, ifTrue];
    out.origin = step.origin;
    for (const cell of variables.cellsOf(dest)) {
      out.emit(by === 1n ? "INCM" : "DECM", cell);
      out.leaveUnless(by === 1n ? CARRY : NO_CARRY, labels(within));
    }
    out.jump(labels(wrapped));
  };
}

function lowerTerminator(frame: Frame, exit: Terminator, labels: Labels): void {
  const { out, fn, context } = frame;
  switch (exit.op) {
    case "jump":
      return out.jump(labels(exit.target));
    case "branch":
      return lowerBranch(frame, exit, labels(exit.ifTrue), labels(exit.ifFalse));
    case "switch": {
      const cases = exit.cases.map(({ value, target }) => ({ value, target: labels(target) }));
      return switchOn(out, frame.read(exit.value), cases, labels(exit.otherwise), context.part);
    }
    case "return": {
      const signature = context.signatures.get(out.fn)!;
      const count = signature.results.length;
      const value = exit.value && count > 0 ? frame.read(exit.value) : constantWord(0);
      return emitReturn(out, signature, count > 0 ? frame.wrapped(value, fn.result!, count) : []);
    }
    case "fault":
      return out.end({
        kind: "fault",
        probe: { faultCode: exit.code, ...frame.probe(exit.parts) },
      });
    case "unreachable":
      return out.end({ kind: "fault" });
    case "suspend":
      throw new Error("Tasks are lowered before code is generated.");
  }
}

function lowerBranch(
  frame: Frame,
  { test, a, b }: Branch,
  yes: MachineBlock,
  no: MachineBlock,
): void {
  const { out, context } = frame;
  const packed = a.kind === "variable" && context.variables.packedBit(a);
  const isTruthTest =
    (test === "eq" || test === "ne") && b.kind === "constant" && b.value >> 1n === 0n;
  if (packed && isTruthTest) {
    const ifSet = (test === "eq") === (b.value === 1n);
    branchOn(out, ifSet ? "ne" : "eq", readInPlace(out, packed), constantWord(0), yes, no);
  } else {
    branchOn(out, test, frame.read(a), frame.read(b), yes, no);
  }
}
