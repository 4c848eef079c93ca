// What a loop works out from its counter on every round, it can step along instead.

import type { Instruction, IrFunction, Operand, Table } from "../../ir/ir.ts";
import { contains, rangeOfBinary, rangeOfOperand, typeFor } from "../../ir/ranges.ts";
import { type Binary, calleeOf, constant, isBinary } from "../../ir/visit.ts";
import type { Counter } from "../analysis/counters.ts";
import { type Loop, type Place, precedes } from "../analysis/loops.ts";
import { isStoredWhole, rangeOfTable, ROM_WORD } from "../analysis/range-rules.ts";
import type { Usage } from "../analysis/usage.ts";
import type { FunctionValues, ValueBlock } from "../analysis/values.ts";
import { become, forEachStep, type Step, temporary } from "../edit.ts";

/** The functions that read ROM or might, by themselves or in what they call. */
export function romReaders(usage: Usage): Set<IrFunction> {
  const readers = new Set<IrFunction>();
  for (const fn of usage.functions.keys())
    forEachStep(fn, (step) => readsRom(step, readers) && readers.add(fn));
  return readers;
}

function readsRom(step: Step, readers: ReadonlySet<IrFunction>): boolean {
  if (step.op === "load") return step.array.kind === "table";
  if (step.op === "chip") return ["LDPR", "RBPR", "RDN", "RDNI"].includes(step.mnemonic);
  const callee = calleeOf(step as Instruction);
  return callee
    ? readers.has(callee)
    : ["readRom", "asm", "seek", "loadNext", "suspend"].includes(step.op);
}

/** A loop's only read of ROM, if it goes through a table in order, needs no address worked out. */
export function walkTable(
  loop: Loop,
  counter: Counter,
  { fn, blocks }: FunctionValues,
  usage: Usage,
  readers: ReadonlySet<IrFunction>,
): void {
  const [read, another] = loop.places().filter(({ step }) => readsRom(step, readers));
  if (!read || another || counter.stride !== 1n || !loop.runsOncePerRound(read.node)) return;
  const { step } = read;
  if (step.op !== "load" || step.array.kind !== "table" || !fitsWords(step.array)) return;
  const sum = step.index === counter.variable ? undefined : sumBefore(read, step.index, blocks);
  const offset = sum
    ? otherOperand(sum.step, counter)
    : step.index === counter.variable
      ? constant(0)
      : undefined;
  if (!offset || !loop.isInvariant(offset) || !precedes(sum ?? read, counter.update)) return;

  const { origin, array: table } = step;
  const index = temporary(
    "first",
    typeFor(rangeOfBinary("add", counter.startRange, rangeOfOperand(offset))),
  );
  loop.preheader.instructions.push(
    { op: "add", dest: index, a: offset, b: counter.start, origin },
    { op: "seek", table, index, origin },
  );
  become(step, { op: "loadNext", dest: step.dest, table });
  // At once, so that the counter is seen to have one reader less.
  if (sum && usage.isLocal(sum.step.dest) && usage.of(fn).mentions.get(sum.step.dest)?.reads === 1)
    become(sum.step, { op: "copy", dest: sum.step.dest, a: constant(0) });
}

function fitsWords(table: Table): boolean {
  return (
    table.values.every(({ kind }) => kind === "constant") && contains(ROM_WORD, rangeOfTable(table))
  );
}

/** The addition that gives the index, if it is in the same block and never wraps. */
function sumBefore(read: Place, index: Operand, blocks: ValueBlock[]): Place<Binary> | undefined {
  const { sites } = blocks[read.node.index];
  const value = sites.find(({ step }) => step === read.step)?.inputs[0].root;
  const site = value?.site;
  if (!site || site.block.node !== read.node || site.step.op !== "add" || site.step.dest !== index)
    return undefined;
  return isStoredWhole(value) ? { step: site.step, node: read.node } : undefined;
}

function otherOperand({ a, b }: Binary, { variable }: Counter): Operand | undefined {
  if (a === variable) return b;
  return b === variable ? a : undefined;
}

/** Keeps `counter * k` in a variable of its own, and adds to that. */
export function reduceProducts(loop: Loop, counter: Counter): void {
  if (loop.waits) return;
  const { variable, start, stride, update } = counter;
  for (const place of loop.readsOf(variable)) {
    const step = place.step as Instruction;
    if (!isBinary(step) || step.op !== "mul" || !loop.runsOncePerRound(place.node)) continue;
    const factor = otherOperand(step, counter)!;
    const size = stride < 0n ? -stride : stride;
    if (!loop.isInvariant(factor) || (factor.kind !== "constant" && size !== 1n)) continue;
    const { origin } = step;
    const product = temporary(`${variable.name}_times`, step.dest.type);
    const amount = factor.kind === "constant" ? constant(factor.value * size) : factor;
    const { instructions } = update.node.block;
    loop.preheader.instructions.push({ op: "mul", dest: product, a: factor, b: start, origin });
    instructions.splice(instructions.indexOf(update.step), 0, {
      op: stride < 0n ? "sub" : "add",
      dest: product,
      a: product,
      b: amount,
      origin,
    });
    become(step, { op: "copy", dest: step.dest, a: product });
  }
}
