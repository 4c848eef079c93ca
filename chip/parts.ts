// The members of the family and what they share. facts.ts grades the constants.
import { ASSUMED, documented as D, type Evidence, inferred as I } from "./grade.ts";

const K = 1024;

export const CLOCK_HZ = 2_000_000;
export const CYCLES_PER_MS = CLOCK_HZ / 1000;
export const SLOW_MODE_DIVISOR = 14.3;
export const WATCHDOG_CYCLES = 28 * CYCLES_PER_MS;
export const INTERRUPT_ENTRY_CYCLES = 2;

export const WORD_BITS = 10;
export const WORD_MASK = (1 << WORD_BITS) - 1;
export const RESET_VECTOR = 0x000;
export const INTERRUPT_VECTOR = 0x010;
/** Nothing may be placed from here up to PROGRAM_START. */
export const RESERVED_START = 0x01f;
export const PROGRAM_START = 0x400;
export const BANK_WORDS = 64 * K;

export const RAM_PAGES = 6;
/** Operands RAM_START to PAGE_SPAN - 1 are RAM; those below are the memory registers. */
export const RAM_START = 0x08;
export const PAGE_SPAN = 0x40;
export const PAGE_NIBBLES = PAGE_SPAN - RAM_START;
export const RAM_NIBBLES = RAM_PAGES * PAGE_NIBBLES;
/** The nibbles that a mask option keeps through a low-voltage reset. */
export const KEPT_RAM = { page: 5, operands: [0x3e, 0x3f] } as const;

/** Shared by the return stack, from the top down, and the data pointers, from 0 up. */
export const STACK_SLOTS = 8;

export const SUPPLY_VOLTS = { least: 2.0, usual: 3.0, most: 5.5, reset: 1.9 } as const;

/** Typical supply current in microamps, as [at 3.0 V, at 4.5 V]. */
export const SUPPLY_MICROAMPS = {
  running: [1800, 5000],
  slow: [50, 80],
  halt: [0.1, 0.1],
  pwmDriver: [60_000, 100_000],
  weakPullUp: [2.5, 7.4],
  strongPullUp: [30, 75],
} as const;
export const SUPPLY_MICROAMPS_AT_VOLTS = [3.0, 4.5] as const;

export type Family = "NY6A" | "NY6B" | "NY6C";

export interface Part {
  readonly name: string;
  readonly family: Family;
  /** Width of PC and RPT. */
  readonly addressBits: number;
  readonly pinCount: number;
  /** Code must lie below this address. */
  readonly codeWords: number;
  readonly romWords: number;
  readonly hasFlash: boolean;
  /** For `romWords`. */
  readonly evidence: Evidence;
}

const FAMILIES = {
  NY6A: { addressBits: 18, pinCount: 8, codeWords: 64 * K, hasFlash: false },
  NY6B: { addressBits: 18, pinCount: 16, codeWords: 64 * K, hasFlash: true },
  NY6C: { addressBits: 21, pinCount: 24, codeWords: 512 * K, hasFlash: true },
};

function part(name: string, family: Family, romWords: number, evidence: Evidence): Part {
  const codeWords = Math.min(FAMILIES[family].codeWords, romWords);
  return { name, family, ...FAMILIES[family], codeWords, romWords, evidence };
}

/** A family's own name stands for its largest member. */
export const DEFAULT_PART: Part = part("NY6C", "NY6C", 1728 * K, D(19));

export const PARTS: readonly Part[] = [
  part("NY6A", "NY6A", 64 * K, ASSUMED),
  part("NY6B", "NY6B", 256 * K, I(15, 33)),
  DEFAULT_PART,
  part("NY6B011A", "NY6B", 32 * K, D(9)),
  part("NY6B018A", "NY6B", 48 * K, D(9)),
  part("NY6B025A", "NY6B", 64 * K, D(9)),
  part("NY6B035A", "NY6B", 88 * K, D(9)),
  part("NY6B045A", "NY6B", 112 * K, I(9)),
];

/** The part of this name, in any letter case. */
export function findPart(name: string): Part | undefined {
  return PARTS.find((candidate) => candidate.name === name.trim().toUpperCase());
}

export const PORT_NAMES = ["A", "B", "C", "D", "E", "F"] as const;
export type PortName = (typeof PORT_NAMES)[number];
export const PINS_PER_PORT = 4;
export const MOST_PINS = PORT_NAMES.length * PINS_PER_PORT;

/** A pin as port * 4 + bit: A0 is 0, B1 is 5. A part has the pins below its `pinCount`. */
export type Pin = number;

/** Such as "B1". */
export function pinName(pin: Pin): string {
  return `${PORT_NAMES[pin >> 2]}${pin & 3}`;
}

/** Reads "A", "PA" or "port.A", in any letter case, as the port's number. */
export function parsePort(text: string): number | undefined {
  const letter = /^(?:port[. ]?|p)?([a-f])$/i.exec(text.trim())?.[1];
  return letter === undefined ? undefined : PORT_NAMES.indexOf(letter.toUpperCase() as PortName);
}

/** Reads "A0", "PA0" or "PA.0", in any letter case. */
export function parsePin(text: string): Pin | undefined {
  const match = /^(.+?)\.?([0-3])$/.exec(text.trim());
  if (!match) return undefined;
  const port = parsePort(match[1]);
  return port === undefined ? undefined : port * PINS_PER_PORT + Number(match[2]);
}

/** Pins with a second job. */
export const SPECIAL_PINS = {
  comparatorPlus: 0,
  comparatorMinus: 1,
  infrared: 2,
  reset: 3,
  flashSelect: 4,
  flashClock: 5,
  flashDataOut: 6,
  flashDataIn: 7,
} as const satisfies Record<string, Pin>;

export const INFRARED_CARRIER_HZ = 38_000;
