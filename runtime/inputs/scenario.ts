// The scenario file: a run's inputs, one to a line. docs/file-formats.md has the format.
import { type Action, atLine, type Input, InputError, quote } from "./input.ts";
import { parseAction, parseLength } from "./parse-input.ts";
import { formatTime, parseTime, parseWhole, plain } from "./quantities.ts";

export const SCENARIO_VERSION = 1;
export const MOST_SCENARIO_INPUTS = 1_000_000;
export const LONGEST_SCENARIO_LINE = 1000;
export const LARGEST_SEED = 2 ** 32 - 1;

const HEADER = `ny6 scenario ${SCENARIO_VERSION}`;
const LINE_HELP =
  "A line is a time and then press, release, drive, set, vdd, reset or end, as in `100ms press bell for 80ms`.";

export interface Scenario {
  readonly seed: number;
  /** In order of time. */
  readonly inputs: readonly Input[];
  /** The cycle at which the run ends. */
  readonly end?: number;
}

export function formatScenario({ seed, inputs, end }: Scenario): string {
  const lines = inputs.map((input) => [formatTime(input.cycle), formatAction(input)]);
  if (end !== undefined) lines.push([formatTime(end), "end"]);
  const width = lines.reduce((widest, [time]) => Math.max(widest, time.length), 0);
  const body = lines.map(([time, action]) => `${time.padStart(width)}  ${action}`);
  return [HEADER, `seed ${seed}`, ...body, ""].join("\n");
}

function formatAction(action: Action): string {
  const length = "cycles" in action && action.cycles ? ` for ${formatTime(action.cycles)}` : "";
  switch (action.action) {
    case "press":
    case "release":
      return `${action.action} ${action.target}${length}`;
    case "drive":
    case "set":
      return `${action.action} ${action.target}=${action.value}${length}`;
    case "vdd":
      return `vdd ${action.volts}`;
    case "reset":
      return "reset";
  }
}

/** Throws an InputError that has the line. */
export function parseScenario(text: string): Scenario {
  const inputs: Input[] = [];
  const settings: { seed: number; end?: number } = { seed: 0 };
  let hasHeader = false;
  for (const [index, whole] of text.split(/\r\n?|\n/).entries()) {
    atLine(index + 1, () => {
      const line = withoutComment(whole);
      if (line === "") return;
      if (!hasHeader) checkHeader(line);
      else if (/^seed\b/i.test(line)) settings.seed = parseSeed(line.slice("seed".length));
      else {
        const input = parseLine(line);
        if (typeof input === "number") settings.end = input;
        else if (inputs.push({ ...input, line: index + 1 }) > MOST_SCENARIO_INPUTS)
          throw new InputError(`There are over ${MOST_SCENARIO_INPUTS} inputs.`, "Split the run.");
      }
      hasHeader = true;
    });
  }
  if (!hasHeader) throw new InputError("The scenario is empty.", `Start it with \`${HEADER}\`.`);
  return { ...settings, inputs: inputs.toSorted((left, right) => left.cycle - right.cycle) };
}

export function parseSeed(text: string): number {
  const seed = parseWhole(text);
  if (seed <= LARGEST_SEED) return seed;
  const help = `Give a whole number from 0 to ${LARGEST_SEED}.`;
  throw new InputError(`${quote(text.trim())} is not a seed.`, help);
}

/** A `#` inside a word is no comment: a keypad has such a key. */
function withoutComment(whole: string): string {
  const line = whole.split(/(?:^|\s)#/, 1)[0].trim();
  if (line.length <= LONGEST_SCENARIO_LINE) return line.replaceAll(/\s+/g, " ");
  throw new InputError(`The line is over ${LONGEST_SCENARIO_LINE} characters long.`, LINE_HELP);
}

function checkHeader(line: string): void {
  const version = Number(/^ny6 scenario (\d+)$/i.exec(plain(line))?.[1]);
  if (version > SCENARIO_VERSION)
    throw new InputError(
      `The scenario is in format ${version}, which is newer than this ny6 reads (${SCENARIO_VERSION}).`,
      "Update ny6.",
    );
  if (version !== SCENARIO_VERSION)
    throw new InputError("This is not a scenario.", `A scenario starts with \`${HEADER}\`.`);
}

/** An input, or the cycle of an `end`. */
function parseLine(line: string): Input | number {
  const match =
    /^(.+?) (press|release|drive|set|vdd|reset|end)(?: (.+?))?(?: for ([\d.].*))?$/i.exec(line);
  if (!match) throw new InputError(`${quote(line)} is not an input.`, LINE_HELP);
  const [, time, word, what = "", length] = match;
  const verb = word.toLowerCase() as Action["action"] | "end";
  const cycle = parseTime(time);
  const isBare = verb === "end" || verb === "reset";
  if (isBare !== (what === "") || (length !== undefined && verb !== "press" && verb !== "set"))
    throw new InputError(`${quote(line)} does not fit \`${verb}\`.`, LINE_HELP);
  if (verb === "end") return cycle;
  if (verb === "reset") return { action: verb, cycle };
  if (verb === "release") return { action: verb, target: what, cycle };
  return { ...parseAction(verb, what, length === undefined ? length : parseLength(length)), cycle };
}
