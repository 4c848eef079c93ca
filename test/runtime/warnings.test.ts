import { describe, expect, test } from "vitest";
import { NO_FAST_PATHS } from "../../runtime/cpu/executor.ts";
import { runFirmware } from "../../runtime/run.ts";
import { Session } from "../../runtime/session.ts";
import { compileText } from "../support/firmware.ts";
import { inputsOf, OUTPUT_B, run, SPIN, TOGGLE } from "./support.ts";

const MS = 2000;
const brief = ({ warnings }) => warnings.map(({ line, count, message }) => [line, count, message]);

/** A build in which each `console.log` is a warning instead. */
async function withLogsAsWarnings(source) {
  const { rom, debugInfo } = await compileText(source);
  const probes = debugInfo.probes.map((probe) => ({ ...probe, warningCode: "hazard" }));
  return { rom, debugInfo: { ...debugInfo, probes } };
}

/** A build with a warning at the start of the function whose name matches. */
async function withWarningIn(name, source) {
  const { rom, debugInfo } = await compileText(source);
  const { address } = debugInfo.regions.find((region) => name.test(region.name));
  const { file, line } = debugInfo.lines.findLast((range) => range.address <= address);
  expect(debugInfo.files[file].isLibrary).toBe(true);
  const probe = { address, file, line, warningCode: "hazard", parts: ["Hazard."] };
  return { rom, debugInfo: { ...debugInfo, probes: [probe] } };
}

describe("a probe", () => {
  const LOOP = `for (let i = 0; i < 500; i++) {
    if (i >= 7) console.log("late", i);
    if (i === 9) console.log("nine");
  }
  port.B.write(1);`;

  test("warns once for each line, with the first message and a count, and stops nothing", async () => {
    const report = runFirmware(await withLogsAsWarnings(LOOP));
    expect(brief(report)).toEqual([
      [2, 493, "late 7"],
      [3, 1, "nine"],
    ]);
    expect(report).toMatchObject({ ok: true, log: [], pins: [{ pin: "B0", level: 1 }] });
    const { log } = runFirmware(await compileText(LOOP));
    expect(report.warnings[0].cycle).toBe(log[0].cycle);
  });

  test("is taken back by a step back, and is not counted twice on going on", async () => {
    const firmware = await withLogsAsWarnings(LOOP);
    const session = new Session(firmware);
    session.breakpoints.add({ file: "main.ny6.ts", line: 5 });
    session.run(runFirmware(firmware).warnings[0].cycle + 1);
    expect(brief(session)).toEqual([[2, 1, "late 7"]]);
    session.stepBack("instruction");
    expect(session.warnings).toEqual([]);

    expect(session.run(1000 * MS).reason).toBe("breakpoint");
    for (let steps = 0; steps < 4; steps++) session.stepBack("line");
    expect(session.warnings[0].count).toBeLessThan(493);
    session.run(1000 * MS);
    expect(session.warnings).toEqual(runFirmware(firmware).warnings);
  });

  test("in the library names each of the user's lines that calls it", async () => {
    const source = `const line = serial(port.B.pin(0));
      for (let i = 0; i < 3; i++) line.write(i);
      line.write(port.A.read());`;
    expect(brief(runFirmware(await withWarningIn(/shiftOut/, source)))).toEqual([
      [2, 3, "Hazard."],
      [3, 1, "Hazard."],
    ]);
  });

  test("in the library's interrupt routine does not blame the lines that it breaks into", async () => {
    const source = `await delay(1);
      while (true) {
        port.B.write(1);
        port.B.write(2);
      }`;
    const firmware = await withWarningIn(/interrupt/, source);
    const { warnings } = runFirmware(firmware, { cycles: 100 * MS });
    expect(warnings.map(({ file }) => file)).toEqual([expect.stringMatching(/^stdlib/)]);
  });
});

describe("an output", () => {
  const shorts = (body, ...inputs) =>
    run(body, { time: "5ms", inputs }).warnings.map(({ message, count, cycle }) => [
      /(\w+) drives (\w+)/.exec(message).slice(1).join(" "),
      count,
      cycle,
    ]);
  const B0_HIGH = `MVLA 1 / MVAT PB / ${OUTPUT_B} / ${SPIN}`;

  test("that is held at the other level warns, once for each pin", () => {
    const inputs = ["press B0@1ms+1ms", "drive B2=1@2ms", "press B0@3ms+0.5us"];
    expect(shorts(B0_HIGH, ...inputs)).toEqual([
      ["B0 high", 2, 1 * MS],
      ["B2 low", 1, 2 * MS],
    ]);
  });

  test.each([
    ["held at its own level", B0_HIGH, "drive B=1@1ms"],
    ["let go of in the same cycle", B0_HIGH, "drive B0=0@1ms", "drive B0=z@1ms"],
    ["made an input first", `${OUTPUT_B} / MVLA 15 / MVAT PBIO / ${SPIN}`, "drive B=15@1ms"],
  ])("%s does not warn", (_, body, ...inputs) => {
    expect(shorts(body, ...inputs)).toEqual([]);
  });

  test("counts every short, on the fast paths too", () => {
    const body = `${OUTPUT_B} / again: / ${TOGGLE} / JMP again`;
    const settings = { time: "20ms", inputs: ["drive B0=0@0ms"] };
    const { warnings, pins } = run(body, settings);
    expect(warnings[0].count).toBe(pins.filter(({ level }) => level === 1).length);
    expect(run(body, { ...settings, fastPaths: NO_FAST_PATHS }).warnings).toEqual(warnings);
  });

  test("that a key joins to a low one warns at the line that raised it; the library's scan does not", async () => {
    const pad = `const [rows, columns] = [[port.C.pin(0), port.C.pin(1)], [port.C.pin(2)]];
      const pad = keypad({ rows, columns });
      await delay(100);`;
    const inputs = inputsOf(["press pad.0@10ms+1s", "press pad.1@10ms+1s"]);
    const warningsOf = async (source) => brief(runFirmware(await compileText(source), { inputs }));
    expect(await warningsOf(pad)).toEqual([]);
    expect(await warningsOf(`${pad}\nrows[1].write(true);`)).toEqual([
      [4, expect.any(Number), expect.stringContaining("C1 drives high")],
    ]);
  });
});
