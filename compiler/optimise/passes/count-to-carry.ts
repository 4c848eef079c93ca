// Ends loops on a carry, which the chip gets for nothing, in place of a comparison.

import type { Instruction, Operand, Variable } from "../../ir/ir.ts";
import { bitLength, fits, type Range, rangeOfBinary, rangeOfType, wrap } from "../../ir/ranges.ts";
import { constant } from "../../ir/visit.ts";
import { type Counter, type ExitTest, slackOf } from "../analysis/counters.ts";
import type { Loop } from "../analysis/loops.ts";
import { copy, renameIn, temporary, wholeNibbles } from "../edit.ts";

/** For a counter that nothing reads after its loop. */
export function countToCarry(loop: Loop, counter: Counter, exit: ExitTest): void {
  const readers = loop.readsOf(counter.variable);
  const onlyCounts = readers.every(
    ({ step }) => step === counter.update.step || step === exit.place.step,
  );
  if (onlyCounts) replaceCounter(loop, counter, exit);
  else wrapAtEnd(loop, counter, exit);
}

/** Counts the times that the test passes, in a new variable. */
function replaceCounter(loop: Loop, counter: Counter, exit: ExitTest): void {
  const { stride, update } = counter;
  const slack = slackOf(counter, exit);
  if (slack === undefined) return;
  const size = stride < 0n ? -stride : stride;
  const [low, high] =
    stride > 0n ? [counter.startRange, exit.boundRange] : [exit.boundRange, counter.startRange];
  const gap = rangeOfBinary("sub", high, low);
  const distance: Range = { min: gap.min + slack, max: gap.max + slack };
  const isFixed = distance.min === distance.max;
  if (distance.min < 0n || (!isFixed && size !== 1n) || bitLength(distance.max) > 32) return;

  const passes = (distance.max + size - 1n) / size;
  const left = temporary(`${counter.variable.name}_left`, wholeNibbles(passes));
  const { origin } = exit.place.step;
  const { instructions } = loop.preheader;
  if (isFixed) instructions.push(copy(left, constant(wrap(-passes - 1n, left.type)), origin));
  else {
    const [a, b]: Operand[] =
      stride > 0n ? [exit.bound, counter.start] : [counter.start, exit.bound];
    instructions.push(
      { op: "sub", dest: left, a, b, origin },
      { op: "add", dest: left, a: left, b: constant(slack), origin },
    );
  }
  const updates = update.node.block.instructions;
  updates.splice(updates.indexOf(update.step), 1);
  const step: Instruction = {
    op: isFixed ? "add" : "sub",
    dest: left,
    a: left,
    b: constant(1),
    origin,
  };
  exit.place.node.block.instructions.push(step);
  leaveAt(exit, left, isFixed ? 0n : rangeOfType(left.type).max);
}

/** A counter that stops just past a whole number of nibbles can wrap there, and needs one less. */
function wrapAtEnd(loop: Loop, counter: Counter, exit: ExitTest): void {
  const { variable, stride, startRange, update } = counter;
  const slack = slackOf(counter, exit);
  const isLast = exit.place.node.block.instructions.at(-1) === update.step;
  if (slack === undefined || !isLast || exit.bound.kind !== "constant" || stride * stride !== 1n)
    return;
  const end = exit.bound.value + stride * (slack + 1n);
  const type = wholeNibbles(stride > 0n ? end - 1n : startRange.max);
  const { max } = rangeOfType(type);
  if (end !== (stride > 0n ? max + 1n : -1n) || !fits(startRange, type)) return;

  const wrapping: Variable = { ...variable, type };
  for (const { step } of loop.places())
    renameIn(step, (each) => (each === variable ? wrapping : each));
  loop.preheader.instructions.push(copy(wrapping, counter.start, update.step.origin));
  leaveAt(exit, wrapping, wrap(end, type));
}

function leaveAt({ place, staysIfTrue }: ExitTest, variable: Variable, end: bigint): void {
  Object.assign(place.step, { test: staysIfTrue ? "ne" : "eq", a: variable, b: constant(end) });
}
