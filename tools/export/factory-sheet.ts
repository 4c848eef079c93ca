// What a person must carry over by hand into the vendor's tools, and check against the manual.

import type { BoardPart } from "../../chip/debug-info.ts";
import { MASK_OPTIONS } from "../../chip/mask-options.ts";
import { type Part, type Pin, pinName, PINS_PER_PORT, SPECIAL_PINS } from "../../chip/parts.ts";
import { BITS, portDataRegister, portDirectionRegister, SFR } from "../../chip/registers.ts";
import { columns, withCommas, wrapped } from "../../lang/plain-text.ts";
import type { CodeSurvey } from "./code-survey.ts";
import { type Assumption, citedFact } from "./reliance.ts";

export const UNTRIED =
  "This export has not been tried on the vendor's tools or on a chip. It has run only on ny6's own emulator.";

const PORT_B = 1;
const ALL_INPUTS = 0xf;

/** A family's name stands for its largest member, which is also what a program gets that names none. */
export function partLines(part: Part, smallest: Part): string[] {
  if (part.name !== part.family) return [];
  const text = `${part.name} is a family, not a part. The smallest part that fits is the ${smallest.name}, with ${withCommas(smallest.romWords)} words of ROM and ${smallest.pinCount} pins, by the sizes of ny6's own encoding of the sounds. Export again with --chip and the part that you order.`;
  return ["PART", ...wrapped(text, "  ")];
}

const namesPortB = ({ rom, ports }: CodeSurvey): boolean =>
  rom.part.hasFlash && ports.includes(PORT_B);

/** The library reads every port before it sleeps, so in its programs a read alone proves nothing. */
function usesPortB(code: CodeSurvey): boolean {
  if (!code.compiled || !namesPortB(code)) return namesPortB(code);
  const directions = [...(code.written.get(portDirectionRegister(PORT_B)) ?? [])];
  const pins = code.compiled.parts.flatMap((part) => part.pins);
  return directions.some((value) => value !== ALL_INPUTS) || pins.some((pin) => pin[0] === "B");
}

const usesRegulator = (code: CodeSurvey): boolean =>
  code.written.has(SFR.SPIV) && code.touches(SFR.SPIV, BITS.SPIV_REGULATOR);

export function portBLines(code: CodeSurvey): string[] {
  if (!namesPortB(code) && !usesRegulator(code)) return [];
  const advice = usesRegulator(code)
    ? "This program switches the regulator on. Unless PB_VDD is fed from outside, port B and the flash have a supply only while it is on."
    : !usesPortB(code)
      ? "This program reads port B, but declares nothing there. If anything is wired to it, the board must feed PB_VDD."
      : "This program uses port B and never switches the regulator on, so the board must feed PB_VDD, or nothing on port B will work. ny6's emulator does not show this.";
  return ["SUPPLY OF PORT B", ...wrapped(`${citedFact("port-b-supply")} ${advice}`, "  ")];
}

export function maskOptionLines(code: CodeSurvey): string[] {
  const { options } = code.rom;
  const rows = MASK_OPTIONS.flatMap(({ name, meaning }) => {
    const value = options[name];
    if (Array.isArray(value)) return [];
    if (name === "flashSupply" && usesPortB(code) && !usesRegulator(code))
      return [[name, "external", "port B gets its supply from PB_VDD: see SUPPLY OF PORT B"]];
    return [[name, typeof value === "boolean" ? (value ? "on" : "off") : value, meaning]];
  });
  return ["MASK OPTIONS (those for each pin are in the next table)", ...columns(rows)];
}

export function pinLines(code: CodeSurvey, parts: readonly BoardPart[]): string[] {
  const { part, options } = code.rom;
  const rows = Array.from({ length: part.pinCount }, (_, pin) => {
    const name = pinName(pin);
    const wired = parts.flatMap(({ name: partName, kind, pins }) => {
      if (!pins.includes(name)) return [];
      return [
        `${partName} (${kind}${pins.length > 1 ? `, pin ${pins.indexOf(name) + 1} of ${pins.length}` : ""})`,
      ];
    });
    if (options.resetPin && pin === SPECIAL_PINS.reset) wired.push("external reset");
    return [
      `P${name}`,
      directionOf(pin, code),
      options.pull[pin],
      options.drive[pin],
      wired.join(", ") || "-",
    ];
  });
  return ["PINS", ...columns([["pin", "direction", "pull-up", "drive", "wired to"], ...rows])];
}

function directionOf(pin: Pin, code: CodeSurvey): string {
  const { flashSelect, flashDataIn } = SPECIAL_PINS;
  if (code.registers.has(SFR.SPIC) && pin >= flashSelect && pin <= flashDataIn) return "SPI";
  const port = Math.floor(pin / PINS_PER_PORT);
  const written = [...(code.written.get(portDirectionRegister(port)) ?? [])];
  const isInput = written.map((value) =>
    value === undefined ? undefined : (value >> (pin % PINS_PER_PORT)) & 1,
  );
  if (isInput.every((bit) => bit === 1))
    return code.registers.has(portDataRegister(port)) ? "input" : "input, unused";
  return isInput.every((bit) => bit === 0) ? "output" : "set as it runs";
}

export function assumptionLines(assumptions: readonly Assumption[]): string[] {
  const advice =
    "ny6 was written from part of the NY6 manual. Where that part is silent, it assumes. This program relies on the assumptions below: check each against the full manual before a mask is made.";
  return [
    "ASSUMPTIONS TO CHECK",
    ...wrapped(advice, "  "),
    "",
    ...assumptions.flatMap(({ about, text }) => wrapped(`${about}: ${text}`, "  [ ] ")),
  ];
}
