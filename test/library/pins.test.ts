import { describe, expect, test } from "vitest";
import { compile, diagnose, levels, logs, run } from "./support.ts";

describe("pins", () => {
  test("a program with nothing pending halts for good, whatever drives its ports", async () => {
    const report = await run(`port.E.write(5);`, "--for 1s --drive A=3@0ms --drive F=0@500ms");
    expect(report.pins.map(({ pin }) => pin)).toEqual(["E0", "E2"]);
    expect(report.power.runMs).toBeLessThan(0.1);
  });

  test("writing a port leaves its button alone", async () => {
    const source = `const key = button(port.A.pin(3)); key.onPress(() => port.A.write(15));`;
    const report = await run(source, "--press key@10ms");
    expect(report.pins.map(({ pin }) => pin)).toEqual(["A0", "A1", "A2"]);
    expect(report.end).toBe("asleep");
  });

  test("a pin that changes direction shows the level last written, also after a sleep", async () => {
    const source = `const line = port.B.pin(0);
      await until(() => port.A.read() === 0);
      console.log(line.read()); line.output(); console.log(line.read());
      line.input(); line.write(true); port.B.pin(1).toggle(); line.output(); console.log(line.read());`;
    const report = await run(source, "--drive A=0@10ms");
    expect(logs(report)).toEqual(["true", "false", "true"]);
    expect(levels(report, "B0")).toEqual([1]);
  });

  test("setOutputs chooses the pins that a write drives", async () => {
    const report = await run(
      `port.C.setOutputs(0b0110); port.C.write(0); console.log(port.C.read());`,
    );
    expect(logs(report)).toEqual([String(0b1001)]);
  });

  test("a pin may be chosen at run time", async () => {
    const report = await run(`port.B.pin(port.A.read() & 3).write(true);`, "--drive A=2@0ms");
    expect(report.pins.map(({ pin }) => pin)).toEqual(["B2"]);
  });
});

describe("mask options", () => {
  test("configure and the pins set every one", async () => {
    const { rom } = await compile(`
      configure({ watchdog: false, resetPin: true, keepRam: true, output: "dac", flashSupply: "external" });
      port.A.pin(1).input({ pull: "none" });
      port.A.pin(2).output({ drive: "large" });
      led(port.B.pin(0), { drive: "constant" }).on();`);
    const { options } = rom;
    expect(options).toMatchObject({
      watchdog: false,
      resetPin: true,
      keepRam: true,
      output: "dac",
      flashSupply: "external",
    });
    expect([options.pull[1], options.drive[2], options.drive[4]]).toEqual([
      "none",
      "large",
      "constant",
    ]);
  });

  test("the reset pin restarts the program", async () => {
    const report = await run(
      `configure({ resetPin: true }); console.log("start");`,
      "--press A3@50ms",
    );
    expect(logs(report)).toEqual(["start", "start"]);
  });

  test("a register-controlled pull-up stays on through writes and sleep", async () => {
    const source = `const key = button(port.A.pin(0), { pull: "register" });
      key.onPress(() => port.A.pin(1).toggle());`;
    const report = await run(source, "--press key@100ms --press key@400ms");
    expect(levels(report, "A1")).toEqual([1, 0]);
    expect(report.end).toBe("asleep");
  });
});

test.each([
  [`configure({ chip: "NY6B" });\nport.E.write(1);`, "no-such-pin", /NY6B has no port E/],
  [`\nport.A.pin(4).toggle();`, "no-such-pin", /no pin 4/],
  [`button(port.A.pin(0));\nled(port.A.pin(0));`, "pin-conflict", /an LED.*a button/],
  [`button(port.A.pin(0));\nport.A.pin(0).toggle();`, "pin-conflict", /A0.*input/],
  [`led(port.B.pin(1));\nconsole.log(flash.read(0));`, "pin-conflict", /B1.*flash/],
  [`irSender();\nserial(port.B.pin(0));`, "timer-conflict", /serial.*infrared/],
  [`\nserial(port.B.pin(0), { baud: 115200 });`, "bad-option", /baud/],
  [`\nmotor(port.B.pin(0)).backward();`, "bad-option", /one pin/],
  [`\nonInterrupt("2ms" as "timer", () => {});`, "bad-option", /2ms/],
  [`\nconfigure({ channels: 3 as 2 });`, "bad-option", /3 channels/],
])("%j is reported at the program's own line", async (source, code, message) => {
  expect(await diagnose(source)).toEqual([
    { code, line: 2, message: expect.stringMatching(message) },
  ]);
});
