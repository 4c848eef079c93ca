import { expect } from "vitest";
import { CYCLES_PER_MS } from "../../chip/parts.ts";
import { parseInput } from "../../runtime/inputs/parse-input.ts";
import { SAMPLE_RATE, samplesIn } from "../../runtime/output/speaker.ts";
import { runFirmware } from "../../runtime/run.ts";
import { compileText } from "../support/firmware.ts";
import { amplitudeAt, centsOff } from "./signals.ts";

interface Listening {
  forMs?: number;
  presses?: string[];
  release?: boolean;
}

/** Builds a program, runs its ROM and keeps what the speaker gets. A fault or reset fails the test. */
export async function listen(source: string, files = {}, options: Listening = {}) {
  const { forMs, presses = [], release } = options;
  const build = await compileText({ "main.ny6.ts": source, ...files }, { release });
  const inputs = presses.map((press) => parseInput("press", press));
  const run = { cycles: forMs && forMs * CYCLES_PER_MS, inputs };
  const report = runFirmware(build, run);
  expect([...report.faults, ...report.resets]).toEqual([]);

  // Runs repeat exactly, so only a test that listens pays for the samples.
  let recorded: Float32Array | undefined;
  const audio = () => {
    if (recorded) return recorded;
    const samples = new Float32Array(samplesIn(report.cycle));
    let at = 0;
    runFirmware(build, {
      ...run,
      onAudio: (chunk) => chunk.forEach((sample) => (samples[at++] = sample / 32768)),
    });
    return (recorded = samples);
  };
  const between = (fromMs: number, toMs: number) =>
    audio().subarray((fromMs * SAMPLE_RATE) / 1000, (toMs * SAMPLE_RATE) / 1000);
  return {
    ...report,
    build,
    audio,
    starts: report.sounds.filter(({ event }) => event === "start"),
    ends: report.sounds.filter(({ event }) => event === "end"),
    printed: report.log.map(({ text }) => text),
    level: (hertz: number, fromMs: number, toMs: number) =>
      amplitudeAt(between(fromMs, toMs), hertz, SAMPLE_RATE),
    centsOff: (note: number, fromMs: number, toMs: number) =>
      Math.abs(centsOff(between(fromMs, toMs), note, SAMPLE_RATE)),
  };
}

/** Checks the times of events, counted from `origin`. */
export function expectTimes(events: { ms: number }[], wanted: number[], within = 4, origin = 0) {
  const times = events.map(({ ms }, at) =>
    Math.abs(ms - origin - wanted[at]) <= within ? wanted[at] : ms - origin,
  );
  expect(times).toEqual(wanted);
}
