import { decode } from "../../chip/encoding.ts";
import { hex } from "../../chip/hex.ts";
import { type Instruction, INSTRUCTIONS } from "../../chip/instructions.ts";
import { INTERRUPT_VECTOR, RESET_VECTOR } from "../../chip/parts.ts";
import { type Rom, WORD_KIND } from "../../chip/rom.ts";
import { ChipFault } from "../fault.ts";
import type { Execute, InstructionSet } from "./instructions.ts";

const GROUP_BITS = 8;
const GROUP_SIZE = 1 << GROUP_BITS;
const EMPTY_GROUP = Array.from<Site | undefined>({ length: GROUP_SIZE });

/** Translated code. It starts at a label and runs until the interpreter is needed. */
export type Translation = (label: number) => void;

/** One decoded instruction, and what the fast paths have learnt about it. */
export class Site {
  readonly words: number;
  readonly cycles: number;
  readonly isSkip: boolean;
  /** A JMP to itself or to an earlier address, which may close an idle loop. */
  readonly isLoop: boolean;
  /** The address that this leads to may be worth translating from. */
  leadsToEntry: boolean;

  /** Runs just before the instruction does. */
  probe: (() => void) | undefined = undefined;
  isBreakpoint = false;

  /** How often the interpreter has run it, and jumped to it. */
  runs = 0;
  arrivals = 0;
  translation: Translation | undefined = undefined;
  label = 0;
  /** Laps to let pass before testing whether the loop is idle, and what a failed test resets it to. */
  patience = 1;
  backOff = 1;

  constructor(
    readonly address: number,
    readonly instruction: Instruction,
    readonly operand: number,
    readonly execute: Execute,
    readonly isCode: boolean,
  ) {
    const { mnemonic, flow } = instruction;
    this.words = instruction.words;
    this.cycles = instruction.cycles;
    this.isSkip = instruction.isSkip;
    this.isLoop = mnemonic === "JMP" && operand <= (address & 0xffff);
    // An interrupt returns to anywhere, and those places are not worth an entry each.
    this.leadsToEntry = flow !== "next" && flow !== "skip" && mnemonic !== "IRET";
  }

  get end(): number {
    return this.address + this.words;
  }
}

/** The ROM as instructions, each decoded when it is first needed. */
export class Program {
  private readonly groups: (Site | undefined)[][];
  private isBreakpoint: (address: number) => boolean = () => false;

  constructor(
    private readonly rom: Rom,
    private readonly instructions: InstructionSet,
    private readonly probeAt: (address: number) => (() => void) | undefined,
  ) {
    const count = (1 << (rom.part.addressBits - GROUP_BITS)) + 1;
    this.groups = Array.from({ length: count }, () => EMPTY_GROUP);
  }

  at(address: number): Site {
    return this.groups[address >> GROUP_BITS][address & (GROUP_SIZE - 1)] ?? this.add(address);
  }

  isCodeAt(address: number): boolean {
    return this.rom.kinds[address] === WORD_KIND.code;
  }

  setBreakpoints(isBreakpoint: (address: number) => boolean): void {
    this.isBreakpoint = isBreakpoint;
    for (const group of this.groups) {
      if (group === EMPTY_GROUP) continue;
      for (const site of group) {
        if (!site) continue;
        site.isBreakpoint = isBreakpoint(site.address);
        // Translated code would run past the new ones.
        site.translation = undefined;
        site.arrivals = 0;
      }
    }
  }

  private add(address: number): Site {
    const site = this.decode(address);
    site.probe = this.probeAt(address);
    site.isBreakpoint = this.isBreakpoint(address);
    const index = address >> GROUP_BITS;
    if (this.groups[index] === EMPTY_GROUP) this.groups[index] = [...EMPTY_GROUP];
    return (this.groups[index][address & (GROUP_SIZE - 1)] = site);
  }

  private decode(address: number): Site {
    const { words } = this.rom;
    const decoded = this.isCodeAt(address) ? decode(words[address], words[address + 1]) : undefined;
    if (!decoded) {
      const fault: Execute = ({ registers }) => {
        throw new ChipFault("not-code", this.whyNotCode(address), registers.cameFrom);
      };
      return new Site(address, INSTRUCTIONS.NOP, 0, fault, false);
    }
    const { instruction, operands } = decoded;
    const operand = operands.reduce((packed, next) => (packed << 2) | next, 0);
    return new Site(address, instruction, operand, this.instructions[instruction.mnemonic], true);
  }

  private whyNotCode(address: number): string {
    const { part, kinds } = this.rom;
    const at = hex(address, 3);
    if (address >= part.romWords) return `The program ran past the end of the ROM, to ${at}.`;
    if (kinds[address] === WORD_KIND.data) return `The program ran into data at ${at}.`;
    if (kinds[address] === WORD_KIND.code)
      return `The program ran into a word that is no instruction, at ${at}.`;
    const vector = { [RESET_VECTOR]: "reset", [INTERRUPT_VECTOR]: "interrupt" }[address];
    return `The program ran into unprogrammed ROM at ${at}${vector ? `, the ${vector} vector` : ""}.`;
  }
}
