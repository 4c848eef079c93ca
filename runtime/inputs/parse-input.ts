import { CYCLES_PER_MS } from "../../chip/parts.ts";
import { type Action, type Input, InputError, quote } from "./input.ts";
import { parseTime, parseVolts, parseWhole, plain } from "./quantities.ts";

export const USUAL_PRESS_CYCLES = 80 * CYCLES_PER_MS;

/** The command line's flags for inputs. */
export type InputFlag = "press" | "drive" | "set" | "vdd" | "reset";

const EXAMPLES: Readonly<Record<InputFlag, string>> = {
  press: "bell@100ms, or bell@100ms+2s to hold it",
  drive: "A=5@0ms or A0=0@1s",
  set: "mode=2@1s",
  vdd: "2.4@3s",
  reset: "2s",
};
const LEVELS = new Map<string, number | "z">([
  ["low", 0],
  ["high", 1],
  ["z", "z"],
]);

/** Reads the value of a flag, such as `bell@100ms+2s`. Names are checked later, by the board. */
export function parseInput(flag: InputFlag, text: string): Input {
  const written = text.replaceAll("＠", "@").replaceAll("＝", "=").trim();
  const help = `Write it as in ${EXAMPLES[flag]}.`;
  if (flag === "reset") return { action: "reset", cycle: parseTime(written.replace(/^@/, "")) };
  const at = written.lastIndexOf("@");
  if (at < 0 && flag === "press") throw new InputError(`${quote(text)} does not say when.`, help);
  const what = at < 0 ? written : written.slice(0, at).trim();
  const [start, length, ...rest] = at < 0 ? ["0"] : plain(written.slice(at + 1)).split("+");
  if (rest.length > 0 || (length !== undefined && flag !== "press" && flag !== "set"))
    throw new InputError(`${quote(text)} has a length (+) that ${flag} cannot use.`, help);
  const usualLength = flag === "press" ? USUAL_PRESS_CYCLES : undefined;
  const cycles = length === undefined ? usualLength : parseLength(length);
  return { ...parseAction(flag, what, cycles), cycle: parseTime(start) };
}

export function parseLength(text: string): number {
  const cycles = parseTime(text);
  if (cycles > 0) return cycles;
  throw new InputError(`A length of ${quote(text)} is no time at all.`, "Try 80ms.");
}

/** Reads what comes before the time: `bell`, `A=5`, `mode=2`, `2.4`. */
export function parseAction(
  flag: Exclude<InputFlag, "reset">,
  what: string,
  cycles?: number,
): Action {
  const help = `Write it as in ${EXAMPLES[flag]}.`;
  const length = cycles === undefined ? {} : { cycles };
  if (flag === "vdd") return { action: "vdd", volts: parseVolts(what) };
  if (what === "") throw new InputError(`There is nothing to ${flag}.`, help);
  if (flag === "press") return { action: "press", target: what, ...length };

  const equals = what.indexOf("=");
  if (equals < 0) throw new InputError(`${quote(what)} has no value.`, help);
  const [target, value] = [what.slice(0, equals).trim(), what.slice(equals + 1).trim()];
  if (flag === "set") return { action: "set", target, value, ...length };
  const level = LEVELS.get(value.toLowerCase()) ?? parseWhole(value);
  if (!Number.isNaN(level)) return { action: "drive", target, value: level };
  throw new InputError(
    `${quote(value)} is not a level.`,
    "Give 0 or 1 for a pin, 0 to 15 for a port, or z to let go.",
  );
}
