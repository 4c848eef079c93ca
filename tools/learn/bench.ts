// Runs a learner's program on the emulator, and says how it differs from what was asked.

import { hex } from "../../chip/hex.ts";
import { CYCLES_PER_MS } from "../../chip/parts.ts";
import { parseInput } from "../../runtime/inputs/parse-input.ts";
import type { Firmware } from "../../runtime/machine.ts";
import type { RunReport } from "../../runtime/output/report.ts";
import { runFirmware } from "../../runtime/run.ts";
import type { Dice } from "./dice.ts";
import type { LessonFiles } from "./lesson.ts";

/** What a trial did to the toy. */
export interface Setting {
  /** In words; empty if it did nothing. */
  readonly given: string;
  /** The flags with which `ny6 run` repeats it. */
  readonly flags: string;
}

export class Mismatch extends Error {
  constructor(
    readonly expected: string,
    readonly happened: string,
    readonly setting: Setting = { given: "", flags: "" },
  ) {
    super(`Expected ${expected}, but ${happened}.`);
  }
}

export interface Stimulus {
  readonly ms: number;
  /** As after --press. */
  readonly press?: readonly string[];
  /** Levels on ports or pins from the start. */
  readonly drive?: Readonly<Record<string, number>>;
  readonly listens?: boolean;
}

export class Bench {
  constructor(
    readonly firmware: Firmware,
    readonly dice: Dice,
    readonly files: LessonFiles = {},
  ) {}

  /** No lesson's answer faults or is reset. */
  run({ ms, press = [], drive = {}, listens }: Stimulus): Trial {
    const inputs = [
      ...Object.entries(drive).map(([pins, level]) => ["drive", `${pins}=${level}@0ms`] as const),
      ...press.map((text) => ["press", text] as const),
    ];
    const audio: number[] = [];
    const report = runFirmware(this.firmware, {
      inputs: inputs.map(([flag, text]) => parseInput(flag, text)),
      cycles: ms * CYCLES_PER_MS,
      onAudio: listens ? (samples) => samples.forEach((sample) => audio.push(sample)) : undefined,
    });
    const flags = [...inputs.map(([flag, text]) => `--${flag} ${text}`), `--for ${ms}ms`].join(" ");
    const trial = new Trial(report, { given: describe(drive, press), flags }, audio);
    const [fault] = report.faults;
    const [reset] = report.resets;
    if (fault)
      trial.fail(
        "no fault",
        `it stopped${fault.line ? ` at line ${fault.line}` : ""}: ${fault.message}`,
      );
    if (reset) trial.fail("no reset", `the ${reset.cause} reset the chip at ${round(reset.ms)} ms`);
    return trial;
  }
}

function describe(drive: Readonly<Record<string, number>>, press: readonly string[]): string {
  const levels = Object.entries(drive).map(([pins, level]) =>
    pins.length === 1 ? `${level} on port ${pins}` : `pin ${pins} ${level ? "high" : "low"}`,
  );
  const presses = press.map((text) => text.replace(/@(.*)ms/, " pressed at $1 ms"));
  return [...levels, ...presses].join(", ");
}

export function round(ms: number): number {
  return Math.round(ms * 10) / 10;
}

function listOfTimes(times: readonly number[]): string {
  if (times.length === 0) return "at no time";
  return `at ${times.slice(0, 8).map(round).join(", ")}${times.length > 8 ? " ..." : ""} ms`;
}

class Trial {
  constructor(
    readonly report: RunReport,
    private readonly setting: Setting,
    /** At 44.1 kHz, if it was listened to. */
    readonly audio: readonly number[],
  ) {}

  fail(expected: string, happened: string): never {
    throw new Mismatch(expected, happened.replace(/\.$/, ""), this.setting);
  }

  changes(pin: string): RunReport["pins"] {
    return this.report.pins.filter((change) => change.pin === pin);
  }

  level(pin: string, ms: number = Infinity): number {
    return this.changes(pin).findLast((change) => change.ms <= ms)?.level ?? 0;
  }

  /** The number on these output ports, the highest first. */
  output(ports: string, ms?: number): number {
    const nibble = (port: string): number =>
      [0, 1, 2, 3].reduce((sum, bit) => sum + (this.level(port + bit, ms) << bit), 0);
    return ports.split("").reduce((value, port) => value * 16 + nibble(port), 0);
  }

  expectOutput(ports: string, value: number, ms?: number): void {
    const seen = this.output(ports, ms);
    const where = `${ports.length > 1 ? "ports" : "port"} ${ports.split("").join(":")}`;
    const when = ms === undefined ? "" : ` at ${round(ms)} ms`;
    // In hexadecimal, each digit is one port.
    const show = (number: number): string =>
      ports.length > 1 ? `${number} (${hex(number, ports.length)})` : `${number}`;
    if (seen !== value) this.fail(`${show(value)} on ${where}${when}`, `it was ${show(seen)}`);
  }

  expectLit(pin: string, isLit: boolean, ms: number): void {
    const word = (lit: boolean): string => (lit ? "lit" : "dark");
    if (this.level(pin, ms) !== Number(isLit))
      this.fail(
        `the lamp on ${pin} to be ${word(isLit)} at ${round(ms)} ms`,
        `it was ${word(!isLit)}`,
      );
  }

  /** `what` completes "Expected ...": "the lamp to change". */
  expectTimes(
    what: string,
    seen: readonly number[],
    times: readonly number[],
    tolerance: number,
  ): void {
    const isRight =
      seen.length === times.length && seen.every((ms, at) => Math.abs(ms - times[at]) <= tolerance);
    if (!isRight) this.fail(`${what} ${listOfTimes(times)}`, `that happened ${listOfTimes(seen)}`);
  }

  sounds(event: "start" | "end"): RunReport["sounds"] {
    return this.report.sounds.filter((sound) => sound.event === event);
  }
}
