import { parseInput } from "../../runtime/inputs/parse-input.ts";
import { parseTime } from "../../runtime/inputs/quantities.ts";
import { runFirmware } from "../../runtime/run.ts";
import { firmwareOf } from "./programs.ts";

export * from "./programs.ts";

/** Inputs such as "press A0@1ms". */
export const inputsOf = (texts) =>
  texts.map((text) => parseInput(text.split(" ", 1)[0], text.slice(text.indexOf(" "))));

/** Runs a program. `time` is the run's length; the other settings are firmwareOf's and runFirmware's. */
export function run(body, { time = undefined, inputs = [], flash = undefined, ...settings } = {}) {
  return runFirmware(
    { ...firmwareOf(body, settings), flash },
    { ...settings, cycles: time && parseTime(time), inputs: inputsOf(inputs) },
  );
}

/** Nibbles of a page from operand `m`, as hex digits. */
export const nibbles = (report, m, count = 1, page = 0) =>
  report.ram[page].slice(m - 8, m - 8 + count);

export const edges = (report, pin) =>
  report.pins.filter((edge) => edge.pin === pin).map((edge) => edge.cycle);

export const gaps = (cycles) => cycles.slice(1).map((cycle, index) => cycle - cycles[index]);

/** Makes port B an output; `TOGGLE` then flips B0 in three cycles. */
export const OUTPUT_B = "MVLA 0 / MVAT PBIO";
export const TOGGLE = "MVTA PB / XORL 1 / MVAT PB";
export const SPIN = "JMP $";
