// What a program written in assembly uses, as far as its words show without running them.
import { decode } from "../../chip/encoding.ts";
import {
  BANK_WORDS,
  INTERRUPT_VECTOR,
  PAGE_SPAN,
  RAM_PAGES,
  RAM_START,
  RESET_VECTOR,
  STACK_SLOTS,
} from "../../chip/parts.ts";
import { type Rom, WORD_KIND } from "../../chip/rom.ts";

export interface Measure {
  /** Nibbles that an operand names; those reached only through XMD0 and XMD1 are not seen. */
  readonly ramNibbles: number;
  /** The deepest chain of calls, with the interrupt's on top. Data pointers are not counted. */
  readonly stackSlots: number;
}

/** What is known on reaching an instruction. */
interface Visit {
  readonly address: number;
  readonly page: number;
  readonly bank: number;
}

interface Routine {
  /** Return addresses pushed below it, at most. */
  depth: number;
  /** The PAGE and BANK that it may return with. */
  readonly exits: Visit[];
}

const keyOf = ({ address, page, bank }: Visit): number => address * 64 + page * 8 + bank;

/** Follows every path from the two vectors, carrying PAGE and BANK along. */
export function measureRom(rom: Rom): Measure {
  const nibbles = new Set<number>();
  const routines = new Map<number, Routine>();
  let allowsInterrupts = false;
  const decodeAt = (address: number) =>
    rom.kinds[address] === WORD_KIND.code
      ? decode(rom.words[address], rom.words[address + 1])
      : undefined;

  function follow(entry: Visit, level: number): Routine {
    const known = routines.get(keyOf(entry));
    if (known) return known;
    // A routine that is met again while it is being followed is recursive, and fills the stack.
    const routine: Routine = { depth: STACK_SLOTS, exits: [] };
    if (level > STACK_SLOTS) return routine;
    routines.set(keyOf(entry), routine);
    const seen = new Set<number>();
    const pending = [entry];
    let depth = 0;
    for (let visit = pending.pop(); visit; visit = pending.pop()) {
      const decoded = decodeAt(visit.address);
      if (!decoded || seen.has(keyOf(visit))) continue;
      seen.add(keyOf(visit));
      const { mnemonic, operand, words, flow } = decoded.instruction;
      const [value] = decoded.operands;
      const address = visit.address + words;
      const target = { ...visit, address: visit.bank * BANK_WORDS + value };
      if (operand === "memory" && value >= RAM_START && visit.page < RAM_PAGES)
        nibbles.add(visit.page * PAGE_SPAN + value);
      allowsInterrupts ||= mnemonic === "SEI";
      if (flow === "return") routine.exits.push(visit);
      else if (mnemonic === "JMP") pending.push(target);
      else if (flow === "call") {
        const callee = follow(target, level + 1);
        depth = Math.max(depth, callee.depth + 1);
        for (const exit of callee.exits) pending.push({ ...exit, address });
      } else if (flow !== "jump")
        pending.push({
          address,
          page: operand === "page" ? value : visit.page,
          bank: operand === "bank" ? value : visit.bank,
        });
      if (flow === "skip")
        pending.push({ ...visit, address: address + (decodeAt(address)?.instruction.words ?? 1) });
    }
    routine.depth = depth;
    return routine;
  }

  const fromVector = (address: number): number => follow({ address, page: 0, bank: 0 }, 0).depth;
  const main = fromVector(RESET_VECTOR);
  const interrupt = allowsInterrupts ? 1 + fromVector(INTERRUPT_VECTOR) : 0;
  return { ramNibbles: nibbles.size, stackSlots: Math.min(STACK_SLOTS, main + interrupt) };
}
