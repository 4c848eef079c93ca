import { parseSeed } from "../../runtime/inputs/scenario.ts";
import { buildKindsOf, stressBuilds, type StressedBuild } from "../stress/stress.ts";
import { BuiltProgram, buildProgram } from "./program.ts";
import { cyclesOf, withHelp } from "./toy.ts";
import type { Program, ProgramInput, StressOptions, StressReport, Time } from "./types.ts";

export async function stressProgram(
  input: Program | ProgramInput,
  options: StressOptions,
): Promise<StressReport> {
  const cycles = (time: Time | undefined) => (time === undefined ? undefined : cyclesOf(time));
  const settings = {
    ...options,
    seed: withHelp(() => parseSeed(String(options.seed ?? 0))),
    for: cycles(options.for),
    sleepsWithin: cycles(options.sleepsWithin),
    playPerDay: cycles(options.playPerDay),
  };
  const builds = await buildsOf(input, options);
  return withHelp(() => stressBuilds(builds, settings));
}

async function buildsOf(
  input: Program | ProgramInput,
  { release, chip }: StressOptions,
): Promise<StressedBuild[]> {
  if (input instanceof BuiltProgram) return [{ kind: "given", firmware: input.loaded }];
  const build = async (isRelease: boolean | undefined) =>
    (await buildProgram(input as ProgramInput, "main.ny6.ts", { release: isRelease, chip })).loaded;
  const firmware = await build(release);
  const [kind, other] = buildKindsOf(firmware, release);
  return [{ kind, firmware }, ...(other ? [{ kind: other, firmware: await build(true) }] : [])];
}
