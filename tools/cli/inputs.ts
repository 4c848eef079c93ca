// The flags that say what happens to a toy, for `run` and `sim`.
import type { Command } from "commander";
import { Diagnostics } from "../../lang/diagnostics.ts";
import type { FileSystem } from "../../lang/files.ts";
import type { SourceFile } from "../../lang/source.ts";
import { didYouMean } from "../../lang/suggest.ts";
import { readText } from "../../lang/text.ts";
import { type Input, InputError } from "../../runtime/inputs/input.ts";
import { type InputFlag, parseInput } from "../../runtime/inputs/parse-input.ts";
import { parseScenario, parseSeed, type Scenario } from "../../runtime/inputs/scenario.ts";
import { type Firmware, Machine } from "../../runtime/machine.ts";
import { inputHelp } from "../host/input-help.ts";
import { lineSpan } from "../host/line-span.ts";
import { fileNameOf } from "../host/paths.ts";
import { collect } from "./options.ts";
import { EXIT, Failure, type Terminal, usageFailure } from "./terminal.ts";

export type InputFlags = Partial<Record<InputFlag, string[]>> & {
  readonly seed?: string;
  readonly scenario?: string;
};

/** The inputs of the flags and the scenario file together. */
export interface Plan extends Scenario {
  readonly scenarioFile?: SourceFile;
}

const FLAGS: readonly (readonly [InputFlag, value: string, meaning: string])[] = [
  [
    "press",
    "name@time[+length]",
    "press a button, a key or a pin, for 80 ms unless a length is given",
  ],
  ["drive", "pin=level@time", "drive a pin or a port from then on; z lets go"],
  ["set", "name=value@time", "set a switch, a voltage or an infrared frame"],
  ["vdd", "volts@time", "change the supply, which starts at 3.0 V"],
  ["reset", "time", "reset the chip"],
];

export function takesInputs(command: Command): Command {
  for (const [flag, value, meaning] of FLAGS)
    command.option(`--${flag} <${value}>`, meaning, collect);
  return command
    .option("--scenario <file>", "take inputs from a file, such as the simulator records")
    .option("--seed <n>", "change what is unknown at power-on");
}

/** The result of `parse`. What it refuses is a mistake on the command line. */
export function parseFlag<T>(flag: string, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    throw error instanceof InputError
      ? usageFailure(`--${flag}: ${error.message}`, inputHelp(error))
      : error;
  }
}

export function readPlan(flags: InputFlags, files: FileSystem, terminal: Terminal): Plan {
  const inputs = FLAGS.flatMap(([flag]) =>
    (flags[flag] ?? []).map((text) => parseFlag(flag, () => parseInput(flag, text))),
  );
  const { seed: seedText, scenario: path } = flags;
  const seed = seedText === undefined ? undefined : parseFlag("seed", () => parseSeed(seedText));
  if (path === undefined) return { seed: seed ?? 0, inputs };
  const scenarioFile = readScenarioFile(path, files, terminal);
  try {
    const scenario = parseScenario(scenarioFile.text);
    return {
      ...scenario,
      seed: seed ?? scenario.seed,
      inputs: [...scenario.inputs, ...inputs],
      scenarioFile,
    };
  } catch (error) {
    throw error instanceof InputError
      ? scenarioFailure(error, scenarioFile, error.line, terminal)
      : error;
  }
}

/** Ends the command if an input names something that this toy does not have. */
export function checkPlan(
  { inputs, scenarioFile }: Plan,
  firmware: Firmware,
  terminal: Terminal,
): void {
  if (inputs.length === 0) return;
  const { board } = new Machine(firmware);
  const check = (input: Input): unknown => "target" in input && board.prepare(input);
  for (const input of inputs) {
    if (!scenarioFile || input.line === undefined) parseFlag(input.action, () => check(input));
    else
      try {
        check(input);
      } catch (error) {
        throw error instanceof InputError
          ? scenarioFailure(error, scenarioFile, input.line, terminal)
          : error;
      }
  }
}

function readScenarioFile(written: string, files: FileSystem, terminal: Terminal): SourceFile {
  const path = files.resolve(written);
  if (path === undefined)
    throw new Failure(
      EXIT.wrongProgram,
      `Cannot find ${written}.`,
      didYouMean(fileNameOf(written), files.siblings(written)),
    );
  const diagnostics = new Diagnostics();
  const file = readText(path, files, diagnostics);
  terminal.report(diagnostics.all);
  if (!file) throw new Failure(EXIT.wrongProgram);
  return file;
}

function scenarioFailure(
  error: InputError,
  file: SourceFile,
  line: number | undefined,
  terminal: Terminal,
): Failure {
  const span = lineSpan(file, line ?? 1);
  terminal.report([
    {
      severity: "error",
      code: "unreadable-file",
      message: error.message,
      help: inputHelp(error),
      span,
    },
  ]);
  return new Failure(EXIT.wrongProgram);
}
