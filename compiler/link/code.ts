// The program as the linker's passes see it, and the questions that they all ask of it.

import type { Mnemonic } from "../../chip/instructions.ts";
import type { Origin } from "../ir/ir.ts";
import { calleeOf, successorsOf } from "../machine/effects.ts";
import type {
  MachineBlock,
  MachineFunction,
  MachineInstruction,
  MachineOperand,
  MachineProgram,
  RamObject,
} from "../machine/machine.ts";

/** How a function that was jumped to, not called, finds its way back. */
export interface SlotlessReturn {
  calls: MachineInstruction[];
  /** With several callers: where LDPC lands, on a JMP for each of `calls`. */
  table?: { block: MachineBlock; alignment: number };
}

/** A JMP whose operand is a function is a tail call. Every other call is a CALL, slotless or not. */
export interface Code {
  reset: MachineFunction;
  interrupt?: MachineFunction;
  /** Those reached from reset, then those reached from the interrupt; callers before callees. */
  functions: MachineFunction[];
  inInterrupt: Set<MachineFunction>;
  slotless: Map<MachineFunction, SlotlessReturn>;
}

/** Keeps what can be reached, and gives each function an entry block that nothing jumps to. */
export function gatherCode({ reset, interrupt }: MachineProgram): Code {
  const code: Code = {
    reset,
    interrupt,
    functions: [],
    inInterrupt: new Set(),
    slotless: new Map(),
  };
  listFunctions(code);
  return code;
}

/** Brings `functions` up to date with the calls that there are. */
export function listFunctions(code: Code): void {
  const interrupting = code.interrupt ? callersFirst(code.interrupt) : [];
  code.functions = callersFirst(code.reset).concat(interrupting);
  code.inInterrupt = new Set(interrupting);
}

/** A function is followed by what it calls, so that a call tree mostly lies in one bank. */
function callersFirst(root: MachineFunction): MachineFunction[] {
  const finished: MachineFunction[] = [];
  const seen = new Set<MachineFunction>();
  const path: { fn: MachineFunction; pending: MachineFunction[] }[] = [];
  const enter = (fn: MachineFunction): void => {
    seen.add(fn);
    tidyBlocks(fn);
    path.push({ fn, pending: [...new Set(callsOf(fn).map((call) => call.callee))] });
  };
  enter(root);
  while (path.length > 0) {
    const next = path[path.length - 1].pending.pop();
    if (!next) finished.push(path.pop()!.fn);
    else if (!seen.has(next)) enter(next);
  }
  return finished.reverse();
}

function tidyBlocks(fn: MachineFunction): void {
  const entry = fn.blocks[0];
  const reached = new Set([entry]);
  let entryIsTarget = false;
  for (const block of reached)
    for (const successor of successorsOf(block)) {
      reached.add(successor);
      entryIsTarget ||= successor === entry;
    }
  fn.blocks = fn.blocks.filter((block) => reached.has(block));
  if (entryIsTarget) fn.blocks.unshift(blockBefore(entry, "start", []));
}

/** A new block that runs `instructions` and goes on to `target`. */
export function blockBefore(
  target: MachineBlock,
  hint: string,
  instructions: MachineInstruction[],
): MachineBlock {
  return {
    hint,
    instructions,
    exit: { kind: "jump", target, origin: originOf(target) },
    weight: 1,
  };
}

/** Sends every return through one new last block, which runs `instructions`. */
export function addEpilogue(fn: MachineFunction, instructions: MachineInstruction[]): void {
  const returning = fn.blocks.filter((block) => block.exit.kind === "return");
  if (returning.length === 0) return;
  const { exit } = returning[returning.length - 1];
  const target: MachineBlock = { hint: "done", instructions, exit, weight: 1 };
  for (const block of returning) block.exit = { kind: "jump", target, origin: block.exit.origin };
  fn.blocks.push(target);
}

export function originOf(block: MachineBlock): Origin {
  return (block.instructions[0] ?? block.exit).origin;
}

export interface Call {
  callee: MachineFunction;
  instruction: MachineInstruction;
  block: MachineBlock;
}

export function callsOf(fn: MachineFunction): Call[] {
  const calls: Call[] = [];
  for (const block of fn.blocks)
    for (const instruction of block.instructions) {
      const callee = calleeOf(instruction);
      if (callee) calls.push({ callee, instruction, block });
    }
  return calls;
}

export function endsInTailCall({ instructions }: MachineBlock): boolean {
  const last = instructions[instructions.length - 1];
  return last?.mnemonic === "JMP" && !last.unless;
}

export function forEachInstruction(
  functions: Iterable<MachineFunction>,
  visit: (instruction: MachineInstruction) => void,
): void {
  for (const fn of functions)
    for (const block of fn.blocks) for (const instruction of block.instructions) visit(instruction);
}

/** The object whose page must be selected for this instruction. */
export function objectOf({ operand, through }: MachineInstruction): RamObject | undefined {
  return operand?.kind === "ram" ? operand.nibble.object : through;
}

export function ramOperand(object: RamObject): MachineOperand {
  return { kind: "ram", nibble: { object, offset: 0 } };
}

/** Makes instructions that share an origin. */
export function instructionMaker(
  origin: Origin,
): (mnemonic: Mnemonic, operand?: MachineOperand, why?: string) => MachineInstruction {
  return (mnemonic, operand, why) => ({ mnemonic, operand, origin, why });
}

/** The innermost place in the user's own files, or else the innermost of all. */
export function userOrigin(origin: Origin): Origin {
  for (let at: Origin | undefined = origin; at; at = at.caller)
    if (!at.span.file.isLibrary) return at;
  return origin;
}
