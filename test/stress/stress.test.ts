import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { parseScenario } from "../../runtime/inputs/scenario.ts";
import { Machine } from "../../runtime/machine.ts";
import { runFirmware } from "../../runtime/run.ts";
import { compile, stress } from "../../tools/api/index.ts";
import { wavOf } from "../sound/media.ts";
import { sine } from "../sound/signals.ts";
import { enterFolder, ny6 } from "../support/command-line.ts";
import { compileText } from "../support/firmware.ts";

const tone = (hertz, seconds = 0.1) => wavOf(sine(hertz, seconds, 8000), 8000);
const actionsOf = ({ scenario }) =>
  parseScenario(scenario).inputs.map(({ action, target, value }) =>
    [action, target, value].filter(Boolean).join(" "),
  );

/** Plays the debug build alone, which halves the time. */
async function stressDebug(text, options = {}, files = {}) {
  return stress(await compile({ text, files }), { for: "2min", sleepsWithin: "5s", ...options });
}

test("it opens a lock of six keys, which chance alone would not, and gives just those", async () => {
  const text = `const keys = [0, 1, 2, 3].map((i) => button(port.A.pin(i)));
    const CODE: readonly u4[] = [2, 0, 3, 1, 0, 2];
    let right: u4 = 0;
    keys.forEach((key, i) => key.onPress(() => {
      right = CODE[right] === i ? right + 1 : 0;
      assert(right < 6, "opened");
    }));`;
  const { findings } = await stressDebug(text, { for: "4min" });
  expect(findings).toMatchObject([{ line: 6, message: expect.stringContaining("opened") }]);
  expect(actionsOf(findings[0])).toEqual([2, 0, 3, 1, 0, 2].map((key) => `press keys[${key}]`));
});

test("the command saves a scenario that `run` replays, and names the builds", async () => {
  enterFolder({
    "main.ny6.ts": `const lamps = [led(port.B.pin(0))];
      const key = button(port.A.pin(0));
      key.onPress(() => lamps[0].toggle());
      key.onHold(1000, () => assert(false));`,
  });
  const { status, json } = await ny6("stress", ".", "--for", "2min", "-o", "out", "--json");
  expect([status, json.ok]).toEqual([3, false]);
  const byLine = json.findings.toSorted((left, right) => left.line - right.line);
  expect(byLine).toMatchObject([
    { code: "left-on", line: 1, builds: ["debug", "release"] },
    { line: 4, builds: ["debug"] },
  ]);
  const saved = readdirSync("out").find((name) => name.startsWith(byLine[1].code));
  const replayed = await ny6("run", ".", "--scenario", `out/${saved}`, "--json");
  expect(replayed.json.faults).toMatchObject([{ line: 4 }]);

  const allowed = await ny6("stress", ".", "--release", "--for", "20s", "--allow", "lamps");
  expect(allowed).toMatchObject({ status: 0, stdout: expect.stringContaining("Nothing found") });
  const misspelt = await ny6("stress", ".", "--release", "--allow", "lamp");
  expect(misspelt).toMatchObject({ status: 2, stderr: expect.stringContaining("lamps[0]") });
});

test.each([
  [
    "catches a switch halfway",
    `const mode = slideSwitch([port.C.pin(0), port.C.pin(1)]);
    const key = button(port.B.pin(0));
    key.onPress(() => assert((port.C.read() & 3) !== 3));`,
    /^set mode between,press key$/,
  ],
  ["lets the supply sag", "onLowBattery(() => assert(false));", /^vdd/],
  [
    "guesses a remote's address",
    `const eye = irReceiver(port.A.pin(0), { address: 0x1234 });
    eye.onCommand(() => assert(false));`,
    /^set eye 0x1234:\w+$/,
  ],
])("it %s", async (_, text, actions) => {
  const { findings } = await stressDebug(text);
  expect(actionsOf(findings[0]).join()).toMatch(actions);
});

test("a looping sound never sleeps, a long one does, and what is out of reach is listed", async () => {
  const text = `const [story, hum] = [button(port.A.pin(0)), button(port.A.pin(1))];
    story.onPress(() => play(0, voice("story.wav")));
    hum.onPress(() => play(0, voice("hum.wav"), { loop: true }));
    if (port.C.read() === 0)
      play(0, voice("secret.wav"));`;
  const files = { "story.wav": tone(300, 2), "hum.wav": tone(400), "secret.wav": tone(500) };
  const options = { for: "1min", sleepsWithin: "1s" };
  const { findings, unreached } = await stressDebug(text, options, files);
  expect(findings).toMatchObject([{ code: "never-sleeps", message: expect.stringMatching(/hum/) }]);
  expect(actionsOf(findings[0])).toEqual(["press hum"]);
  expect(unreached).toEqual({ lines: [{ file: "main.ny6.ts", line: 5 }], sounds: ["secret.wav"] });
});

test("a lamp that stays lit in a doze is found, and drains the battery as stated", async () => {
  const text = `const lamp = led(port.B.pin(0));\nlamp.on();\nfor (;;) await doze(1000);`;
  const options = { for: "20s", batteryMah: 240, loads: { lamp: 10 } };
  const { findings, battery } = await stressDebug(text, options);
  expect(findings.map(({ code }) => code)).toEqual(["left-on"]);
  // 240 mAh at 10 mA, and a little for the chip.
  expect(battery.days).toBeCloseTo(0.99, 1);
});

test("a seed decides the whole report", async () => {
  const text = "let n: u8 = 0;\nbutton(port.A.pin(0)).onPress(() => { n++; });";
  const program = await compile({ text });
  const [first, again, other] = await Promise.all(
    [1, 1, 2].map((seed) => stress(program, { for: "20s", seed })),
  );
  expect(again).toEqual(first);
  expect(other.played.inputs).not.toBe(first.played.inputs);
});

test("a machine that is restarted runs as a new one does", async () => {
  const firmware = await compileText(`const lamp = led(port.B.pin(0));
    button(port.A.pin(0)).onPress(async () => { await delay(random(200)); lamp.toggle(); });`);
  const { inputs } = parseScenario("ny6 scenario 1\n50ms press A0 for 80ms\n0.5s press A0");
  const machine = new Machine(firmware, {
    seed: 1,
    inputs: [{ cycle: 9, action: "vdd", volts: 2 }],
  });
  machine.run(100_000);
  machine.restart(7, inputs);
  const changes = [];
  machine.bus.listeners.push(({ kind, cycle }) => kind === "output" && changes.push(cycle));
  machine.run(2_000_000);
  const fresh = runFirmware(firmware, { seed: 7, inputs, cycles: 2_000_000 });
  expect(changes).toHaveLength(2);
  expect(changes).toEqual(fresh.pins.map(({ cycle }) => cycle));
  expect(machine.supply.volts).toBe(3);
});

test("a short run finds nothing in an example", async () => {
  const report = await stress("examples/doorbell/main.ny6.ts", { for: "1min" });
  expect(report).toMatchObject({ ok: true, warnings: [], unreached: { lines: [], sounds: [] } });
  expect(report.played.builds).toEqual(["debug", "release"]);
});
