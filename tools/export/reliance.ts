// Which of the assumed (grade A) facts about the chip one ROM relies on.

import { type FactId, FACTS } from "../../chip/facts.ts";
import type { Evidence } from "../../chip/grade.ts";
import { hex } from "../../chip/hex.ts";
import { INSTRUCTIONS } from "../../chip/instructions.ts";
import { MASK_OPTIONS } from "../../chip/mask-options.ts";
import { BANK_WORDS, INTERRUPT_VECTOR, PINS_PER_PORT } from "../../chip/parts.ts";
import { BITS, FIELDS, SFR, SYSTEM_REGISTERS } from "../../chip/registers.ts";
import { WORD_KIND } from "../../chip/rom.ts";
import type { CodeSurvey } from "./code-survey.ts";

const always = (): boolean => true;
const playsSound = (code: CodeSurvey): boolean => code.has("PLAY");
const interrupts = (code: CodeSurvey): boolean =>
  code.has("SEI") && code.rom.kinds[INTERRUPT_VECTOR] === WORD_KIND.code;
const usesPorts = (code: CodeSurvey): boolean => code.ports.length > 0;
const usesSpi = (code: CodeSurvey): boolean => code.registers.has(SFR.SPIC);
const pausesSound = (code: CodeSurvey): boolean =>
  code.compiled ? code.links("sound/pause.ts") : code.has("LDPH");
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
  "flash-data-pins": usesSpi,
  "spi-mode": usesSpi,
  "register-timing": usesPorts,
  "missing-ports": ({ ports, rom }) =>
    ports.some((port) => port * PINS_PER_PORT >= rom.part.pinCount),
  "drive-option": ({ rom }) => rom.options.drive.some((drive) => drive !== "normal"),
  "comparator-sense": switchesOn(BITS.ONOFF_COMPARATOR),
  "base-timer-edge": (code) => code.registers.has(SFR.BTF),
  "slow-peripherals": (code) =>
    code.has("SLOW") &&
    (playsSound(code) || usesSpi(code) || switchesOn(BITS.ONOFF_TIMER | BITS.ONOFF_INFRARED)(code)),
  // The compiler's programs set up all the RAM that they use after every reset.
  "reset-ram": ({ compiled, rom }) => !compiled || rom.options.keepRam,
  "reset-pin": ({ rom }) => rom.options.resetPin,
  "interrupt-context": interrupts,
  "interrupt-timing": interrupts,
  "sleep-resume": (code) => code.has("HALT", "SLOW"),
  "slow-timing": (code) => code.has("SLOW"),
  "watchdog-period": ({ rom }) => rom.options.watchdog,
  "phase-counter": (code) => code.touches(SFR.INT1, BITS.INT1_PHASE),
  "moving-pointer": (code) => code.has("RBVPR"),
  "pitch-zero": pausesSound,
  "channel-sleep": (code) => pausesSound(code) && code.has("HALT", "SLOW"),
  "flash-pointer": (code) => playsSound(code) && code.has("LDSPRH", "LDSPRL"),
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

/** A documented fact, with its pages. */
export function citedFact(id: FactId): string {
  const { text, pages } = FACTS.find((fact) => fact.id === id)!;
  return `${text.slice(0, -1)} (manual, ${pages.length > 1 ? "pages" : "page"} ${pages.join(", ")}).`;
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

/** For a program written in assembly: the directives that ny6 had to give a meaning. */
export function aboutDialect(assumedWords: readonly string[]): Assumption[] {
  const text = `These have the meanings that ny6's manual gives them: ${assumedWords.join(", ")}.`;
  return assumedWords.length > 0 ? [{ about: "Assembler", text }] : [];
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
