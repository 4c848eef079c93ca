// Makes a subroutine of each run of instructions that is repeated often enough to pay for its calls.

import { INSTRUCTIONS } from "../../chip/instructions.ts";
import { wordsIn } from "../machine/effects.ts";
import type { MachineBlock, MachineFunction, MachineInstruction } from "../machine/machine.ts";
import { Keys } from "./improve/instructions.ts";

/** A program shorter than this has no need to give cycles for words. */
const FEWEST_WORDS = 256;
/** A block that runs more often than this for each call is left as it is. */
const HEAVIEST = 3;
const LONGEST_RUN = 48;
/** A subroutine must save this much, since the linker may have to select a page in it. */
const LEAST_SAVING = 2;

interface Repeat {
  readonly length: number;
  readonly starts: number[];
}

/** Gives the subroutines, for the caller to add to the program. */
export function outline(functions: readonly MachineFunction[]): MachineFunction[] {
  const all = functions.flatMap((fn) => fn.blocks);
  const total = all.reduce((sum, block) => sum + wordsIn(block.instructions), 0);
  if (total < FEWEST_WORDS) return [];
  const blocks = all.filter((block) => block.weight <= HEAVIEST);
  // One long text, in which every block ends in a gap.
  const text = blocks.flatMap((block) => [...block.instructions, undefined]);
  const runAt = (start: number, length: number): MachineInstruction[] =>
    text.slice(start, start + length) as MachineInstruction[];
  const isTaken = new Uint8Array(text.length);
  const free = ({ length, starts }: Repeat): Repeat => {
    let end = 0;
    const isFree = (start: number): boolean => {
      if (start < end || isTaken.subarray(start, start + length).includes(1)) return false;
      end = start + length;
      return true;
    };
    return { length, starts: starts.filter(isFree) };
  };
  const savingOf = ({ length, starts }: Repeat): number => {
    const words = starts.length > 0 ? wordsIn(runAt(starts[0], length)) : 0;
    return starts.length * (words - INSTRUCTIONS.CALL.words) - words - INSTRUCTIONS.RET.words;
  };

  // By saving. One that has lost places to a better one is put back lower down.
  const queue: Repeat[][] = [];
  const offer = (repeat: Repeat): void => {
    const saving = savingOf(repeat);
    if (saving >= LEAST_SAVING) (queue[saving] ??= []).push(repeat);
  };
  for (const repeat of findRepeats(symbolsOf(text))) offer(free(repeat));
  const subroutines: MachineFunction[] = [];
  const calls = new Map<number, MachineInstruction>();
  for (let saving = queue.length - 1; saving >= LEAST_SAVING; saving--)
    for (const offered of queue[saving] ?? []) {
      const repeat = free(offered);
      if (repeat.starts.length < offered.starts.length) {
        offer(repeat);
        continue;
      }
      const callee = subroutineOf(runAt(repeat.starts[0], repeat.length));
      subroutines.push(callee);
      const why = `shares ${repeat.length} instructions among ${repeat.starts.length} places`;
      for (const start of repeat.starts) {
        const { origin } = text[start]!;
        calls.set(start, { mnemonic: "CALL", operand: { kind: "function", callee }, origin, why });
        isTaken.fill(1, start, start + repeat.length);
      }
    }

  let start = 0;
  for (const block of blocks) {
    const { instructions } = block;
    block.instructions = instructions.flatMap(
      (instruction, at) => calls.get(start + at) ?? (isTaken[start + at] ? [] : instruction),
    );
    start += instructions.length + 1;
  }
  return subroutines;
}

function subroutineOf(instructions: MachineInstruction[]): MachineFunction {
  const { origin } = instructions[0];
  const block: MachineBlock = {
    hint: "entry",
    instructions,
    exit: { kind: "return", origin },
    weight: 1,
  };
  return { name: "shared", kind: "plain", blocks: [block], span: origin.span, isOutlined: true };
}

/** Equal instructions get equal numbers; a gap, or one that must stay in place, gets 0. */
function symbolsOf(text: readonly (MachineInstruction | undefined)[]): Int32Array {
  const keys = new Keys();
  const numbers = new Map<string, number>();
  return Int32Array.from(text, (instruction) => {
    if (!instruction) return 0;
    // A NOP is there for its timing, or as a mark.
    const { mnemonic } = instruction;
    if (mnemonic === "NOP" || INSTRUCTIONS[mnemonic].flow !== "next") return 0;
    const key = keys.of(instruction);
    if (!numbers.has(key)) numbers.set(key, numbers.size + 1);
    return numbers.get(key)!;
  });
}

/** Each run that occurs twice or more, and that not all its places go on from in the same way. */
function findRepeats(symbols: Int32Array): Repeat[] {
  const repeats: Repeat[] = [];
  const pending: Repeat[] = [{ length: 0, starts: [...symbols.keys()] }];
  for (let repeat; (repeat = pending.pop());) {
    const { length, starts } = repeat;
    const longer = new Map<number, number[]>();
    for (const start of length < LONGEST_RUN ? starts : []) {
      const next = symbols[start + length];
      if (next === 0) continue;
      if (!longer.has(next)) longer.set(next, []);
      longer.get(next)!.push(start);
    }
    const groups = [...longer.values()].filter((group) => group.length > 1);
    if (length > 1 && groups[0]?.length !== starts.length) repeats.push(repeat);
    for (const group of groups) pending.push({ length: length + 1, starts: group });
  }
  return repeats;
}
