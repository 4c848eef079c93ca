// Which bits of each value can affect what the program does. A value with none is dead.

import type { Exit, IntType, Operation } from "../../ir/ir.ts";
import { LONGEST_SHIFT } from "../../ir/evaluate.ts";
import { bitLength, type Range, rangeOfOperand } from "../../ir/ranges.ts";
import type { Site, Value, ValueGraph } from "./values.ts";

/** As a mask: a number has infinitely many bits, the high ones copies of its sign. */
const ALL = -1n;

/** Whether the step matters even if nothing reads what it writes. */
export function hasEffect(step: Operation | Exit): boolean {
  switch (step.op) {
    case "copy":
    case "load":
    case "readRom":
    case "taskIsRunning":
      return false;
    default:
      return step.op === "branch" || !("b" in step);
  }
}

export function lowBits(count: number): bigint {
  return (1n << BigInt(count)) - 1n;
}

/** Fills in `demanded`. */
export function findDemand(graph: ValueGraph): void {
  const { usage } = graph;
  const pending: Value[] = [];
  /** For an array's cell: the indexes of its stores, which matter once its elements do. */
  const indexes = new Map<Value, Value[]>();

  const demand = (value: Value, mask: bigint): void => {
    const demanded = value.demanded | storedBits(mask, value.type);
    if (demanded === value.demanded) return;
    value.demanded = demanded;
    if (value.kind !== "literal") pending.push(value);
  };

  for (const [storage, cell] of graph.cells)
    if (storage.kind === "array" && usage.isPinned(storage)) demand(cell, ALL);
  for (const value of graph.values)
    if (value.variable && value.kind !== "phi" && usage.isPinned(value.variable))
      demand(value, ALL);
  graph.forEachSite(({ step, inputs }) => {
    if (step.op === "store") {
      const cell = graph.cellOf(step.array);
      if (!indexes.has(cell)) indexes.set(cell, []);
      indexes.get(cell)!.push(inputs[0]);
    } else if (step.op === "writeRegister") {
      inputs.forEach((input, at) => demand(input, at === inputs.length - 1 ? 15n : ALL));
    } else if (hasEffect(step) && step.op !== "call" && step.op !== "return" && step.op !== "fill")
      for (const input of inputs) demand(input, ALL);
  });

  for (let value = pending.pop(); value; value = pending.pop()) {
    const { site, inputs, demanded } = value;
    if (site?.step.op === "load") demand(site.inputs[0], ALL);
    for (const index of indexes.get(value) ?? []) demand(index, ALL);
    inputs.forEach((input, at) => demand(input, site ? demandOnInput(site, at) : demanded));
  }
}

/** The bits of a type's own that decide the bits of `mask`. */
function storedBits(mask: bigint, { bits, signed }: IntType): bigint {
  const own = BigInt.asUintN(bits, mask);
  return signed && own !== mask ? own | (1n << BigInt(bits - 1)) : own;
}

/** The bits of one of the result's inputs that its own demanded bits depend on. */
function demandOnInput({ step, result }: Site, at: number): bigint {
  const { demanded } = result!;
  switch (step.op) {
    case "copy":
    case "call":
    case "xor":
      return demanded;
    case "load":
      return step.array.kind === "array" ? demanded : ALL;
    case "add":
    case "sub":
    case "mul":
      return lowBits(bitLength(demanded));
    case "and": {
      const other = at === 0 ? step.b : step.a;
      if (other.kind === "constant") return demanded & other.value;
      const { min, max } = rangeOfOperand(other);
      return min < 0n ? demanded : demanded & max;
    }
    case "or":
      return at === 0 && step.b.kind === "constant" ? demanded & ~step.b.value : demanded;
    case "shl":
    case "shr":
      if (at === 1) return ALL;
      return demandOnShifted(step.op, demanded, rangeOfOperand(step.b));
    default:
      return ALL;
  }
}

function demandOnShifted(op: "shl" | "shr", demanded: bigint, count: Range): bigint {
  const isFixed = count.min === count.max && count.min >= 0n;
  if (op === "shl") return isFixed ? demanded >> count.min : lowBits(bitLength(demanded));
  if (count.min < 0n || count.max > LONGEST_SHIFT) return ALL;
  return isFixed ? demanded << count.min : lowBits(bitLength(demanded) + Number(count.max));
}
