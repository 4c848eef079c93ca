import type { Region } from "../../chip/debug-info.ts";
import { hex } from "../../chip/hex.ts";
import { BANK_WORDS, PAGE_SPAN } from "../../chip/parts.ts";
import { MEMORY_REGISTERS, SYSTEM_REGISTERS } from "../../chip/registers.ts";
import type { Program, Site } from "../cpu/program.ts";
import type { Machine } from "../machine.ts";
import type { Location, SourceMap } from "./source-map.ts";

export interface InstructionView {
  address: number;
  /** Such as "JMP loop". */
  text: string;
  label: string | undefined;
  location: Location | undefined;
  /** The variable that it reads or writes, where the page is certain. */
  variable: string | undefined;
}

/** The instructions about `address`: up to `before` of them before it, and `after` after it. */
export function viewCode(
  machine: Machine,
  address: number,
  before: number,
  after: number,
): InstructionView[] {
  const { program, sourceMap } = machine;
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
  const variables = variablesOf(machine, sites);
  return sites.map((site, index) => ({
    address: site.address,
    text: `${site.instruction.mnemonic} ${operandText(site, sourceMap)}`.trim(),
    label: sourceMap.labelAt(site.address),
    location: sourceMap.blame(sourceMap.linesAt(site.address)),
    variable: variables[index],
  }));
}

const pageUse = new WeakMap<Program, boolean>();

function staysOnPageZero({ program, sourceMap }: Machine): boolean {
  const changesPage = ({ kind, address, words }: Region): boolean => {
    if (kind !== "code") return false;
    for (
      let site = program.at(address);
      site.address < address + words;
      site = program.at(site.end)
    )
      if (site.instruction.mnemonic === "MPG" && site.operand !== 0) return true;
    return false;
  };
  if (!pageUse.has(program)) pageUse.set(program, !sourceMap.info.regions.some(changesPage));
  return pageUse.get(program)!;
}

/** The page is known at the PC and after an MPG, and from there to the next label or call. */
function variablesOf(machine: Machine, sites: readonly Site[]): (string | undefined)[] {
  const { sourceMap, cpu } = machine;
  const usual = staysOnPageZero(machine) ? 0 : undefined;
  let pageStart = usual;
  return sites.map(({ address, end, instruction, operand }) => {
    if (address === cpu.registers.pc) pageStart = cpu.registers.pageStart;
    else if (sourceMap.labelAt(address)) pageStart = usual;
    if (instruction.mnemonic === "MPG") pageStart = operand * PAGE_SPAN;
    if (instruction.mnemonic === "CALL") pageStart = usual;
    if (instruction.operand !== "memory" || pageStart === undefined) return undefined;
    return sourceMap.namesAt(pageStart + operand, instruction.mnemonic === "MVAM" ? end : address);
  });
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
