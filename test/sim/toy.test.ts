import { describe, expect, test } from "vitest";
import { CLOCK_HZ } from "../../chip/parts.ts";
import { writeWav } from "../../compiler/sound/wav-writer.ts";
import { SAMPLE_RATE } from "../../runtime/output/speaker.ts";
import { sine } from "../sound/signals.ts";
import { Bench, KEY, programOf } from "./terminal.ts";

const doorbell = await programOf({
  "main.ny6.ts": `const bell = button(port.A.pin(0));
    const other = button(port.A.pin(1));
    const lamp = led(port.B.pin(0));
    const chime = voice("chime.wav");
    bell.onPress(async () => { lamp.on(); await play(0, chime); lamp.off(); });
    other.onPress(() => console.log("other down"));
    other.onRelease(() => console.log("other up"));`,
  "chime.wav": writeWav(
    Int16Array.from(sine(440, 0.5, 8000), (level) => level * 30_000),
    8000,
  ),
});

describe("a doorbell", () => {
  test("sleeps, rings when its key is pressed, and sleeps again", async () => {
    const toy = await Bench.open(doorbell);
    expect(toy.text).toMatch(/│ bell │ │ other │ │······│/);
    expect(toy.text).toContain("halted, 0.1 uA");
    expect(toy.text).toContain("silent: no sound device");
    expect(await toy.type("1", 50)).toContain("║ bell ║");
    expect(await toy.wait(200)).toMatch(/│ bell │ │ other │ │██████│/);
    expect(toy.text).toMatch(/█+·* +PWM, volume 15 +chip +running, [\d.]+ mA/);
    expect(toy.text).toMatch(/0 [▁-█] chime\.wav +━+─+/);
    expect(await toy.wait(1000)).toContain("halted");
    expect(toy.text).toMatch(/B0 lamp .*│▔+│▁+$/m);
    expect(toy.text).toMatch(/sound .*▁▇+▁+$/m);
    expect(toy.text).toMatch(/battery \d+ (days|hours)/);
  });

  test("a latched button stays down until its key is pressed again", async () => {
    const toy = await Bench.open(doorbell);
    expect(await toy.type("l2", 2000)).toContain("held");
    expect(toy.text).toContain("other down");
    expect(toy.text).not.toContain("other up");
    expect(await toy.type("2", 100)).toContain("other up");
  });

  test("a latched pin is low at the next power-on, and a paused toy restarts paused", async () => {
    const source = 'console.log("A0 is", port.A.pin(0).read());';
    const toy = await Bench.open(await programOf(source));
    expect(await toy.type("l1R", 100)).toContain("A0 is false");
    expect(await toy.type("1R", 100)).toContain("A0 is true");
    expect(await toy.type(" R", 100)).toMatch(/paused +1x +0\.0+ s/);
  });

  test("the mouse holds a button, latches it, and is never too quick for debouncing", async () => {
    const toy = await Bench.open(doorbell);
    expect(await toy.mouseDown("other", 0, 1000)).not.toContain("other up");
    expect(await toy.mouseUp(100)).toContain("other up");
    expect(await toy.click("bell", 200)).toContain("chime.wav");
    await toy.mouseDown("other", 2);
    expect(await toy.mouseUp(1000)).toContain("║ other ║");
  });

  test("the supply can be changed, and the chip reset", async () => {
    const toy = await Bench.open(doorbell);
    expect(await toy.type("[[")).toContain("supply  2.8 V");
    expect(await toy.type("v1.5\r", 100)).toContain("held in reset");
    expect(await toy.type("v9\r")).toContain("more than the chip can take");
    expect(await toy.type("v3\rr", 100)).toMatch(/reset: low-voltage[^]*reset: external/);
    expect(await toy.type("R")).toMatch(/ 0\.0 s/);
  });

  test("sound goes out in real time only, and not while muted", async () => {
    const heard: number[] = [];
    const sound = {
      isAvailable: true,
      write: (samples: Int16Array) => void heard.push(...samples),
    };
    const toy = await Bench.open(doorbell, { sound });
    await toy.type("1", 980);
    expect(heard.length / SAMPLE_RATE).toBeCloseTo(1, 1);
    expect(Math.max(...heard)).toBeGreaterThan(3000);
    heard.length = 0;
    expect(await toy.type("m1", 200)).toContain("muted");
    expect(await toy.type("m+1", 200)).toContain("silent at this speed");
    expect(heard).toEqual([]);
  });

  test("the speed goes from one instruction a second to as fast as it can", async () => {
    let ms = 0;
    const toy = await Bench.open(doorbell, { startsPaused: true, now: () => (ms += 0.01) });
    expect(await toy.type("-".repeat(20) + " ", 3000)).toContain("1 instr/s");
    expect(toy.sim.session.cycle).toBeGreaterThanOrEqual(3);
    expect(toy.sim.session.cycle).toBeLessThanOrEqual(6);
    await toy.type("=++", 1000);
    expect(toy.sim.session.cycle / CLOCK_HZ).toBeCloseTo(10, 2);
    expect(await toy.type("++1", 1)).toMatch(/fastest +10\.[5-9] s/);
  });
});

