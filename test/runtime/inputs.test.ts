import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { findPart } from "../../chip/parts.ts";
import { findTarget } from "../../runtime/board/targets.ts";
import { InputError } from "../../runtime/inputs/input.ts";
import { parseInput } from "../../runtime/inputs/parse-input.ts";
import { formatTime, LONGEST_TIME, parseTime } from "../../runtime/inputs/quantities.ts";
import { formatScenario, parseScenario } from "../../runtime/inputs/scenario.ts";
import { runFirmware } from "../../runtime/run.ts";
import { firmwareOf, run } from "./support.ts";

const FUZZ_RUNS = Number(process.env.NY6_FUZZ_RUNS ?? 500);
const parts = [
  { kind: "button", name: "bell", pins: ["A0"] },
  { kind: "keypad", name: "keys", pins: ["B0", "B1"], options: { rows: 1, labels: ["#"] } },
  { kind: "irReceiver", name: "eye", pins: ["C0"] },
];

function errorOf(action) {
  try {
    action();
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error;
  }
  throw new Error("It was accepted.");
}

test("a pin's name is not taken for a part's in another letter case", () => {
  const known = [{ target: "b3" }, { target: "bell" }];
  const found = ["b3", "B3", "BELL"].map((name) => findTarget(known, name)?.target);
  expect(found).toEqual(["b3", undefined, "bell"]);
});

describe("times", () => {
  test.each([
    ["100 ms", 200_000],
    ["1.5s", 3_000_000],
    [".5 µs", 1],
    ["2MIN", 240_000_000],
    ["1h 30min", 10_800_000_000],
    ["１００ｍｓ", 200_000],
    ["3\u00A0seconds", 6_000_000],
    ["0", 0],
  ])("%s", (text, cycles) => expect(parseTime(text)).toBe(cycles));

  test.each([
    ["100", /no unit/],
    ["5m", /ms.*min/],
    ["1,5s", /comma/],
    ["-1s", /negative/],
    ["soon", /not a time/],
    ["", /not a time/],
    ["99999h", /limit/],
  ])("'%s' is refused", (text, why) => expect(errorOf(() => parseTime(text)).message).toMatch(why));

  test("every cycle is written so that it reads back", () =>
    fc.assert(
      fc.property(fc.integer({ min: 0, max: LONGEST_TIME }), (n) => parseTime(formatTime(n)) === n),
      { seed: 1, numRuns: 2000 },
    ));
});

test.each([
  ["press", "bell@100ms", { target: "bell", cycle: 200_000, cycles: 160_000 }],
  ["press", "keys[2] @ 1s + 2 s", { target: "keys[2]", cycle: 2_000_000, cycles: 4_000_000 }],
  ["drive", "A=0b101@0ms", { target: "A", value: 5, cycle: 0 }],
  ["drive", "pa0=z", { target: "pa0", value: "z", cycle: 0 }],
  ["vdd", "2.4 V@3s", { volts: 2.4, cycle: 6_000_000 }],
  ["set", "eye=1:2@1s+1s", { target: "eye", value: "1:2", cycle: 2_000_000, cycles: 2_000_000 }],
])("--%s %s", (flag, text, input) =>
  expect(parseInput(flag, text)).toEqual({ action: flag, ...input }),
);

test.each([
  ["press bell", /when/],
  ["press bel@1s", /'bel'.*bell, keys\.#/],
  ["press E0@1s", /NY6B has no pin/],
  ["press bell@1s+0ms", /no time/],
  ["drive A=16@1s", /0 to 15/],
  ["drive A0=2@1s", /0 to 1,/],
  ["drive A@1s", /no value/],
  ["drive A=1@1s+1s", /length/],
  ["vdd 12@1s", /more than/],
  ["set eye=loud@1s", /infrared frame/],
])("%s is refused", (input, why) => {
  const { message, help } = errorOf(() =>
    run("HALT", { parts, part: findPart("NY6B"), inputs: [input] }),
  );
  expect(`${message} ${help}`).toMatch(why);
});

describe("scenarios", () => {
  const text = `ny6 scenario 1
seed 7
       0ms  drive D=5
     100ms  press bell for 80ms
100.0005ms  press keys.#
      1.5s  release keys.#
        2s  set eye=0x10:0x22 for 300ms
        3s  vdd 2.4
        4s  reset
        5s  end
`;

  test("are written as they are read", () =>
    expect(formatScenario(parseScenario(text))).toBe(text));

  test("may have comments, any line ends, and lines out of order", () => {
    const { inputs } = parseScenario(
      "\uFEFF# demo\rNY6 scenario 1\r\n2 s\tReset # again\n1s press a0",
    );
    expect(inputs).toEqual([
      { action: "press", target: "a0", cycle: 2_000_000, line: 4 },
      { action: "reset", cycle: 4_000_000, line: 3 },
    ]);
  });

  test.each([
    ["hello", /not a scenario/, 1],
    ["ny6 scenario 2", /newer/, 1],
    ["ny6 scenario 1\n\n1s push bell", /not an input/, 3],
    ["ny6 scenario 1\n1s press", /does not fit/, 2],
    ["ny6 scenario 1\nseed x", /not a seed/, 2],
    [`ny6 scenario 1\n${"9".repeat(5000)}`, /characters long/, 2],
  ])("a wrong one is refused with its line: %#", (wrong, why, line) =>
    expect(errorOf(() => parseScenario(wrong))).toMatchObject({
      message: expect.stringMatching(why),
      line,
    }),
  );

  test("a wrong name is refused with its line too", () => {
    const scenario = parseScenario(text.replace("bell", "ball"));
    expect(errorOf(() => runFirmware(firmwareOf("HALT", { parts }), scenario)).line).toBe(4);
  });

  test("a mutated one runs or is refused", () => {
    const firmware = firmwareOf("again: MVTA PA / MVAT PA / HALT / JMP again", { parts });
    const piece = fc.oneof(
      fc.string({ unit: "binary", maxLength: 3 }),
      fc.constantFrom(...text.split(/\b/)),
    );
    const edits = fc.array(fc.tuple(fc.nat(text.length), fc.nat(6), piece), {
      minLength: 1,
      maxLength: 3,
    });
    let ran = 0;
    const survives = (changes) => {
      const mutant = changes.reduce(
        (t, [at, cut, put]) => t.slice(0, at) + put + t.slice(at + cut),
        text,
      );
      try {
        ran += Number(runFirmware(firmware, parseScenario(mutant)).ok);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    };
    fc.assert(fc.property(edits, survives), { seed: 1, numRuns: FUZZ_RUNS });
    expect(ran).toBeGreaterThan(0);
  }, 3_600_000);
});
