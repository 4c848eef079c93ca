// What a person must carry over by hand into the vendor's tools, and check against the manual.

import type { BoardPart } from "../../chip/debug-info.ts";
import { MASK_OPTIONS, type MaskOptions } from "../../chip/mask-options.ts";
import { type Pin, pinName, PINS_PER_PORT, SPECIAL_PINS } from "../../chip/parts.ts";
import { portDataRegister, portDirectionRegister, SFR } from "../../chip/registers.ts";
import { columns, wrapped } from "../../lang/plain-text.ts";
import type { CodeSurvey } from "./code-survey.ts";
import type { Assumption } from "./reliance.ts";
import type { ExportedSound } from "./vendor-assembly.ts";

export const UNTRIED =
  "This export has not been tried on the vendor's tools or on a chip. It has run only on ny6's own emulator.";

export function maskOptionLines(options: MaskOptions): string[] {
  const rows = MASK_OPTIONS.flatMap(({ name, meaning }) => {
    const value = options[name];
    if (Array.isArray(value)) return [];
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

export function soundLines(sounds: readonly ExportedSound[]): string[] {
  if (sounds.length === 0) return [];
  const rows = sounds.map(({ path, codec, rate, samples, flashSymbol }) => [
    path,
    codec.toUpperCase(),
    `${rate} Hz`,
    `${(samples.length / rate).toFixed(3)} s`,
    flashSymbol ? `in flash: set ${flashSymbol} to its address` : "in ROM",
  ]);
  const advice =
    "Encode each file with the codec given, and keep its rate and length: the program sets the pitch for that rate, and instruments loop over whole files. Then put the encoded file's name in its #INCLUDATA line. The code finds each sound in ROM by its label, so other sizes do no harm.";
  return ["SOUNDS", ...wrapped(advice, "  "), "", ...columns(rows, [2, 3])];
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
