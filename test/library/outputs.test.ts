import { describe, expect, test } from "vitest";
import { duty, expectTimes, levels, logs, run, times } from "./support.ts";

const LAMP = `const lamp = led(port.B.pin(0));\n`;

describe("led", () => {
  test("an active-low one starts dark", async () => {
    const report = await run(`const lamp = led(port.B.pin(0), { activeLow: true });
      console.log(lamp.isOn()); await delay(10); lamp.on(); console.log(lamp.isOn());`);
    expect(logs(report)).toEqual(["false", "true"]);
    expect(levels(report, "B0")).toEqual([1, 0]);
  });

  test("each brightness is that many fifteenths, and the chip sleeps at full", async () => {
    const report = await run(`${LAMP}
      for (let level = 0; level < 16; level++) { lamp.setBrightness(level); await delay(100); }`);
    for (let level = 0; level < 16; level++) {
      const start = 100 * level + 10;
      expect(15 * duty(report, "B0", start, start + 76.8)).toBeCloseTo(level, 0);
    }
    expect(report.end).toBe("asleep");
  });

  test("a fade takes its time and passes through the levels", async () => {
    const report = await run(
      `${LAMP} await lamp.fade(15, 1003); console.log("lit"); await lamp.fade(0, 50);`,
    );
    expectTimes([report.log[0].ms], [1003], 1.5);
    expect(duty(report, "B0", 450, 620)).toBeCloseTo(0.53, 1);
    expect(levels(report, "B0").at(-1)).toBe(0);
    expect(report.end).toBe("asleep");
  });

  test("blink plays its pattern so many times", async () => {
    const report = await run(`${LAMP} await lamp.blink([10, 20, 30, 40], 2); console.log("end");`);
    expectTimes(times(report, "B0"), [0, 10, 30, 60, 100, 110, 130, 160], 1.5);
    expectTimes([report.log[0].ms], [200], 1.5);
  });

  test("a command ends a blinking that would go on for ever", async () => {
    const report = await run(`${LAMP} lamp.blink([50, 50]); await delay(170); lamp.on();`);
    expectTimes(times(report, "B0"), [0, 50, 100, 150, 170], 1.5);
    expect(report.end).toBe("asleep");
  });

  test("followSound lights it while a note sounds", async () => {
    const report = await run(`${LAMP} followSound(lamp); await delay(100);
      noteOn(0, instrument("organ"), 69); await delay(200); stop();`);
    expect(duty(report, "B0", 0, 100)).toBe(0);
    expect(duty(report, "B0", 150, 300)).toBeGreaterThan(0.3);
    expect([levels(report, "B0").at(-1), report.end]).toEqual([0, "asleep"]);
  });
});

test("a motor runs both ways at a speed, ramps, and never shorts its bridge", async () => {
  const report = await run(`const wheels = motor(port.B.pin(0), port.B.pin(1));
    wheels.forward(); await delay(100); wheels.backward(5); await delay(100);
    console.log(wheels.speed()); await wheels.ramp(12, 320); console.log(wheels.speed());
    await delay(100); wheels.stop();`);
  expect(logs(report)).toEqual(["-5", "12"]);
  expect(duty(report, "B0", 10, 90)).toBe(1);
  expect(duty(report, "B1", 110, 186.8)).toBeCloseTo(5 / 15, 1);
  expect(duty(report, "B0", 530, 606.8)).toBeCloseTo(12 / 15, 1);
  let high = 0;
  for (const { level } of report.pins) expect((high += level ? 1 : -1)).toBeLessThan(2);
  expect([high, report.end]).toEqual([0, "asleep"]);
});

test("a motor that reverses at full speed lets go of one side before it drives the other", async () => {
  const { pins } = await run(`const wheels = motor(port.B.pin(0), port.B.pin(1));
    wheels.forward(); wheels.backward(); wheels.forward();`);
  expect(pins.map(({ pin, level }) => `${pin}=${level}`).join(" ")).toBe(
    "B0=1 B0=0 B1=1 B1=0 B0=1",
  );
});

test("a seven-segment digit lights the right segments", async () => {
  const report = await run(`const digit = sevenSegment([
      port.C.pin(0), port.C.pin(1), port.C.pin(2), port.C.pin(3),
      port.D.pin(0), port.D.pin(1), port.D.pin(2), port.D.pin(3),
    ], { activeLow: true });
    function lit(): void { console.log(~(port.C.read() | (port.D.read() << 4)) & 255); }
    lit();
    for (let n = 0; n < 16; n++) { digit.show(n, n === 1); lit(); }
    digit.clear(); lit();`);
  const names = (bits) => [..."abcdefg."].filter((_, i) => (bits >> i) & 1).join("");
  expect(logs(report).map(Number).map(names).join(" ")).toBe(
    " abcdef bc. abdeg abcdg bcfg acdfg acdefg abc abcdefg abcdfg abcefg cdefg adef bcdeg adefg aefg ",
  );
});
