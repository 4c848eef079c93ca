// Keeps a counter less its limit, so that `count++; if (count === 60)` is a test of the carry.

import type { Block, Constant, Instruction, Variable } from "../../ir/ir.ts";
import { wrap } from "../../ir/ranges.ts";
import { constant, destOf, forEachStorage, replaceUses, usesOf } from "../../ir/visit.ts";
import { loopsOf } from "../analysis/loops.ts";
import type { Usage } from "../../ir/usage.ts";
import { append } from "../../lists-by-key.ts";
import { setDest, type Step, temporary } from "../edit.ts";

/** Blocks that need the plain value. Each costs an addition, in code that runs once. */
const MOST_CONVERSIONS = 2;

interface Mention {
  readonly step: Step;
  readonly block: Block;
}

export function biasCounters(usage: Usage): void {
  const limits = new Map<Variable, { limit: bigint; block: Block }>();
  const blocks = [...usage.functions.values()].flatMap(({ nodes }) =>
    nodes.map(({ block }) => block),
  );
  for (const block of blocks) {
    const { instructions, terminator } = block;
    const last = instructions.at(-1);
    if (
      last?.op !== "add" ||
      last.a !== last.dest ||
      last.b.kind !== "constant" ||
      last.b.value !== 1n
    )
      continue;
    const limit =
      terminator.op === "branch" && isFree(terminator, last.dest) ? terminator.b : undefined;
    if (limit?.kind === "constant" && !limits.has(last.dest))
      limits.set(last.dest, { limit: limit.value, block });
  }
  if (limits.size === 0) return;

  const mentions = new Map<Variable, Mention[]>();
  for (const block of blocks)
    for (const step of [...block.instructions, block.terminator])
      forEachStorage(step, (storage) => {
        if (
          storage.kind === "variable" &&
          limits.has(storage) &&
          mentions.get(storage)?.at(-1)?.step !== step
        )
          append(mentions, storage, { step, block });
      });
  const parameters = new Set([...usage.functions.keys()].flatMap((fn) => fn.parameters));
  const looping = loopingBlocks(usage);

  for (const [variable, { limit, block }] of limits) {
    if (limit === 0n || variable.type.bits % 4 !== 0 || variable.type.signed) continue;
    if (parameters.has(variable) || usage.isPinned(variable)) continue;
    const conversions = mentions.get(variable)!.filter(({ step }) => !isFree(step, variable));
    const costly = conversions.filter(
      ({ step }) => !(step.op === "add" && step.dest === variable && step.b.kind === "constant"),
    );
    const isWorthIt =
      conversions.length === 0 ||
      (usage.isLocal(variable) &&
        looping.has(block) &&
        new Set(costly.map((mention) => mention.block)).size <= MOST_CONVERSIONS &&
        conversions.every((mention) => !looping.has(mention.block)));
    if (!isWorthIt) continue;
    const plainIn = new Map<Block, Variable>();
    for (const mention of mentions.get(variable)!) bias(mention, variable, limit, plainIn);
    // It no longer holds what the source says.
    variable.declaration = undefined;
  }
}

function loopingBlocks(usage: Usage): Set<Block> {
  const loops = [...usage.functions.keys()].flatMap((fn) => loopsOf(fn, usage));
  const counted = loops.filter((loop) => loop.exits.length > 0 && !loop.waits);
  return new Set(counted.flatMap(({ body }) => [...body].map(({ block }) => block)));
}

/** Whether the step needs at most another constant. */
function isFree(step: Step, variable: Variable): boolean {
  switch (step.op) {
    case "copy":
      return step.a.kind === "constant";
    case "add":
    case "sub":
      return step.dest === variable && step.a === variable && step.b !== variable;
    case "branch":
    case "compare":
      if (step.a !== variable || step.b.kind !== "constant" || destOf(step) === variable)
        return false;
      return (
        (step.test === "eq" || step.test === "ne") &&
        wrap(step.b.value, variable.type) === step.b.value
      );
    default:
      return false;
  }
}

/** `plainIn` has, for a block, the variable that holds the unbiased value so far into it. */
function bias(
  { step, block }: Mention,
  variable: Variable,
  limit: bigint,
  plainIn: Map<Block, Variable>,
): void {
  const biased = (value: bigint): Constant => constant(wrap(value - limit, variable.type));
  if (isFree(step, variable)) {
    if (step.op === "copy" && step.a.kind === "constant") step.a = biased(step.a.value);
    else if ("test" in step && step.b.kind === "constant") step.b = biased(step.b.value);
    plainIn.delete(block);
    return;
  }
  const { instructions } = block;
  const { origin } = step;
  const position = (): number =>
    step === block.terminator ? instructions.length : instructions.indexOf(step as Instruction);
  if (usesOf(step).includes(variable)) {
    const plain = plainIn.get(block) ?? temporary(variable.name, variable.type);
    if (!plainIn.has(block))
      instructions.splice(position(), 0, {
        op: "add",
        dest: plain,
        a: variable,
        b: constant(limit),
        origin,
      });
    plainIn.set(block, plain);
    replaceUses(step, (operand) => (operand === variable ? plain : operand));
  }
  if (destOf(step) === variable) {
    const plain = temporary(variable.name, variable.type);
    instructions.splice(position() + 1, 0, {
      op: "sub",
      dest: variable,
      a: plain,
      b: constant(limit),
      origin,
    });
    setDest(step, plain);
    plainIn.set(block, plain);
  }
}
