import { join } from "node:path";
import type { Command } from "commander";
import { crc32OfText } from "../../../chip/checksum.ts";
import { formatDiagnostic } from "../../../lang/format-diagnostic.ts";
import { counted, printable } from "../../../lang/plain-text.ts";
import { InputError, quote } from "../../../runtime/inputs/input.ts";
import { parseTime, plain } from "../../../runtime/inputs/quantities.ts";
import { parseSeed } from "../../../runtime/inputs/scenario.ts";
import type { StressFinding, StressProgress, StressReport } from "../../api/types.ts";
import { diskCache } from "../../host/disk-cache.ts";
import { inputHelp } from "../../host/input-help.ts";
import { type LoadedProgram, loadProgram } from "../../host/load.ts";
import { NodeFiles } from "../../host/node-files.ts";
import { writeOutputs } from "../../host/outputs.ts";
import { findingDiagnostic, summaryText } from "../../stress/report-text.ts";
import type { Settings } from "../../stress/settings.ts";
import { buildKindsOf, stressBuilds, type StressedBuild } from "../../stress/stress.ts";
import { parseFlag } from "../inputs.ts";
import { openProgram } from "../open-program.ts";
import {
  collect,
  examples,
  jsonOption,
  outputPath,
  type ProgramFlags,
  takesProgram,
} from "../options.ts";
import { EXIT, Failure, type Terminal, usageFailure } from "../terminal.ts";

/** A longer scenario is shown by its two ends. */
const MOST_LINES_SHOWN = 24;

interface StressFlags extends ProgramFlags {
  readonly for?: string;
  readonly seed?: string;
  readonly allow?: string[];
  readonly pin?: string[];
  readonly sleepsWithin?: string;
  readonly play?: string;
  readonly battery?: string;
  readonly load?: string[];
  readonly output?: string;
}

export function define(command: Command, terminal: Terminal): void {
  takesProgram(command)
    .option("--for <time>", "how much simulated time to play for (default: 1h)")
    .option("--seed <n>", "choose other plays")
    .option("--allow <name>", "a part that may stay on in sleep, or never-sleeps", collect)
    .option("--pin <pin>", "also press a pin that no part declares", collect)
    .option("--sleeps-within <time>", "how long it may stay awake when left alone (default: 5min)")
    .option("--play <time>", "play in a day, for the battery's life (default: 30min)")
    .option("--battery <mAh>", "the battery's capacity (default: 1000mAh)")
    .option("--load <name=mA>", "what a lamp or a motor draws when it is on", collect)
    .option("-o, --output <dir>", "save each finding's scenario there", outputPath)
    .addOption(jsonOption())
    .addHelpText("after", "\nSource is played in both builds; with --release, in that one alone.")
    .addHelpText(
      "after",
      examples(
        "ny6 stress main.ny6.ts -o findings",
        "ny6 stress main.ny6.ts --for 8h --seed 2 --allow nightLight",
        "ny6 stress main.ny6.ts --play 1h --battery 220mAh --load lamp=10mA",
      ),
    )
    .action((file: string, flags: StressFlags) => stress(file, flags, terminal));
}

async function stress(file: string, flags: StressFlags, terminal: Terminal): Promise<void> {
  const settings = readSettings(flags);
  const files = new NodeFiles();
  const program = await openProgram(file, flags, terminal, files);
  const [kind, other] = buildKindsOf(program, flags.release);
  const builds: StressedBuild[] = [{ kind, firmware: program }];
  if (other) builds.push({ kind: other, firmware: await releaseOf(file, flags, terminal, files) });

  const report = play(builds, settings, terminal);
  terminal.json(report);
  if (!report.ok) terminal.status = EXIT.fault;
  const all = [...report.findings, ...report.warnings];
  const paths = all.map((finding) => flags.output && join(flags.output, fileNameFor(finding)));
  all.forEach((finding, at) => {
    const severity = at < report.findings.length ? "error" : "warning";
    const diagnostic = findingDiagnostic(finding, severity, program.debugInfo);
    const release = finding.builds[0] === "release" ? " --release" : "";
    const chip = flags.chip ? ` --chip ${flags.chip.name}` : "";
    const command = `ny6 sim ${file}${release}${chip} --scenario ${paths[at] ?? "FILE"}`;
    terminal.print(formatDiagnostic(diagnostic, { colour: terminal.hasColour }));
    terminal.print(`\n${excerptOf(finding.scenario)}\n`);
    terminal.print(
      `\n  ${paths[at] ? "Replay" : "Save it with -o DIR, then"}: ${printable(command)}\n\n`,
    );
  });
  terminal.print(summaryText(report));

  const outputs = all.flatMap(({ scenario }, at) => {
    const isEarlierOutput = (bytes: Uint8Array) => new TextDecoder().decode(bytes) === scenario;
    const path = paths[at];
    return path && paths.indexOf(path) === at
      ? [{ path, contents: scenario, isEarlierOutput }]
      : [];
  });
  writeOutputs(outputs, files.inputs);
}

