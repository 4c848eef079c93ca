// Checks a value graph that has outlived a pass: it must still describe the IR, and be in static
// single assignment form.

import type { Variable } from "../../ir/ir.ts";
import { destOf, replaceUses } from "../../ir/visit.ts";
import type { FunctionValues, Site, Value, ValueBlock, ValueGraph } from "./values.ts";

export function verifyValues(graph: ValueGraph): string[] {
  const problems: string[] = [];
  for (const values of graph.functions.values()) {
    const problem = values.blocks.every(matchesIr)
      ? missingPhi(values, graph)
      : "the value graph no longer matches the steps";
    if (problem) problems.push(`In ${values.fn.name}, ${problem}.`);
  }
  return problems;
}

function matchesIr({ node: { block }, sites }: ValueBlock): boolean {
  const matches = ({ step, inputs, result }: Site, at: number): boolean => {
    let uses = 0;
    if (step.op !== "asm") replaceUses(step, (operand) => (uses++, operand));
    const isInPlace = step === (block.instructions[at] ?? block.terminator);
    return isInPlace && uses === inputs.length && !result === !destOf(step);
  };
  return sites.length === block.instructions.length + 1 && sites.every(matches);
}

/** A block that leads back to a loop's head, and writes a variable that the head reads, needs a phi. */
function missingPhi({ fn, blocks }: FunctionValues, { usage }: ValueGraph): string | undefined {
  for (const head of blocks) {
    const latches = head.edgesIn.filter(({ from }) => head.node.dominates(from.node));
    if (latches.length === 0) continue;
    const written = new Set<Variable | undefined>();
    for (const { from } of latches)
      for (const { result } of from.sites) if (result) written.add(result.variable);
    const isStale = ({ root: { variable, kind, site }, root }: Value): boolean =>
      written.has(variable) &&
      !usage.isVolatile(variable!, fn) &&
      kind !== "outside" &&
      (site ? site.block !== head : !head.phis.includes(root));
    const stale = head.sites.flatMap(({ inputs }) => inputs).find(isStale);
    if (stale)
      return `the loop changes ${stale.variable!.name}, but the value graph has no phi for it`;
  }
  return undefined;
}
