// Which of the assumed (grade A) facts about the chip one ROM relies on.

import { type Decoded, decode } from "../../chip/encoding.ts";
import { type FactId, FACTS } from "../../chip/facts.ts";
import type { Evidence } from "../../chip/grade.ts";
import { hex } from "../../chip/hex.ts";
import { INSTRUCTIONS, type Mnemonic } from "../../chip/instructions.ts";
import { MASK_OPTIONS } from "../../chip/mask-options.ts";
import { BANK_WORDS, INTERRUPT_VECTOR } from "../../chip/parts.ts";
import { BITS, FIELDS, MEMORY_REGISTER, SFR, SYSTEM_REGISTERS } from "../../chip/registers.ts";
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

  constructor(readonly rom: Rom) {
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

const always = (): boolean => true;
const playsSound = (code: CodeSurvey): boolean => code.has("PLAY");
const interrupts = (code: CodeSurvey): boolean =>
  code.has("SEI") && code.rom.kinds[INTERRUPT_VECTOR] === WORD_KIND.code;
const usesPorts = (code: CodeSurvey): boolean =>
  [...code.registers].some((register) => register >= SFR.PA);
const switchesOn = (bit: number) => (code: CodeSurvey) => code.touches(SFR.ONOFF, bit);
/** Facts about what the emulator reports as a fault, or that the vendor's tools replace. */
const never = (): boolean => false;

/** When a program relies on each assumed fact. One that is missing here is always listed. */
export const RELIED_ON_IF: Partial<Record<FactId, (code: CodeSurvey) => boolean>> = {
  encoding: never,
  "sound-stream": never,
  "past-rom": never,
  "missing-pages": never,
  "missing-channels": never,
  "stack-faults": never,
  "xmd-registers": never,
  "bank-end": ({ rom: { kinds } }) => codeCrossesBanks(kinds),
  "reset-state": always,
  "register-reset": always,
  "ram-power-on": ({ rom }) => rom.options.seedRam.length > 0,
  "rpt-read-back": (code) => code.has("RBEN", "RBDA", "RBSPRH", "RBSPRL"),
  "rod2-high": (code) => code.readsRod2,
  "ret-bank": (code) => code.has("BANK") && code.has("RET"),
  "port-reset": usesPorts,
  "input-latch": usesPorts,
  "infrared-carrier": switchesOn(BITS.ONOFF_INFRARED),
  "comparator-pins": switchesOn(BITS.ONOFF_COMPARATOR),
  "flash-data-pins": (code) => code.registers.has(SFR.SPIC),
  "reset-pin": ({ rom }) => rom.options.resetPin,
  "interrupt-context": interrupts,
  "interrupt-timing": interrupts,
  "sleep-resume": (code) => code.has("HALT", "SLOW"),
  "slow-timing": (code) => code.has("SLOW"),
  "watchdog-period": ({ rom }) => rom.options.watchdog,
  "play-clears": playsSound,
  "mixer-scaling": playsSound,
  "stopped-channel": playsSound,
};

function codeCrossesBanks(kinds: Uint8Array): boolean {
  for (let start = BANK_WORDS; start < kinds.length; start += BANK_WORDS)
    if (kinds[start - 1] === WORD_KIND.code && kinds[start] === WORD_KIND.code) return true;
  return false;
}

export interface Assumption {
  /** A topic of the manual, an instruction or a register. */
  about: string;
  text: string;
}

const isAssumed = (evidence: Evidence | undefined): boolean => evidence?.grade === "A";

export function assumptionsOf(code: CodeSurvey): Assumption[] {
  const { part, options } = code.rom;
  const found: Assumption[] = FACTS.filter(
    (fact) => isAssumed(fact) && (RELIED_ON_IF[fact.id] ?? always)(code),
  ).map(({ topic, text }) => ({ about: topic, text }));
  if (isAssumed(part.evidence))
    found.push({ about: part.name, text: `It has ${part.romWords} words of ROM.` });
  for (const { name, choices, meaning, evidence } of MASK_OPTIONS)
    if (isAssumed(evidence) && options[name] === (choices[0] === "off"))
      found.push({ about: "Mask options", text: `There is an option for whether ${meaning}.` });
  return [...found, ...aboutInstructions(code), ...aboutRegisters(code)];
}

function aboutInstructions(code: CodeSurvey): Assumption[] {
  return Object.values(INSTRUCTIONS)
    .filter(({ mnemonic }) => code.has(mnemonic))
    .flatMap(({ mnemonic, effect, cycles, writes, evidence, exceptions }) =>
      [
        (isAssumed(evidence) || isAssumed(exceptions.effect)) && `Its effect is: ${effect}.`,
        isAssumed(exceptions.name) && `This is the name of "${effect}".`,
        isAssumed(exceptions.cycles) && `It takes ${cycles} cycles.`,
        isAssumed(exceptions.flags) && !writes.includes("Z") && "It leaves C and Z alone.",
        isAssumed(exceptions.flags) && writes.includes("Z") && code.testsZAfterLoad && "It sets Z.",
      ].flatMap((text) => (text ? [{ about: mnemonic, text }] : [])),
    );
}

function aboutRegisters(code: CodeSurvey): Assumption[] {
  // The flags and the square waves have no names of their own for their bits.
  const sharing: Record<number, number[]> = { [SFR.INT0]: [SFR.BTF] };
  return SYSTEM_REGISTERS.flatMap(({ name, address, meaning, evidence, fields }) => {
    const values = code.written.get(address) ?? new Set();
    const used = fields.filter((field) => {
      const { mask, value } = FIELDS[field];
      const isOneBit = value === mask && (mask & (mask - 1)) === 0;
      if (isOneBit)
        return [address, ...(sharing[address] ?? [])].some((each) => code.touches(each, mask));
      return [...values].some((written) => written === undefined || (written & mask) === value);
    });
    const bits = used
      .filter((field) => isAssumed(FIELDS[field].evidence))
      .map((field) => `${field} = ${hex(FIELDS[field].value)}: ${FIELDS[field].meaning}.`);
    const whole =
      code.registers.has(address) && isAssumed(evidence)
        ? [`Its layout and use (${meaning}).`]
        : [];
    return [...whole, ...bits].map((text) => ({ about: name, text }));
  });
}
