import { hex } from "../../chip/hex.ts";
import { BANK_WORDS } from "../../chip/parts.ts";
import { MEMORY_REGISTERS, SYSTEM_REGISTERS } from "../../chip/registers.ts";
import type { Site } from "../cpu/program.ts";
import type { Machine } from "../machine.ts";
import type { Location, SourceMap } from "./source-map.ts";

export interface InstructionView {
  address: number;
  /** Such as "JMP loop". */
  text: string;
  label: string | undefined;
  location: Location | undefined;
}

/** The instructions about `address`: up to `before` of them before it, and `after` after it. */
export function viewCode(
  { program, sourceMap }: Machine,
  address: number,
  before: number,
  after: number,
): InstructionView[] {
  // A JMP's second word can look like an instruction, so decoding starts where a line does.
  let start = address;
  while (start > 0 && start > address - 2 * before && program.isCodeAt(start - 1)) start--;
  start = sourceMap.startOfLine(start) ?? start;
  const sites: Site[] = [];
  for (let site = program.at(start); site.address < address; site = program.at(site.end))
    if (site.end <= address) sites.push(site);
  sites.splice(0, sites.length - before);
  for (
    let site = program.at(address), n = 0;
    n <= after && site.isCode;
    site = program.at(site.end), n++
  )
    sites.push(site);
  return sites.map((site) => ({
    address: site.address,
    text: `${site.instruction.mnemonic} ${operandText(site, sourceMap)}`.trim(),
    label: sourceMap.labelAt(site.address),
    location: sourceMap.blame(sourceMap.linesAt(site.address)),
  }));
}

function operandText({ instruction, operand, address }: Site, sourceMap: SourceMap): string {
  switch (instruction.operand) {
    case "none":
      return "";
    case "memory":
      return MEMORY_REGISTERS[operand]?.name ?? hex(operand, 2);
    case "register":
      return SYSTEM_REGISTERS[operand].name;
    case "registerBit":
      return `${SYSTEM_REGISTERS[operand >> 2].name},${operand & 3}`;
    case "address":
      return sourceMap.labelAt(address - (address % BANK_WORDS) + operand) ?? hex(operand, 4);
    default:
      return String(operand);
  }
}
