// What a loop works out from its counter on every round, it can step along instead.

import { type IrFunction, MAX_BITS, type Operand, type Operation } from "../../ir/ir.ts";
import { rangeOfBinary, rangeOfOperand, typeFor } from "../../ir/ranges.ts";
import { readsRom } from "../../ir/rom-readers.ts";
import { type Binary, constant, isBinary } from "../../ir/visit.ts";
import type { Counter } from "../analysis/counters.ts";
import { type Loop, type Place, precedes } from "../analysis/loops.ts";
import { isStoredWhole } from "../analysis/range-rules.ts";
import type { Usage } from "../../ir/usage.ts";
import type { ValueBlock } from "../analysis/values.ts";
import { become, constantOf, temporary, wholeNibbles } from "../edit.ts";

/** A loop's only read of ROM, if it goes through a table in order, needs no address worked out. */
export function walkTable(
  loop: Loop,
  counter: Counter,
  blocks: ValueBlock[],
  readers: ReadonlySet<IrFunction>,
): void {
  const [read, another] = loop.places().filter(({ step }) => readsRom(step, readers));
  if (!read || another || counter.stride !== 1n || !loop.runsOncePerRound(read.node)) return;
  const { step } = read;
  if (step.op !== "load" || step.array.kind !== "table") return;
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

/** A variable that keeps pace with the counter, and how a step's value is had from it. */
interface Follower {
  readonly first: Operation;
  readonly next: Operation;
  readonly read: Operation;
}

/** Keeps `k * counter`, `k << counter` or `k >> counter` in a variable, and steps that along. */
export function followCounter(loop: Loop, counter: Counter, usage: Usage, fn: IrFunction): void {
  if (loop.waits) return;
  for (const { step, node } of loop.readsOf(counter.variable)) {
    if (!isBinary(step) || !loop.isInvariant(otherOperand(step, counter)!)) continue;
    const isOneBit = (): boolean => {
      const [reader] = loop.readsOf(step.dest);
      const isOnly = usage.isLocal(step.dest) && usage.of(fn).mentions.get(step.dest)?.reads === 1;
      return isOnly && reader?.step.op === "and" && constantOf(reader.step.b) === 1n;
    };
    const follower = step.op === "mul" ? product(step, counter) : shifted(step, counter, isOneBit);
    if (!follower || (step.op === "mul" && !loop.runsOncePerRound(node))) continue;
    const { origin } = step;
    const { instructions } = counter.update.node.block;
    loop.preheader.instructions.push({ ...follower.first, origin });
    instructions.splice(instructions.indexOf(counter.update.step), 0, { ...follower.next, origin });
    become(step, follower.read);
  }
}

function product(step: Binary, counter: Counter): Follower | undefined {
  const { variable, start, stride } = counter;
  const factor = otherOperand(step, counter)!;
  const size = stride < 0n ? -stride : stride;
  if (factor.kind !== "constant" && size !== 1n) return undefined;
  const dest = temporary(`${variable.name}_times`, step.dest.type);
  const b = factor.kind === "constant" ? constant(factor.value * size) : factor;
  return {
    first: { op: "mul", dest, a: factor, b: start },
    next: { op: stride < 0n ? "sub" : "add", dest, a: dest, b },
    read: { op: "copy", dest: step.dest, a: dest },
  };
}

function shifted(
  step: Binary,
  { variable, start, startRange, stride }: Counter,
  isOneBit: () => boolean,
): Follower | undefined {
  const { op, a } = step;
  if ((op !== "shl" && op !== "shr") || step.b !== variable || startRange.min < 0n)
    return undefined;
  const b = constant(stride < 0n ? -stride : stride);
  const name = `${variable.name}_shifted`;
  if (op === "shr" && stride < 0n) {
    // Bits that are taken from the top down pass one place in turn.
    if (start.kind !== "constant" || start.value >= MAX_BITS || !isOneBit()) return undefined;
    const dest = temporary(name, wholeNibbles(1n << start.value));
    return {
      first: { op: "copy", dest, a },
      next: { op: "shl", dest, a: dest, b },
      read: { op: "shr", dest: step.dest, a: dest, b: start },
    };
  }
  const isRising = op === "shl" && stride > 0n;
  const whole = typeFor(rangeOfBinary(op, rangeOfOperand(a), startRange));
  if (!isRising && whole.bits > MAX_BITS) return undefined;
  const dest = temporary(name, isRising ? step.dest.type : whole);
  return {
    first: { op, dest, a, b: start },
    next: { op: isRising ? "shl" : "shr", dest, a: dest, b },
    read: { op: "copy", dest: step.dest, a: dest },
  };
}

/** Drops at once what the rewrites above have left unread, so that a counter is seen to only count. */
export function dropUnreadSums(
  loop: Loop,
  { variable }: Counter,
  usage: Usage,
  fn: IrFunction,
): void {
  for (const { step } of loop.readsOf(variable)) {
    if (
      (step.op !== "add" && step.op !== "sub") ||
      !usage.isLocal(step.dest) ||
      usage.isPinned(step.dest)
    )
      continue;
    const staysInBlock = usage.of(fn).mentions.get(step.dest)?.neededIn.length === 0;
    if (staysInBlock && loop.readsOf(step.dest).length === 0)
      become(step, { op: "copy", dest: step.dest, a: constant(0) });
  }
}
