// Rough sizes in ROM words, for choosing between ways to compile.

import type { Exit, IrFunction, Operand, Operation } from "../../ir/ir.ts";
import { nibblesOf } from "../edit.ts";

export const CALL_WORDS = 2;

export function wordsOfFunction(fn: IrFunction): number {
  let words = 0;
  for (const { instructions, terminator } of fn.blocks) {
    for (const instruction of instructions) words += wordsOf(instruction);
    words += wordsOf(terminator);
  }
  return words;
}

/** A nibble that only passes from one step to the next stays in A, so a move counts as one word. */
export function wordsOf(step: Operation | Exit): number {
  switch (step.op) {
    case "copy":
      return 2 * nibblesOf(step.dest.type);
    case "add":
    case "sub":
    case "and":
    case "or":
    case "xor":
      return 3 * nibblesOf(step.dest.type) - 1;
    case "shl":
    case "shr":
      if (step.b.kind !== "constant") return 8 + 3 * nibblesOf(step.dest.type);
      return (step.b.value % 4n === 0n ? 1 : 4) * nibblesOf(step.dest.type);
    case "mul":
    case "div":
    case "floorDiv":
    case "mod":
      return 6 + 6 * Math.max(nibblesOf(step.dest.type), widthOf(step.a));
    case "compare":
    case "branch":
      return 2 + 2 * Math.max(widthOf(step.a), widthOf(step.b));
    case "load":
    case "seek":
      return (step.op === "load" && step.array.kind === "array" ? 6 : 12) + 2 * widthOf(step.index);
    case "store":
    case "fill":
      return 6 + 2 * nibblesOf(step.array.type);
    case "call":
      return wordsOfCall(step.callee, step.dest !== undefined);
    case "chip":
      return 1 + (step.channel ? 2 : 0) + (step.rpt ? 10 : 0) + (step.dest ? 3 : 0);
    case "readRom":
      return 18;
    case "asm":
      return step.text.join("").split("\n").length;
    case "switch":
      return 3 * step.cases.length + 2;
    case "log":
      return 1 + step.parts.length;
    case "return":
    case "jump":
    case "writeRegisterBit":
      return 1;
    case "suspend":
      return 6;
    case "unreachable":
      return 0;
    default:
      return 2;
  }
}

export function wordsOfCall({ parameters, result }: IrFunction, isResultUsed: boolean): number {
  const passed = parameters.reduce((sum, { type }) => sum + nibblesOf(type), 0);
  const returned = result && isResultUsed ? nibblesOf(result) : 0;
  return CALL_WORDS + Math.max(0, 2 * passed - 1) + Math.max(0, 2 * returned - 2);
}

function widthOf(operand: Operand): number {
  return operand.kind === "variable" ? nibblesOf(operand.type) : 1;
}
