// Inlining of machine code: what one place calls, and what is as short as its call.

import { INSTRUCTIONS } from "../../chip/instructions.ts";
import type { Origin } from "../ir/ir.ts";
import { calleeOf, calleesOf, wordsIn } from "../machine/effects.ts";
import type {
  MachineBlock,
  MachineFunction,
  MachineInstruction,
  MachineProgram,
} from "../machine/machine.ts";
import type { Scopes } from "./improve/scopes.ts";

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

/**
 * Functions that turn out, once tightened, to be hardly longer than their calls. Each is copied
 * into its callers before those are tightened.
 */
export class ShortFunctions {
  private readonly calls = new Map<MachineFunction, number>();
  private readonly bodies = new Map<MachineFunction, readonly MachineInstruction[]>();

  constructor(private readonly scopes: Scopes) {
    for (const callee of scopes.functions.flatMap(calleesOf))
      this.calls.set(callee, (this.calls.get(callee) ?? 0) + 1);
  }

  /** Notes the function if it is short, and names no RAM of its own. */
  consider(fn: MachineFunction): void {
    const [{ instructions, exit }] = fn.blocks;
    if (fn.kind !== "plain" || exit.kind !== "return") return;
    const { scopes } = this;
    const isPortable = ({ operand }: MachineInstruction): boolean => {
      if (operand?.kind !== "ram") return operand?.kind !== "function";
      const { object } = operand.nibble;
      return scopes.globals.has(object) || scopes.isUntracked(object, fn);
    };
    const { parameters, results } = scopes.signatureOf(fn);
    const words = wordsIn(instructions);
    // A caller also gains about a word by knowing what becomes of its registers.
    const growth = this.calls.get(fn)! * (words - INSTRUCTIONS.CALL.words - 1) - words;
    if (
      growth <= 0 &&
      parameters.length < 2 &&
      results.length < 2 &&
      instructions.every(isPortable)
    )
      this.bodies.set(fn, instructions);
  }

  inlineInto({ blocks }: MachineFunction): void {
    for (const block of this.bodies.size > 0 ? blocks : [])
      block.instructions = block.instructions.flatMap((call) => {
        const body = call.operand?.kind === "function" && this.bodies.get(call.operand.callee);
        return body ? body.map((instruction) => calledFrom(instruction, call)) : call;
      });
  }

  isInlined(fn: MachineFunction): boolean {
    return this.bodies.has(fn);
  }
}

function calledFrom(instruction: MachineInstruction, call: MachineInstruction): MachineInstruction {
  const within = ({ span, caller }: Origin): Origin => ({
    span,
    caller: caller ? within(caller) : call.origin,
  });
  return { ...instruction, origin: within(instruction.origin) };
}