function readSettings(flags: StressFlags): Partial<Settings> {
  const read = <T>(flag: string, text: string | undefined, parse: (text: string) => T) =>
    text === undefined ? undefined : parseFlag(flag, () => parse(text));
  const loads = (flags.load ?? []).map((text) => parseFlag("load", () => parseLoad(text)));
  return {
    for: read("for", flags.for, parseTime),
    seed: read("seed", flags.seed, parseSeed),
    allow: flags.allow,
    pins: flags.pin,
    sleepsWithin: read("sleeps-within", flags.sleepsWithin, parseTime),
    playPerDay: read("play", flags.play, parseTime),
    batteryMah: read("battery", flags.battery, (text) => parseAmount(text, "mAh")),
    loads: Object.fromEntries(loads),
  };
}

function parseLoad(text: string): [name: string, milliamps: number] {
  const [, name, current] = /^(.+)=(.*)$/.exec(plain(text)) ?? [];
  if (name) return [name.trim(), parseAmount(current, "mA")];
  throw new InputError(`${quote(text)} has no current.`, "Write it as in wheels=150mA.");
}

/** A number, with or without its unit. */
function parseAmount(text: string, unit: string): number {
  const amount = new RegExp(String.raw`^(\d+(?:\.\d+)?)\s*(?:${unit})?$`, "i").exec(plain(text));
  if (amount) return Number(amount[1]);
  throw new InputError(`${quote(text)} is not a number of ${unit}.`, `Write it as in 200${unit}.`);
}

/** Its warnings are those of the debug build, which have been shown. */
async function releaseOf(
  file: string,
  { chip }: StressFlags,
  terminal: Terminal,
  files: NodeFiles,
): Promise<LoadedProgram> {
  const options = { files, release: true, part: chip, soundCache: diskCache() };
  const { diagnostics, program } = await loadProgram(file, options);
  if (program) return program;
  terminal.report(diagnostics.filter(({ severity }) => severity === "error"));
  throw new Failure(EXIT.wrongProgram);
}

function play(
  builds: StressedBuild[],
  settings: Partial<Settings>,
  terminal: Terminal,
): StressReport {
  let shown = "";
  const onProgress = ({ done, findings }: StressProgress): void => {
    const text = `Playing: ${Math.floor(done * 100)}%, ${counted(findings, "finding")}`;
    if (text !== shown) terminal.progress((shown = text));
  };
  try {
    return stressBuilds(builds, { ...settings, onProgress });
  } catch (error) {
    throw error instanceof InputError ? usageFailure(error.message, inputHelp(error)) : error;
  }
}

/** The checksum gives another scenario another name, so that no run replaces an earlier one's. */
const fileNameFor = ({ code, scenario }: StressFinding): string =>
  `${code}-${crc32OfText(scenario).toString(16).padStart(8, "0")}.scenario`;

function excerptOf(scenario: string): string {
  const lines = scenario.trimEnd().split("\n");
  const hidden = lines.length - MOST_LINES_SHOWN;
  if (hidden > 1) lines.splice(MOST_LINES_SHOWN / 2, hidden, `... ${hidden} more lines`);
  return lines.map((line) => `    ${printable(line)}`).join("\n");
}
