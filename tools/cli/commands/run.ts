import type { Command } from "commander";
import { CLOCK_HZ } from "../../../chip/parts.ts";
import { printable } from "../../../lang/plain-text.ts";
import { formatTime, parseTime } from "../../../runtime/inputs/quantities.ts";
import type { RunReport } from "../../../runtime/output/report.ts";
import type { Firmware } from "../../../runtime/machine.ts";
import { runFirmware, type RunOptions, USUAL_RUN_CYCLES } from "../../../runtime/run.ts";
import { faultDiagnostic } from "../../host/fault-diagnostic.ts";
import { NodeFiles } from "../../host/node-files.ts";
import { checkOutputs } from "../../host/outputs.ts";
import { isOwnVcd, isOwnWav, MAX_WAV_HOURS, WavRecorder } from "../../host/recordings.ts";
import { warningDiagnostic } from "../../host/warning-diagnostic.ts";
import { writeTogether } from "../../host/write-files.ts";
import { checkPlan, type InputFlags, parseFlag, readPlan, takesInputs } from "../inputs.ts";
import { openProgram } from "../open-program.ts";
import { examples, jsonOption, outputPath, type ProgramFlags, takesProgram } from "../options.ts";
import { EXIT, type Terminal, usageFailure } from "../terminal.ts";
import { formatTimeline } from "../timeline.ts";

interface RunFlags extends ProgramFlags, InputFlags {
  readonly for?: string;
  readonly wav?: string;
  readonly vcd?: string;
}

export function define(command: Command, terminal: Terminal): void {
  takesProgram(command).option(
    "--for <time>",
    "how long to run (default: until it sleeps, at most 10s)",
  );
  takesInputs(command)
    .option("--wav <file>", "write what the speaker gets", outputPath)
    .option("--vcd <file>", "write the pins' waveforms, for PulseView or GTKWave", outputPath)
    .addOption(jsonOption())
    .addHelpText("after", "\nInputs may be repeated. Times take us, ms, s, min or h.")
    .addHelpText(
      "after",
      examples(
        "ny6 run main.ny6.ts --press bell@100ms --wav out.wav",
        "ny6 run main.ny6.ts --for 1min --press A0@1s+2s --vdd 2.4@30s",
        "ny6 run build/main.rom --drive A=5@0ms --vcd pins.vcd --json",
      ),
    )
    .action((file: string, flags: RunFlags) => run(file, flags, terminal));
}

async function run(file: string, flags: RunFlags, terminal: Terminal): Promise<void> {
  const files = new NodeFiles();
  const plan = readPlan(flags, files, terminal);
  const { for: length, wav, vcd } = flags;
  const cycles = length === undefined ? plan.end : parseFlag("for", () => parseTime(length));
  if (wav !== undefined && (cycles ?? 0) > MAX_WAV_HOURS * 3600 * CLOCK_HZ)
    throw usageFailure(
      `A WAV file holds at most ${MAX_WAV_HOURS} hours.`,
      "Run for less, or without `--wav`.",
    );

  const program = await openProgram(file, flags, terminal, files);
  checkPlan(plan, program, terminal);
  const outputs = [
    ...(wav === undefined ? [] : [{ path: wav, isEarlierOutput: isOwnWav }]),
    ...(vcd === undefined ? [] : [{ path: vcd, isEarlierOutput: isOwnVcd }]),
  ];
  checkOutputs(outputs, files.inputs);

  const report = record(program, { seed: plan.seed, inputs: plan.inputs, cycles }, flags);
  const { warnings, ...results } = report;
  terminal.json(results);
  if (!terminal.isJson) terminal.print(formatTimeline(report, program.debugInfo?.parts ?? []));
  for (const { path } of outputs) terminal.print(`Wrote ${printable(path)}.`);
  terminal.report(warnings.map((warning) => warningDiagnostic(warning, program.debugInfo)));

  const limit = cycles ?? USUAL_RUN_CYCLES;
  if (
    cycles === undefined &&
    report.end === "time" &&
    plan.inputs.some(({ cycle }) => cycle >= limit)
  ) {
    const message = `The run ended at ${formatTime(limit)}, before its last input.`;
    terminal.report([
      {
        severity: "warning",
        code: "command-line",
        message,
        help: "Give a longer time with `--for`.",
      },
    ]);
  }
  if (report.end !== "fault") return;
  terminal.status = EXIT.fault;
  if (!terminal.isJson)
    terminal.show(report.faults.map((fault) => faultDiagnostic(fault, program.debugInfo)));
}

function record(firmware: Firmware, options: RunOptions, { wav, vcd }: RunFlags): RunReport {
  return writeTogether((open) => {
    const sound = wav === undefined ? undefined : new WavRecorder(open(wav));
    const waves = vcd === undefined ? undefined : open(vcd);
    const report = runFirmware(firmware, {
      ...options,
      onAudio: sound && ((samples) => sound.add(samples)),
      onVcd: waves && ((text) => waves.append(text)),
    });
    sound?.finish();
    return report;
  });
}
