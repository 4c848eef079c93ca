// Calls that take no stack slot: the callee is inlined, or is jumped to and jumps back.

import { INSTRUCTIONS } from "../../chip/instructions.ts";
import { MEMORY_REGISTER } from "../../chip/registers.ts";
import { calleeOf } from "../machine/effects.ts";
import type {
  MachineBlock,
  MachineFunction,
  MachineInstruction,
  MachineOperand,
  RamObject,
} from "../machine/machine.ts";
import { addEpilogue, type Call, type Code, instructionMaker, ramOperand } from "./code.ts";
import type { StackUse } from "./linked.ts";

type Method = StackUse["slotless"][number]["by"];

const RPT_NIBBLES = 6;
/** Words that returning through LDPC adds to the callee, and to each call. */
const LDPC_WORDS = { callee: 14, call: 5 };

function cheapestMethod(fn: MachineFunction, calls: Call[]): { by: Method; words: number } {
  if (calls.length === 1) return { by: "JMP", words: 1 };
  const words = LDPC_WORDS.callee + LDPC_WORDS.call * calls.length;
  const [{ instructions, exit }] = fn.blocks;
  const inlinedWords = (instructions.length - 2) * calls.length - instructions.length;
  const canInline =
    exit.kind === "return" &&
    inlinedWords <= words &&
    !instructions.some(calleeOf) &&
    !calls.some((call) => call.instruction.unless);
  return canInline || fn.isOutlined
    ? { by: "inlining", words: inlinedWords }
    : { by: "LDPC", words };
}

/** The words that it adds to give this function no slot. */
export function costOfSlotless(fn: MachineFunction, calls: Call[]): number {
  return cheapestMethod(fn, calls).words;
}

export function makeSlotless(
  code: Code,
  chosen: Set<MachineFunction>,
  callsTo: Map<MachineFunction, Call[]>,
): StackUse["slotless"] {
  const replacements = new Map<MachineInstruction, MachineInstruction[]>();
  const rewritten = [...chosen].map((fn) => {
    const calls = callsTo.get(fn)!.map((call) => call.instruction);
    const { by } = cheapestMethod(fn, callsTo.get(fn)!);
    if (by === "LDPC") returnThroughLdpc(code, fn, calls, replacements);
    else if (by === "JMP") code.slotless.set(fn, { calls });
    else
      for (const call of calls) {
        const body = fn.blocks[0].instructions.map((instruction) => ({ ...instruction }));
        replacements.set(call, body);
      }
    return { name: fn.name, by };
  });
  if (replacements.size > 0)
    for (const fn of code.functions)
      for (const block of fn.blocks)
        block.instructions = block.instructions.flatMap((old) => replacements.get(old) ?? old);
  return rewritten;
}

/**
 * Each caller has a JMP of its own in an aligned table, so it need only store the nibbles in which
 * that JMP's address differs from the others: one nibble for up to eight callers.
 */
function returnThroughLdpc(
  code: Code,
  fn: MachineFunction,
  calls: MachineInstruction[],
  replacements: Map<MachineInstruction, MachineInstruction[]>,
): void {
  const origin = { span: fn.span };
  const addressBits = Math.ceil(Math.log2(calls.length * INSTRUCTIONS.JMP.words));
  const exit = { kind: "return", origin } as const;
  const block: MachineBlock = { hint: "callers", instructions: [], exit, weight: 1 };
  code.slotless.set(fn, { calls, table: { block, alignment: 2 ** addressBits } });
  const stored = Array.from({ length: Math.ceil(addressBits / 4) }, (_, part) =>
    ramOperand({ name: `${fn.name}_caller_${part}`, size: 1 }),
  );
  const address = (index: number, part: number): MachineOperand => ({
    kind: "romAddress",
    target: block,
    offset: index * INSTRUCTIONS.JMP.words,
    part,
  });
  const rpt = (part: number): MachineOperand => ({
    kind: "memoryRegister",
    address: MEMORY_REGISTER.RPT0 + part,
  });

  const takesA = mayReadA(fn.blocks[0]);
  calls.forEach((call, index) => {
    const make = instructionMaker(call.origin);
    const why = `the stack has no slot for ${fn.name}, so note where it must return`;
    const note = stored.flatMap((nibble, part) => [
      make("MVLA", address(index, part), part === 0 ? why : undefined),
      make("MVAM", nibble),
    ]);
    if (!call.unless) {
      const steps = takesA ? [make("MVAM", rpt(0)), ...note, make("MVMA", rpt(0))] : note;
      replacements.set(call, [...steps, call]);
    } else replacements.set(call, [...keepingAandZ(note, call), call]);
  });

  const make = instructionMaker(origin);
  const result = ramOperand({ name: `${fn.name}_a`, size: 1 });
  const epilogue = [make("MVAM", result, "keep A while RPT is set to the way back")];
  for (let part = 0; part < RPT_NIBBLES; part++)
    epilogue.push(
      part < stored.length ? make("MVMA", stored[part]) : make("MVLA", address(0, part)),
      make("MVAM", rpt(part)),
    );
  addEpilogue(fn, [...epilogue, make("MVMA", result)]);
}

/** For a call under a skip, which may test A or Z, and after which RPT may still be wanted. */
function keepingAandZ(steps: MachineInstruction[], call: MachineInstruction): MachineInstruction[] {
  const make = instructionMaker(call.origin);
  const keptObject: RamObject = { name: "kept_a", size: 1 };
  const kept = ramOperand(keptObject);
  const restore = make("MVMA", kept);
  if (!INSTRUCTIONS[call.unless!.mnemonic].reads.includes("Z"))
    return [make("MVAM", kept), ...steps, restore];
  // Restoring A changes Z, so the skip's outcome moves to C, which any call may change.
  const outcome = [make("SETC"), { ...make("CLRC"), unless: call.unless }];
  call.unless = { mnemonic: "SCNZ" };
  return [...outcome, make("MVAM", kept), ...steps, restore];
}

function mayReadA(entry: MachineBlock): boolean {
  for (const instruction of entry.instructions) {
    const { reads, writes } = INSTRUCTIONS[instruction.mnemonic];
    if (instruction.unless || calleeOf(instruction) || reads.includes("A")) return true;
    if (writes.includes("A")) return false;
  }
  return true;
}
