import { expect } from "vitest";
import { parseInput } from "../../runtime/inputs/parse-input.ts";
import { parseTime } from "../../runtime/inputs/quantities.ts";
import { runFirmware } from "../../runtime/run.ts";
import { diagnosticJson } from "../../tools/host/diagnostic-json.ts";
import { compileText, tryCompile } from "../support/firmware.ts";

const builds = new Map();

/** Tests that share a source share its build. */
export function compile(source) {
  if (!builds.has(source)) builds.set(source, compileText(source));
  return builds.get(source);
}

/** Runs source or a build as `ny6 run` would with these flags. It must not fault or starve the watchdog. */
export async function run(program, flags = "") {
  const firmware = typeof program === "string" ? await compile(program) : program;
  const options = { inputs: [] };
  for (const [, flag, value] of flags.matchAll(/--(\w+) (\S+)/g)) {
    if (flag === "for") options.cycles = parseTime(value);
    else if (flag === "seed") options.seed = Number(value);
    else options.inputs.push(parseInput(flag, value));
  }
  const report = runFirmware(firmware, options);
  expect(report.faults).toEqual([]);
  expect(report.resets.map(({ cause }) => cause)).not.toContain("watchdog");
  return report;
}

export async function diagnose(source) {
  const { diagnostics } = await tryCompile(source);
  return diagnostics
    .map(diagnosticJson)
    .map(({ code, line, message }) => ({ code, line, message }));
}

export const logs = (report) => report.log.map(({ text }) => text);
export const logTimes = (report) => report.log.map(({ ms }) => ms);

const edges = (report, pin) => report.pins.filter((change) => change.pin === pin);
export const times = (report, pin) => edges(report, pin).map(({ ms }) => ms);
export const levels = (report, pin) => edges(report, pin).map(({ level }) => level);

/** The share of a stretch of time for which a pin is high. */
export function duty(report, pin, fromMs, toMs) {
  const left = (ms) => toMs - Math.min(Math.max(ms, fromMs), toMs);
  const high = edges(report, pin).reduce(
    (sum, { ms, level }) => sum + (level ? 1 : -1) * left(ms),
    0,
  );
  return high / (toMs - fromMs);
}

export function expectTimes(actual, expected, tolerance) {
  const snapped = actual.map((ms, i) =>
    Math.abs(ms - expected[i]) <= tolerance ? expected[i] : ms,
  );
  expect(snapped.join(" ")).toBe(expected.join(" "));
}
