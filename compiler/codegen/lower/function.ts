// Lowers one function's blocks and the ways out of them.

import type { IrFunction, Terminator } from "../../ir/ir.ts";
import type { MachineBlock } from "../../machine/machine.ts";
import { branchOn } from "./compare.ts";
import { Emitter } from "./emitter.ts";
import { Frame } from "./frame.ts";
import { type Branch, Idioms, type Labels } from "./idioms.ts";
import { testOrderFirst } from "./three-way.ts";
import { lowerInstruction } from "./instructions.ts";
import { ZERO } from "./operands.ts";
import type { Context, Side } from "./program.ts";
import { emitEntry, emitReturn } from "./routines.ts";
import { switchOn } from "./switch.ts";
import { readInPlace } from "./variables.ts";
import { constantWord, wordOf } from "./words.ts";

export function lowerFunction(fn: IrFunction, context: Context, side: Side): void {
  if (context.release) testOrderFirst(fn);
  const [entry] = fn.blocks;
  const out = new Emitter(context.functions.get(fn)!.code, side.routines, { span: fn.span });
  const frame = new Frame(out, fn, context, side);
  const blocks = new Map(fn.blocks.map((block) => [block, out.newBlock(block.hint)]));
  const labels: Labels = (block) => blocks.get(block)!;
  const idioms = new Idioms(frame);
  lowerEntry(frame);
  out.jump(labels(entry));
  for (const block of fn.blocks) {
    const { terminator } = block;
    out.start(labels(block));
    out.block.maxRounds = block.maxRounds;
    frame.forgetDivision();
    const steps = idioms.stepsOf(block);
    const fused = terminator.op === "branch" && idioms.fuseExit(block, terminator, steps);
    for (const step of steps) {
      out.origin = step.origin;
      if (step.op === "fused") step.lower();
      else lowerInstruction(frame, step);
    }
    out.origin = terminator.origin;
    if (fused) fused(labels);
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
