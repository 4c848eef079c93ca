import type { Command } from "commander";
import { printable } from "../../../lang/plain-text.ts";
import { formatScenario } from "../../../runtime/inputs/scenario.ts";
import { runFirmware } from "../../../runtime/run.ts";
import { diskCache } from "../../host/disk-cache.ts";
import { loadProgram } from "../../host/load.ts";
import { NodeFiles } from "../../host/node-files.ts";
import { checkOutputs } from "../../host/outputs.ts";
import { isOwnVcd } from "../../host/recordings.ts";
import { PendingFile, writeTogether, writeWhole } from "../../host/write-files.ts";
import { parseBreakpoint } from "../../live/breakpoint-text.ts";
import { LiveSound } from "../../sim/host/live-sound.ts";
import { Rebuilder } from "../../host/rebuilder.ts";
import { runInTerminal } from "../../sim/host/run-in-terminal.ts";
import { TerminalSimulator } from "../../sim/terminal-simulator.ts";
import { checkPlan, type InputFlags, parseFlag, readPlan, takesInputs } from "../inputs.ts";
import { collect, examples, outputPath, type ProgramFlags, takesProgram } from "../options.ts";
import { EXIT, Failure, type Terminal, usageFailure } from "../terminal.ts";

interface SimFlags extends ProgramFlags, InputFlags {
  readonly break?: string[];
  readonly paused?: boolean;
  readonly mute?: boolean;
  readonly record?: string;
  readonly vcd?: string;
}

export function define(command: Command, terminal: Terminal): void {
  takesProgram(command)
    .option(
      "--break <file:line>",
      "stop at a line; a bare number is a line of the main file; `if`, `hit` or `log` may follow",
      collect,
    )
    .option("--paused", "start paused, at the first instruction")
    .option("--mute", "start without sound")
    .option("--record <file>", "on leaving, save the inputs for `ny6 run --scenario`", outputPath)
    .option(
      "--vcd <file>",
      "on leaving, write the waveforms, for PulseView or GTKWave",
      outputPath,
    );
  takesInputs(command)
    .addHelpText("after", "\nIn the simulator, ? lists the keys and q quits.")
    .addHelpText(
      "after",
      examples(
        "ny6 sim main.ny6.ts",
        "ny6 sim main.ny6.ts --break main.ny6.ts:8 --record bug.scenario",
        'ny6 sim main.ny6.ts --break "8 if score > 3"',
        "ny6 sim build/main.rom --scenario bug.scenario",
      ),
    )
    .action((file: string, flags: SimFlags) => simulate(file, flags, terminal));
}

async function simulate(file: string, flags: SimFlags, terminal: Terminal): Promise<void> {
  const build = (files: NodeFiles) =>
    loadProgram(file, { files, release: flags.release, part: flags.chip, soundCache: diskCache() });
  const [files, scenarioFiles] = [new NodeFiles(), new NodeFiles()];
  const plan = readPlan(flags, scenarioFiles, terminal);
  terminal.progress(`Building ${file}`);
  const { program, diagnostics } = await build(files);
  terminal.report(diagnostics);
  if (!program) throw new Failure(EXIT.wrongProgram);
  checkPlan(plan, program, terminal);
  const rebuilder = new Rebuilder(files.inputs, build);
  const checkRecords = () =>
    checkOutputs(outputsOf(flags), [...rebuilder.inputs, ...scenarioFiles.inputs]);
  checkRecords();

  const sound = new LiveSound();
  const mainFile = program.debugInfo?.files[0]?.path ?? program.path;
  const sim = parseFlag(
    "break",
    () =>
      new TerminalSimulator(program, {
        seed: plan.seed,
        inputs: plan.inputs,
        breakpoints: flags.break?.map((text) => parseBreakpoint(text, mainFile)),
        startsPaused: flags.paused,
        startsMuted: flags.mute,
        warnings: diagnostics,
        sound,
        now: () => performance.now(),
      }),
  );

  const { stdin: input, stdout: output } = process;
  if (!input.isTTY || !output.isTTY || process.env.TERM === "dumb")
    throw usageFailure(
      "The simulator needs a terminal, for both its input and its output.",
      `Without one, use \`ny6 run ${file}\`, with inputs such as \`--press NAME@100ms\`.`,
    );
  // A place that cannot be written is better found now than after an hour's play.
  for (const { path } of outputsOf(flags)) new PendingFile(path).discard();
  try {
    terminal.status = await runInTerminal(
      sim,
      { input, output, hasColour: !process.env.NO_COLOR },
      rebuilder,
    );
  } finally {
    sound.close();
    checkRecords();
    writeRecords(sim, flags, terminal);
  }
}

const isScenario = (bytes: Uint8Array): boolean =>
  new TextDecoder().decode(bytes.subarray(0, 64)).startsWith("ny6 scenario ");

function outputsOf({ record, vcd }: SimFlags) {
  return [
    ...(record === undefined ? [] : [{ path: record, isEarlierOutput: isScenario }]),
    ...(vcd === undefined ? [] : [{ path: vcd, isEarlierOutput: isOwnVcd }]),
  ];
}

/** The waveforms come from a replay, so they hold nothing that a step back undid. */
function writeRecords(
  { session, program }: TerminalSimulator,
  { record, vcd }: SimFlags,
  terminal: Terminal,
): void {
  const scenario = session.scenario();
  if (record !== undefined) {
    writeWhole([{ path: record, contents: formatScenario(scenario) }]);
    terminal.print(`Wrote ${printable(record)}.`);
  }
  if (vcd === undefined) return;
  terminal.progress(`Writing ${vcd}`);
  writeTogether((open) => {
    const waves = open(vcd);
    runFirmware(program, {
      ...scenario,
      cycles: scenario.end,
      onVcd: (text) => waves.append(text),
    });
  });
  terminal.print(`Wrote ${printable(vcd)}.`);
}
