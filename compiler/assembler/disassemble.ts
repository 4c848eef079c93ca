// A ROM as statements that assemble to the same ROM.
import type { DebugInfo } from "../../chip/debug-info.ts";
import { decode, type Decoded } from "../../chip/encoding.ts";
import { hex } from "../../chip/hex.ts";
import { BANK_WORDS, INTERRUPT_VECTOR, RESET_VECTOR } from "../../chip/parts.ts";
import { MEMORY_REGISTERS, SYSTEM_REGISTERS } from "../../chip/registers.ts";
import { type Rom, romSegments, type Segment, WORD_KIND } from "../../chip/rom.ts";
import { SymbolNames } from "./names.ts";
import { type Expression, type Statement, symbol } from "./statement.ts";

/** Unnamed data longer than this is printed packed, as sound is. */
const LONGEST_TABLE = 1024;

interface Located extends Decoded {
  /** Where a JMP or CALL goes, as far as the code before it shows. */
  readonly target?: number;
}

/** With `debugInfo`, labels and sounds get their names back. */
export function disassemble(rom: Rom, debugInfo?: DebugInfo): Statement[] {
  const segments = romSegments(rom);
  const code = new Map<number, Located>();
  for (const segment of segments)
    if (segment.kind === WORD_KIND.code) decodeSegment(rom, segment, code);
  const labels = nameLabels(rom, code, debugInfo);
  const regions = debugInfo?.regions.filter((region) => !region.inFlash) ?? [];
  const regionAt = new Map(regions.map((region) => [region.address, region]));

  const { part, options, flash } = rom;
  const statements: Statement[] = [{ kind: "target", part, options, flash }, { kind: "header" }];
  let address = -1;
  for (const segment of segments) {
    if (segment.address !== address)
      statements.push({ kind: "comment" }, { kind: "org", address: segment.address });
    const end = segment.address + segment.words;
    for (address = segment.address; address < end;) {
      const name = labels.get(address);
      if (name !== undefined) statements.push({ kind: "label", name });
      const located = code.get(address);
      if (located) {
        const { mnemonic, words } = located.instruction;
        statements.push({
          kind: "instruction",
          mnemonic,
          operands: operandsOf(located, labels),
          comment: hex(address, 4),
        });
        address += words;
        continue;
      }
      let next = address + 1;
      while (next < end && !labels.has(next) && !code.has(next) && !regionAt.has(next)) next++;
      const region = regionAt.get(address);
      const unnamed = next - address > LONGEST_TABLE ? `data at ${hex(address)}` : undefined;
      const soundFile = region?.kind === "sound" ? region.name : unnamed;
      statements.push({ kind: "words", words: rom.words.subarray(address, next), soundFile });
      address = next;
    }
  }
  return statements;
}

function decodeSegment(rom: Rom, segment: Segment, code: Map<number, Located>): void {
  const end = segment.address + segment.words;
  let selected: number | undefined;
  for (let address = segment.address; address < end;) {
    const decoded = decode(rom.words[address], rom.words[address + 1]);
    if (!decoded || address + decoded.instruction.words > end) {
      address++;
      continue;
    }
    const { instruction, operands } = decoded;
    if (instruction.operand === "address") {
      const bank = selected ?? Math.floor(address / BANK_WORDS);
      const target = bank * BANK_WORDS + operands[0];
      code.set(address, target < rom.part.codeWords ? { ...decoded, target } : decoded);
      selected = undefined;
    } else code.set(address, decoded);
    if (instruction.mnemonic === "BANK") [selected] = operands;
    address += instruction.words;
  }
}

function nameLabels(
  rom: Rom,
  code: ReadonlyMap<number, Located>,
  debugInfo?: DebugInfo,
): Map<number, string> {
  const names = new SymbolNames();
  const labels = new Map<number, string>();
  const add = (address: number, name: string): void => {
    const canBeLabelled = code.has(address) || rom.kinds[address] === WORD_KIND.data;
    if (canBeLabelled && !labels.has(address)) labels.set(address, names.unique(name));
  };
  for (const { name, address } of debugInfo?.labels ?? []) add(address, name);
  add(RESET_VECTOR, "reset");
  add(INTERRUPT_VECTOR, "interrupt");
  for (const { instruction, target } of code.values())
    if (target !== undefined)
      add(target, `${instruction.mnemonic === "CALL" ? "sub" : "at"}_${hex(target, 4).slice(2)}`);
  return labels;
}

function operandsOf(
  { instruction, operands, target }: Located,
  labels: ReadonlyMap<number, string>,
): Expression[] {
  const { operand } = instruction;
  const registers =
    operand === "memory"
      ? MEMORY_REGISTERS
      : operand.startsWith("register")
        ? SYSTEM_REGISTERS
        : [];
  const name = target === undefined ? registers[operands[0]]?.name : labels.get(target);
  return name === undefined ? [...operands] : [symbol(name), ...operands.slice(1)];
}