test("every kind of part is drawn, and can be worked", async () => {
  const program = await programOf(`
    const keys = keypad({ rows: [port.C.pin(0), port.C.pin(1)], columns: [port.C.pin(2), port.C.pin(3)], labels: ["1", "2", "A", "4"] });
    const mode = slideSwitch([port.B.pin(3)], { labels: ["slow", "fast"] });
    const digit = sevenSegment([port.D.pin(0), port.D.pin(1), port.D.pin(2), port.D.pin(3), port.E.pin(0), port.E.pin(1), port.E.pin(2)]);
    const wheel = motor(port.B.pin(0), port.B.pin(1));
    const glow = led(port.B.pin(2));
    const line = serial(port.F.pin(0));
    const remote = irSender();
    const eye = irReceiver(port.F.pin(1));
    const light = comparator();
    keys.onPress(async (key) => {
      digit.show(key);
      line.printLine("hello");
      await remote.send(7, key);
      glow.setBrightness(6);
      if (mode.position() === 1) wheel.backward();
    });
    eye.onCommand((command) => console.log("command", command));
    light.onChange((isHigh) => console.log("light", isHigh));`);
  const toy = await Bench.open(program, { columns: 120, rows: 40 });
  expect(toy.text).toContain("[slow] fast ");
  expect(await toy.click("fast", 50)).toContain(" slow [fast]");
  expect(await toy.type("4", 40)).toMatch(/\(3 A \)▐ +4 ▌/);
  await toy.wait(400);
  const { x, y } = toy.find("digit");
  const picture = toy.lines.slice(y + 1, y + 4).map((row) => row.slice(x, x + 4));
  expect(picture).toEqual(["▄▄▄▄", "▄▄▄█", "▄▄▄█"]);
  expect(toy.text).toMatch(/◄◄◄◄◄\(.\)·····/);
  expect(toy.text).toContain("▒▒▒▒▒▒");
  expect(toy.text).toMatch(/│ hello +│/);
  expect(toy.text).toMatch(/remote: .*0x07.*0x03/);

  expect(await toy.type("R60x10:9\r", 200)).toContain("command 9");
  expect(await toy.type(`${KEY.left}\r1.25\r`, 100)).toContain("- 1.25 V");
  expect(toy.text).toContain("light true");
});

test("without parts, keys and typed inputs drive the pins", async () => {
  const toy = await Bench.open(
    await programOf("while (true) { port.B.write(port.A.read()); await delay(5); }"),
  );
  expect(await toy.type("2", 40)).toContain("A 1 0 1 1   B ● ○ ● ●");
  await toy.wait(100);
  expect(await toy.type(":drive A=1\r", 40)).toContain("B ● ○ ○ ○");
  expect(await toy.type(":press nothing\r")).toContain(
    "There is nothing called 'nothing' to press.",
  );
});
