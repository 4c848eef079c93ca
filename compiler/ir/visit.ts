// What instructions read and write, and where terminators lead.

import { postorder } from "../graphs.ts";
import type {
  BinaryOperator,
  Block,
  Constant,
  Exit,
  Instruction,
  IrFunction,
  Operand,
  Operation,
  ProbePart,
  RamArray,
  Variable,
} from "./ir.ts";

export type Binary = Extract<Instruction, { op: BinaryOperator }>;

const BINARY_OPERATORS: ReadonlySet<string> = new Set<BinaryOperator>([
  "add",
  "sub",
  "mul",
  "div",
  "floorDiv",
  "mod",
  "and",
  "or",
  "xor",
  "shl",
  "shr",
]);

export function isBinary(step: Operation | Exit): step is Binary {
  return BINARY_OPERATORS.has(step.op);
}

export function constant(value: bigint | number): Constant {
  return { kind: "constant", value: BigInt(value) };
}

/** Replaces, in place, each operand that is read as a value. Those of `asm` are not values. */
export function replaceUses(step: Operation | Exit, replace: (operand: Operand) => Operand): void {
  switch (step.op) {
    case "copy":
      step.a = replace(step.a);
      return;
    case "load":
    case "seek":
      step.index = replace(step.index);
      return;
    case "store":
      step.index = replace(step.index);
      step.value = replace(step.value);
      return;
    case "fill":
    case "switch":
      step.value = replace(step.value);
      return;
    case "return":
      if (step.value) step.value = replace(step.value);
      return;
    case "call":
      for (let at = 0; at < step.args.length; at++) step.args[at] = replace(step.args[at]);
      return;
    case "readRegister":
      if (step.channel) step.channel = replace(step.channel);
      return;
    case "writeRegister":
      if (step.channel) step.channel = replace(step.channel);
      step.value = replace(step.value);
      return;
    case "chip":
      if (step.channel) step.channel = replace(step.channel);
      if (step.rpt) step.rpt = replace(step.rpt);
      return;
    case "readRom":
      step.address = replace(step.address);
      return;
    case "log":
    case "fault":
      replaceInProbe(step.parts, replace);
      return;
    default:
      if ("b" in step) {
        step.a = replace(step.a);
        step.b = replace(step.b);
      }
  }
}

function replaceInProbe(parts: ProbePart[], replace: (operand: Operand) => Operand): void {
  for (const part of parts) if (typeof part !== "string") part.value = replace(part.value);
}

/** Visits each variable that the step itself reads, those of `asm` included. */
export function forEachUse(step: Operation | Exit, visit: (variable: Variable) => void): void {
  if (step.op === "asm") {
    for (const operand of step.operands) if (operand.kind === "variable") visit(operand);
    return;
  }
  replaceUses(step, (operand) => {
    if (operand.kind === "variable") visit(operand);
    return operand;
  });
}

/** Every operand that the step reads: constants and addresses too. */
export function usesOf(step: Operation | Exit): Operand[] {
  if (step.op === "asm") return step.operands.filter((operand) => operand.kind !== "array");
  const operands: Operand[] = [];
  replaceUses(step, (operand) => {
    operands.push(operand);
    return operand;
  });
  return operands;
}

/** The variable that the step is sure to overwrite. A call and `asm` may write others. */
export function destOf(step: Operation | Exit): Variable | undefined {
  return (step as { dest?: Variable }).dest;
}

/** Visits the variables and RAM arrays that the step names, read or written. */
export function forEachStorage(
  step: Operation | Exit,
  visit: (storage: Variable | RamArray) => void,
): void {
  forEachUse(step, visit);
  const dest = destOf(step);
  if (dest) visit(dest);
  if (step.op === "asm") {
    for (const operand of step.operands) if (operand.kind === "array") visit(operand);
  } else if (step.op === "load" || step.op === "store" || step.op === "fill") {
    if (step.array.kind === "array") visit(step.array);
  }
}

/** A block may be listed more than once. */
export function successorsOf(exit: Exit): Block[] {
  switch (exit.op) {
    case "jump":
      return [exit.target];
    case "branch":
      return [exit.ifTrue, exit.ifFalse];
    case "switch":
      return [...exit.cases.map(({ target }) => target), exit.otherwise];
    case "suspend":
      return [exit.resume];
    default:
      return [];
  }
}

export function replaceSuccessors(exit: Exit, replace: (block: Block) => Block): void {
  if (exit.op === "jump") exit.target = replace(exit.target);
  else if (exit.op === "suspend") exit.resume = replace(exit.resume);
  else if (exit.op === "branch") {
    exit.ifTrue = replace(exit.ifTrue);
    exit.ifFalse = replace(exit.ifFalse);
  } else if (exit.op === "switch") {
    for (const arm of exit.cases) arm.target = replace(arm.target);
    exit.otherwise = replace(exit.otherwise);
  }
}

/** One entry per edge. */
export function predecessorsOf(fn: IrFunction): Map<Block, Block[]> {
  const predecessors = new Map<Block, Block[]>();
  for (const block of fn.blocks) predecessors.set(block, []);
  for (const block of fn.blocks)
    for (const next of successorsOf(block.terminator)) predecessors.get(next)!.push(block);
  return predecessors;
}

/** The function that the step runs, if any. */
export function calleeOf(step: Operation | Exit): IrFunction | undefined {
  if (step.op === "call") return step.callee;
  return step.op === "startTask" || step.op === "resumeTask" ? step.task : undefined;
}

/** The reachable blocks, each before its successors, loops aside. */
export function reversePostorder(fn: IrFunction): Block[] {
  return postorder([fn.blocks[0]], (block) => successorsOf(block.terminator)).toReversed();
}
