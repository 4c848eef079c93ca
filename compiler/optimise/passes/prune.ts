// Uses demanded bits: drops what nothing needs, down to parameters, results and masks.

import type { Instruction } from "../../ir/ir.ts";
import { type Binary, constant, isBinary, replaceUses } from "../../ir/visit.ts";
import { hasEffect } from "../analysis/demand.ts";
import type { Site, ValueGraph } from "../analysis/values.ts";
import { become } from "../edit.ts";

export function pruneByDemand(graph: ValueGraph): void {
  for (const { fn, blocks, parameters, result } of graph.functions.values()) {
    fn.parameters = fn.parameters.filter((_, at) => parameters[at].demanded !== 0n);
    if (result?.demanded === 0n) fn.result = undefined;
    for (const { node, sites } of blocks) {
      const kept = sites.filter((site) => isNeeded(site, graph));
      for (const site of kept) pruneSite(site, graph);
      node.block.instructions = kept.slice(0, -1).map(({ step }) => step as Instruction);
      if (node.block.terminator.op === "return" && !fn.result)
        node.block.terminator.value = undefined;
    }
  }
}

function isNeeded({ step, result }: Site, graph: ValueGraph): boolean {
  if (step.op === "store" || step.op === "fill") return graph.cellOf(step.array).demanded !== 0n;
  if (step.op === "copy" && step.a === step.dest && !graph.usage.isPinned(step.dest)) return false;
  return hasEffect(step) || result!.demanded !== 0n;
}

function pruneSite({ step, inputs, result }: Site, graph: ValueGraph): void {
  let at = 0;
  // Such an operand's own computation is dropped, so it must not be read.
  replaceUses(step, (operand) =>
    inputs[at++].demanded === 0n && operand.kind === "variable" ? constant(0) : operand,
  );
  if (step.op === "call") {
    const { parameters } = graph.functions.get(step.callee)!;
    step.args = step.args.filter((_, index) => parameters[index].demanded !== 0n);
    if (result?.demanded === 0n) step.dest = undefined;
  } else if (result && isBinary(step)) dropIdleMask(step, result.demanded);
}

function dropIdleMask(step: Binary, demanded: bigint): void {
  if (step.b.kind !== "constant" || step.dest.type.bits % 4 !== 0) return;
  const { op, dest, a } = step;
  const changedBits =
    op === "and" ? ~step.b.value : op === "or" || op === "xor" ? step.b.value : -1n;
  if ((changedBits & demanded) === 0n) become(step, { op: "copy", dest, a });
}
