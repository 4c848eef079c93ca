import { describe, expect, test } from "vitest";
import { compile, expectTimes, logs, logTimes, run } from "./support.ts";

const KEY = `const key = button(port.A.pin(0));\n`;
const BOTH = `${KEY} key.onPress(() => console.log("down")); key.onRelease(() => console.log("up"));`;

describe("button", () => {
  test("bounce gives one press and one release, and a glitch none", async () => {
    const presses = ["50ms+10ms", "100ms+1ms", "102ms+2ms", "105ms+95ms", "202ms+3ms"];
    const report = await run(BOTH, presses.map((press) => `--press key@${press}`).join(" "));
    expect(logs(report)).toEqual(["down", "up"]);
    expectTimes(logTimes(report), [121, 221], 1.5);
  });

  test("a held key does not keep the chip awake", async () => {
    const report = await run(BOTH, "--press key@100ms+5s");
    expect(logs(report)).toEqual(["down", "up"]);
    expect(report.power.runMs).toBeLessThan(40);
  });

  test("a press at any cycle on the way to HALT wakes the chip", async () => {
    const firmware = await compile(`${BOTH} await delay(1);`);
    const haltedAt = (await run(firmware)).cycle;
    for (let cycle = haltedAt - 250; cycle <= haltedAt + 2; cycle++) {
      expect(logs(await run(firmware, `--press key@${cycle / 2}us+20ms`))).toEqual(["down", "up"]);
    }
  });

  test("a whole press during a computation is kept", async () => {
    const source = `${BOTH} while (!key.isDown()) {} while (key.isDown()) {} console.log("done");`;
    expect(logs(await run(source, "--press key@50ms"))).toEqual(["done", "down", "up"]);
  });

  test("a release and a new press during a computation come in that order", async () => {
    const source = `${BOTH} await key.pressed(); while (key.isDown()) {} while (!key.isDown()) {}`;
    const report = await run(source, "--press key@50ms --press key@200ms");
    expect(logs(report)).toEqual(["down", "up", "down", "up"]);
  });

  test("a handler below an await is not run before its line is reached", async () => {
    const source = `${KEY} await delay(200); let count = 0; key.onPress(() => console.log(++count));`;
    expect(logs(await run(source, "--press key@50ms --press key@300ms"))).toEqual(["1"]);
  });

  test("onHold fires once, and only if the key stays down", async () => {
    const source = `${KEY} key.onHold(500, () => console.log("held"));`;
    const report = await run(source, "--press key@100ms+490ms --press key@1s+3s");
    expectTimes(logTimes(report), [1516], 1.5);
    expect(report.power.runMs).toBeLessThan(1100);
  });

  test("onRepeat fires at the press and then steadily", async () => {
    const source = `${KEY} key.onRepeat(() => console.log("again"), { afterMs: 300, everyMs: 50 });`;
    expectTimes(logTimes(await run(source, "--press key@100ms+420ms")), [116, 416, 466, 516], 1.5);
  });

  test("onDoublePress pairs quick presses", async () => {
    const presses = [100, 1000, 1200, 1400, 2000].map((ms) => `--press key@${ms}ms`).join(" ");
    const report = await run(`${KEY} key.onDoublePress(() => console.log("twice"));`, presses);
    expectTimes(logTimes(report), [1216], 1.5);
  });

  test("pressed and released wait for the next one, asleep", async () => {
    const source = `${KEY} await key.pressed(); console.log(1); await key.pressed(); console.log(2);
      await key.released(); console.log(3);`;
    const report = await run(source, "--press key@1s --press key@2s");
    expectTimes(logTimes(report), [1016, 2016, 2096], 1.5);
    expect(report.power.runMs).toBeLessThan(80);
  });
});

describe("keypad", () => {
  const source = `const pad = keypad({
      rows: [port.A.pin(0), port.A.pin(1), port.B.pin(0)],
      columns: [port.A.pin(2), port.B.pin(1), port.B.pin(2)],
      labels: ["a", "b", "c", "d", "e", "f", "g", "h", "i"],
    });
    pad.onPress((key) => console.log("down", key, pad.isDown(1)));
    pad.onRelease((key) => console.log("up", key));`;

  test("every key wakes the chip and gives its number", async () => {
    const presses = [..."abcdefghi"].map((label, i) => `--press pad.${label}@${i + 1}s`);
    const report = await run(source, presses.join(" "));
    expect(logs(report)).toEqual(presses.flatMap((_, i) => [`down ${i} ${i === 1}`, `up ${i}`]));
    expect(report.power.haltMs).toBeGreaterThan(7500);
  });

  test("two keys of one column are told apart", async () => {
    const report = await run(source, "--press pad.b@100ms+500ms --press pad.h@300ms");
    expect(logs(report)).toEqual(["down 1 true", "down 7 true", "up 7", "up 1"]);
  });

  test("a glitch is ignored, and a held key lets the chip sleep", async () => {
    const report = await run(source, "--press pad.a@100ms+5ms --press pad.d@1s+8s");
    expect(logs(report)).toEqual(["down 3 false", "up 3"]);
    expect(report.power.runMs).toBeLessThan(1200);
  });
});

test("a slide switch knows its position from reset on, and reports each move", async () => {
  const source = `const mode = slideSwitch([port.A.pin(0), port.A.pin(1), port.B.pin(0)]);
    console.log(mode.position()); mode.onChange((position) => console.log("to", position));`;
  const report = await run(
    source,
    "--set mode=1@0ms --set mode=2@1s --set mode=1@2s --set mode=0@2005ms",
  );
  expect(logs(report)).toEqual(["1", "to 2", "to 0"]);
  expect(report.power.runMs).toBeLessThan(50);
});

test("the comparator reports crossings while it is watched, and can be read when not", async () => {
  const source = `const light = comparator();
    light.onChange((isHigh) => console.log(isHigh));
    await delay(100); light.stop(); await delay(100); console.log("now", light.isHigh());`;
  const volts = ["1@0ms", "2@20ms", "0.5@50ms", "3@150ms"].map((v) => `--set light.plus=${v}`);
  const report = await run(source, `--set light.minus=1.5@0ms ${volts.join(" ")}`);
  expect(logs(report)).toEqual(["true", "false", "now true"]);
  expect(report.end).toBe("asleep");
});
