// The RAM and the ROM by address. A ROM address counts words, and a RAM address is page * 64 + operand.
import type { DebugProtocol } from "@vscode/debugprotocol";
import { hex } from "../../chip/hex.ts";
import { PAGE_SPAN, RAM_PAGES } from "../../chip/parts.ts";
import { romSegments, WORD_KIND } from "../../chip/rom.ts";
import { valueOf } from "../../runtime/cpu/cell.ts";
import { InputError } from "../../runtime/inputs/input.ts";
import type { Session } from "../../runtime/session.ts";
import type { Sources } from "./sources.ts";

const RAM = "ram:";
const MOST_INSTRUCTIONS = 10_000;

export const ramReference = (address: number): string => RAM + hex(address, 3);

/** A byte for each nibble. */
export function readRam(
  { machine }: Session,
  { memoryReference, offset = 0, count }: DebugProtocol.ReadMemoryArguments,
): DebugProtocol.ReadMemoryResponse["body"] {
  const start = memoryReference.startsWith(RAM)
    ? Number(memoryReference.slice(RAM.length)) + offset
    : -1;
  const end = Math.min(start + count, RAM_PAGES * PAGE_SPAN);
  const bytes =
    start >= 0 ? Array.from(machine.cpu.memory.cells.subarray(start, end), valueOf) : [];
  return {
    address: hex(Math.max(0, start), 3),
    data: Buffer.from(bytes).toString("base64"),
    unreadableBytes: count - bytes.length,
  };
}

/** The protocol wants exactly as many instructions as were asked for, so those outside the code are blanks. */
export function disassemble(
  session: Session,
  sources: Sources,
  args: DebugProtocol.DisassembleArguments,
): DebugProtocol.DisassembledInstruction[] {
  const { memoryReference, offset = 0, instructionOffset = 0, instructionCount } = args;
  const wanted = Number(memoryReference) + offset;
  if (Number.isNaN(wanted))
    throw new InputError("That is not an address in the ROM.", "Only the ROM holds code.");
  const { program } = session.machine;
  const { rom } = session.firmware;
  const starts: number[] = [];
  for (const { kind, address, words } of romSegments(rom))
    for (let at = address; kind === WORD_KIND.code && at < address + words; at = program.at(at).end)
      starts.push(at);
  const first = starts.findLastIndex((address) => address <= wanted) + instructionOffset;
  return Array.from(
    { length: Math.min(instructionCount, MOST_INSTRUCTIONS) },
    (_, index): DebugProtocol.DisassembledInstruction => {
      const nearest = Math.max(0, Math.min(first + index, starts.length - 1));
      const beyond = first + index - nearest;
      const address = (starts[nearest] ?? 0) + beyond;
      const [view] = beyond === 0 ? session.view.code(0, 0, address) : [];
      // VS Code finds its place by a binary search, so the blanks' addresses must rise too.
      if (!view)
        return {
          address: address < 0 ? String(address) : hex(address, 4),
          instruction: "",
          presentationHint: "invalid",
        };
      const { source: location, line } = view.location ? sources.show(view.location) : {};
      return {
        address: hex(address, 4),
        instruction: view.variable ? `${view.text}  ; ${view.variable}` : view.text,
        symbol: view.label,
        location,
        line,
      };
    },
  );
}
