// What is fixed when the chip is made or bonded, and firmware cannot change.
import { ASSUMED, documented as D, type Evidence, inferred as I } from "./grade.ts";
import { hex } from "./hex.ts";
import { MOST_PINS, PAGE_SPAN, parsePin, pinName, RAM_PAGES, RAM_START } from "./parts.ts";

const PULLS = ["weak", "strong", "none", "register"] as const;
export type Pull = (typeof PULLS)[number];
const DRIVES = ["normal", "large", "constant"] as const;
export type Drive = (typeof DRIVES)[number];

export interface MaskOptions {
  watchdog: boolean;
  /** PA3 resets the chip while it is low. */
  resetPin: boolean;
  /** KEPT_RAM survives a low-voltage reset. */
  keepRam: boolean;
  /** The PWM2 pad, which gives CHARC bit 3 its reset value. */
  output: "pwm" | "dac";
  /** What SPIV bit 0 reports. */
  flashSupply: "internal" | "external";
  /** Indexed by Pin, 24 long. */
  pull: Pull[];
  /** Indexed by Pin, 24 long. */
  drive: Drive[];
  /**
   * Nibbles (page * 64 + operand) that the program reads unwritten on purpose, to seed `random`.
   * No mask option, but it travels with them so that the emulator does not call this a fault.
   */
  seedRam: number[];
}

export interface MaskOption {
  readonly name: Exclude<keyof MaskOptions, "seedRam">;
  /** As written in assembly. The first is the default. */
  readonly choices: readonly string[];
  readonly meaning: string;
  readonly evidence: Evidence;
}

// prettier-ignore
export const MASK_OPTIONS: readonly MaskOption[] = [
  { name: "watchdog", choices: ["on", "off"], meaning: "the watchdog resets a program that stops clearing it", evidence: ASSUMED },
  { name: "resetPin", choices: ["off", "on"], meaning: "a pin (assumed: PA3, active low) resets the chip", evidence: D(3) },
  { name: "keepRam", choices: ["off", "on"], meaning: "nibbles 0x3E and 0x3F of page 5 survive a low-voltage reset", evidence: D(3, 14) },
  { name: "output", choices: ["pwm", "dac"], meaning: "how the PWM2 pad is wired, which sets the kind of sound output at reset", evidence: D(28) },
  { name: "flashSupply", choices: ["internal", "external"], meaning: "where the SPI flash gets its supply", evidence: I(36) },
  { name: "pull", choices: PULLS, meaning: "each pin's pull-up: 1.2 M, 100 k, none, or switched by writing the pin", evidence: I(11, 20) },
  { name: "drive", choices: DRIVES, meaning: "each pin's output current", evidence: D(20, 21, 22, 23) },
];

export function defaultMaskOptions(): MaskOptions {
  return {
    watchdog: true,
    resetPin: false,
    keepRam: false,
    output: "pwm",
    flashSupply: "internal",
    pull: Array.from({ length: MOST_PINS }, () => "weak"),
    drive: Array.from({ length: MOST_PINS }, () => "normal"),
    seedRam: [],
  };
}

/** The options that differ from their defaults, such as "watchdog=off" and "pull.A0=strong". */
export function formatMaskOptions(options: MaskOptions): string[] {
  const changed = MASK_OPTIONS.flatMap(({ name, choices }) => {
    const value = options[name];
    const settings = Array.isArray(value)
      ? value.map((choice, pin) => [`${name}.${pinName(pin)}`, choice])
      : [[name, value === true ? "on" : value === false ? "off" : value]];
    return settings.filter(([, choice]) => choice !== choices[0]).map((pair) => pair.join("="));
  });
  return [...changed, ...options.seedRam.map((address) => `seedRam=${hex(address, 3)}`)];
}

/** Applies one setting as `formatMaskOptions` writes it. Returns what is wrong with it, if anything. */
export function setMaskOption(options: MaskOptions, setting: string): string | undefined {
  const [, key = "", pinText, choice = ""] =
    /^(\w+)(?:\.([\w.]+))?=(\w+)$/.exec(setting.toLowerCase()) ?? [];
  if (key === "seedram") return addSeedRam(options, Number(choice));
  const option = MASK_OPTIONS.find(({ name }) => name.toLowerCase() === key);
  if (!option) {
    const names = MASK_OPTIONS.map(({ name }) => name).join(", ");
    return `\`${setting}\` does not set a mask option; the options are ${names}`;
  }
  const { name, choices } = option;
  if (!choices.includes(choice))
    return `\`${name}\` is one of ${choices.join(", ")}, not \`${choice}\``;
  const current: unknown = options[name];
  if (Array.isArray(current)) {
    const pin = parsePin(pinText ?? "");
    if (pin === undefined) return `\`${name}\` is set for one pin, as in \`${name}.A0=${choice}\``;
    current[pin] = choice;
  } else if (pinText) return `\`${name}\` is set for the whole chip, as in \`${name}=${choice}\``;
  else Object.assign(options, { [name]: typeof current === "boolean" ? choice === "on" : choice });
  return undefined;
}

function addSeedRam(options: MaskOptions, address: number): string | undefined {
  if (!(
    Number.isInteger(address) &&
    address < RAM_PAGES * PAGE_SPAN &&
    address % PAGE_SPAN >= RAM_START
  ))
    return "`seedRam` is the address of a RAM nibble, as `page * 64 + operand`";
  if (!options.seedRam.includes(address)) options.seedRam.push(address);
  return undefined;
}
