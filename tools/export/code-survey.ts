import type { DebugInfo } from "../../chip/debug-info.ts";
import { type Decoded, decode } from "../../chip/encoding.ts";
import type { Mnemonic } from "../../chip/instructions.ts";
import { PORT_NAMES } from "../../chip/parts.ts";
import { MEMORY_REGISTER, portDataRegister, portDirectionRegister } from "../../chip/registers.ts";
import { type Rom, romSegments, WORD_KIND } from "../../chip/rom.ts";

const ALL_BITS = 0xf;

/** What the code of a ROM does, as far as can be told without running it. */
export class CodeSurvey {
  readonly mnemonics = new Set<Mnemonic>();
  /** The system registers that it names. */
  readonly registers = new Set<number>();
  /** The values written to each: a number, or undefined for one that is computed. */
  readonly written = new Map<number, Set<number | undefined>>();
  /** The bits of each that it sets or tests: all, if they are computed. */
  private readonly bits = new Map<number, number>();
  readsRod2 = false;
  /** A skip on Z comes straight after a load. */
  testsZAfterLoad = false;

  constructor(
    readonly rom: Rom,
    /** For a program that the compiler made. Of any other, less can be ruled out. */
    readonly compiled?: DebugInfo,
  ) {
    for (const { address, words, kind } of romSegments(rom)) {
      if (kind !== WORD_KIND.code) continue;
      const code: Decoded[] = [];
      for (let at = address; at < address + words;) {
        const decoded = decode(rom.words[at], rom.words[at + 1]);
        if (decoded) code.push(decoded);
        at += decoded?.instruction.words ?? 1;
      }
      code.forEach((_, at) => this.survey(code, at));
    }
  }

  has(...mnemonics: Mnemonic[]): boolean {
    return mnemonics.some((mnemonic) => this.mnemonics.has(mnemonic));
  }

  /** The numbers of the ports whose registers it names. */
  get ports(): number[] {
    return [...PORT_NAMES.keys()].filter((port) =>
      [portDataRegister(port), portDirectionRegister(port)].some((at) => this.registers.has(at)),
    );
  }

  /** Whether any of its code comes from this file of the library. */
  links(libraryFile: string): boolean {
    const { files = [], lines = [] } = this.compiled ?? {};
    const file = files.findIndex(({ path, isLibrary }) => isLibrary && path.endsWith(libraryFile));
    return lines.some((range) =>
      [range, ...(range.inlinedAt ?? [])].some((at) => at.file === file),
    );
  }

  /** Whether any of these bits of a register is set or tested. */
  touches(register: number, mask: number): boolean {
    return ((this.bits.get(register) ?? 0) & mask) !== 0;
  }

  private survey(code: Decoded[], at: number): void {
    const { instruction, operands } = code[at];
    const { mnemonic, operand: kind, reads, isSkip } = instruction;
    const [operand, bit] = operands;
    this.mnemonics.add(mnemonic);
    this.readsRod2 ||= reads.includes("M") && operand === MEMORY_REGISTER.ROD2;
    if (isSkip && reads.includes("Z"))
      this.testsZAfterLoad ||= ["MVMA", "MVTA"].includes(code[at - 1]?.instruction.mnemonic);
    if (kind !== "register" && kind !== "registerBit") return;

    this.registers.add(operand);
    const literalOf = (index: number, ...names: Mnemonic[]): number | undefined =>
      names.includes(code[index]?.instruction.mnemonic) ? code[index].operands[0] : undefined;
    let bits = kind === "registerBit" ? 1 << bit : ALL_BITS;
    const mask = literalOf(at + 1, "ANDL", "ORL", "XORL");
    const isUpdate = (load: number): boolean =>
      literalOf(load, "MVTA") === operand && literalOf(load + 2, "MVAT") === operand;
    if (mnemonic === "MVTA" && mask !== undefined)
      bits = isUpdate(at) && literalOf(at + 1, "ANDL") !== undefined ? ALL_BITS & ~mask : mask;
    if (mnemonic === "MVAT") {
      let before = at - 1;
      while (
        before >= 0 &&
        code[before].instruction.flow === "next" &&
        !code[before].instruction.writes.includes("A")
      )
        before--;
      const value = code[before - 1]?.instruction.isSkip ? undefined : literalOf(before, "MVLA");
      this.written.set(operand, (this.written.get(operand) ?? new Set()).add(value));
      bits = isUpdate(at - 2) ? 0 : (value ?? ALL_BITS);
    }
    this.bits.set(operand, (this.bits.get(operand) ?? 0) | bits);
  }
}
