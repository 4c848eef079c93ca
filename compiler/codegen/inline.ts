// Moves a function's blocks into the one place that calls it.

import { calleeOf, calleesOf } from "../machine/effects.ts";
import type { MachineBlock, MachineFunction, MachineProgram } from "../machine/machine.ts";

/** Inlines those of `candidates` that are called once, and drops those that are not called. */
export function inlineSingleCalls(
  program: MachineProgram,
  candidates: ReadonlySet<MachineFunction>,
): void {
  if (candidates.size === 0) return;
  const calls = new Map<MachineFunction, number>();
  for (const callee of program.functions.flatMap(calleesOf))
    calls.set(callee, (calls.get(callee) ?? 0) + 1);
  const isKept = (fn: MachineFunction): boolean => !candidates.has(fn) || calls.get(fn)! > 1;
  program.functions = program.functions.filter(isKept);
  for (const fn of program.functions)
    fn.blocks = fn.blocks.flatMap((block) => split(block, isKept));
}

function split(first: MachineBlock, isKept: (fn: MachineFunction) => boolean): MachineBlock[] {
  const blocks = [first];
  const { instructions, exit, weight } = first;
  let block = first;
  block.instructions = [];
  for (const instruction of instructions) {
    const callee = calleeOf(instruction);
    if (!callee || isKept(callee)) {
      block.instructions.push(instruction);
      continue;
    }
    const { origin, unless } = instruction;
    const [entry] = callee.blocks;
    const after: MachineBlock = { hint: "after", instructions: [], exit, weight };
    block.exit = unless
      ? { kind: "branch", skip: unless, ifSkips: after, otherwise: entry, origin }
      : { kind: "jump", target: entry, origin };
    for (const inner of callee.blocks) {
      inner.weight *= weight;
      if (inner.exit.kind === "return") inner.exit = { kind: "jump", target: after, origin };
      blocks.push(...split(inner, isKept));
    }
    blocks.push((block = after));
  }
  return blocks;
}
