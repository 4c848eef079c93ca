// Writes out a short loop, where knowing the counter makes the copies about as small as the loop.

import { evaluateBinary } from "../../ir/evaluate.ts";
import type { Block, IrFunction, Operand, Variable } from "../../ir/ir.ts";
import {
  constant,
  destOf,
  isBinary,
  replaceSuccessors,
  replaceUses,
  usesOf,
} from "../../ir/visit.ts";
import { wordsOf } from "../analysis/cost.ts";
import { type Counter, countersOf, exitTestOf } from "../analysis/counters.ts";
import type { LoopBounds } from "../analysis/loop-bounds.ts";
import { type Loop, loopsOf } from "../analysis/loops.ts";
import type { Usage } from "../../ir/usage.ts";
import type { ValueGraph } from "../analysis/values.ts";
import { cloneBlocks, cloneStep, nibblesOf, type Step } from "../edit.ts";

const MOST_ROUNDS = 8n;
/** What the copies may cost beyond the loop, since they are also faster. */
const SPARE_WORDS = 4;

/** Needs preheaders, and the values' ranges. True if any loop was written out. */
export function unrollLoops(graph: ValueGraph, rounds: LoopBounds["rounds"]): boolean {
  let changed = false;
  for (const { fn, blocks } of graph.functions.values()) {
    const copies = new Map<Block, Block[]>();
    for (const loop of loopsOf(fn, graph.usage)) {
      const count = rounds.get(blocks[loop.head.index]);
      const isInnermost = [...loop.body].every((node) => node === loop.head || !node.isLoopHead);
      if (count === undefined || count > MOST_ROUNDS || !isInnermost || loop.waits) continue;
      const counter = countersOf(loop, blocks).find((each) => exitTestOf(each, loop, blocks));
      if (
        counter?.start.kind !== "constant" ||
        !isWorthIt(loop, counter, counter.start.value, Number(count))
      )
        continue;
      copies.set(loop.head.block, writeOut(loop, Number(count), fn, graph.usage));
    }
    if (copies.size === 0) continue;
    changed = true;
    fn.blocks = fn.blocks.flatMap((block) => [...(copies.get(block) ?? []), block]);
  }
  return changed;
}

function isWorthIt(
  loop: Loop,
  { variable, stride }: Counter,
  start: bigint,
  rounds: number,
): boolean {
  const steps = loop.places().map(({ step }) => step);
  let words = 0;
  for (let round = 0; round < rounds; round++) {
    const known = new Map([[variable, start + BigInt(round) * stride]]);
    for (const step of steps) words += wordsKnowing(step, known);
  }
  return words <= steps.reduce((sum, step) => sum + wordsOf(step), SPARE_WORDS);
}

/** What a step costs once some variables are constants. It adds what it works out to `known`. */
function wordsKnowing(original: Step, known: Map<Variable, bigint>): number {
  const step = cloneStep(original);
  replaceUses(step, (operand): Operand => {
    const value = operand.kind === "variable" ? known.get(operand) : undefined;
    return value === undefined ? operand : constant(value);
  });
  const values = usesOf(step).flatMap((operand) =>
    operand.kind === "constant" ? operand.value : [],
  );
  const dest = destOf(step);
  if (dest) known.delete(dest);
  if (step.op === "copy" && values.length === 1) known.set(step.dest, values[0]);
  else if (isBinary(step) && values.length === 2)
    known.set(dest!, evaluateBinary(step.op, values[0], values[1]));
  if ((dest && known.has(dest)) || ("test" in step && values.length === 2)) return 0;
  if (step.op === "load" && step.index.kind === "constant")
    return step.array.kind === "table" ? 0 : nibblesOf(step.dest.type);
  if (step.op === "store" && step.index.kind === "constant") return 2 * nibblesOf(step.array.type);
  return wordsOf(step);
}

/** The copies, which take the loop's place. Its own blocks can no longer be reached. */
function writeOut(loop: Loop, rounds: number, fn: IrFunction, usage: Usage): Block[] {
  const { mentions } = usage.of(fn);
  const body = [...loop.body].toSorted((a, b) => a.index - b.index).map(({ block }) => block);
  const uses = loop.places().flatMap(({ step }) => usesOf(step));
  /** Each copy gets its own of the variables that live within one round. */
  const isOfOneRound = (variable: Variable): boolean => {
    const { reads, writes } = mentions.get(variable)!;
    if (!usage.isLocal(variable) || writes > 1 || loop.isInvariant(variable)) return false;
    return uses.filter((used) => used === variable).length === reads;
  };
  const { origin } = body[0].terminator;
  const blocks: Block[] = [
    { hint: "never", instructions: [], terminator: { op: "unreachable", origin } },
  ];
  for (let round = 0; round < rounds; round++) {
    const copies = cloneBlocks(body, isOfOneRound);
    for (const { terminator } of copies)
      replaceSuccessors(terminator, (next) => (next === copies[0] ? blocks[0] : next));
    blocks.unshift(...copies);
  }
  replaceSuccessors(loop.preheader.terminator, () => blocks[0]);
  return blocks;
}
