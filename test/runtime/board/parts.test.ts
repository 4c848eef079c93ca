import { expect, test } from "vitest";
import { LinkedToys } from "../../../runtime/linked-toys.ts";
import { runFirmware } from "../../../runtime/run.ts";
import { Session } from "../../../runtime/session.ts";
import * as support from "../support.ts";

const { copy, delay, edges, firmwareOf, gaps, inputsOf, nibbles, run, set, OUTPUT_B, SPIN } =
  support;

const part = (kind, pins, options = {}) => ({ kind, name: "it", pins: pins.split(" "), options });
const MIRROR = `${OUTPUT_B} / again: MVTA PA / MVAT PB / JMP again`;

function viewAfter(body, model, inputs = []) {
  const session = new Session(firmwareOf(body, { parts: [model] }), { inputs: inputsOf(inputs) });
  session.run(200_000);
  return session.view.parts()[0];
}

const pwm = (value, on, off) =>
  `${OUTPUT_B} / again: ${set("PB", value)} / ${delay(on - 2)} / ${set("PB", 0)} / ${delay(off - 4)} / JMP again`;

test("a button grounds its pin for as long as any press lasts", () => {
  const inputs = ["press it@1ms+10ms", "press IT@2ms+1ms"];
  const report = run(MIRROR, { parts: [part("button", "A2")], inputs, time: "20ms" });
  expect(edges(report, "B2").map((cycle) => Math.round(cycle / 2000))).toEqual([0, 1, 11]);
});

test("an LED's brightness is its duty cycle", () => {
  expect(viewAfter(pwm(1, 1000, 3000), part("led", "B0"))).toMatchObject({
    text: "25%",
    levels: [0.25],
  });
  expect(viewAfter(pwm(1, 1000, 3000), part("led", "B0", { activeLow: true })).levels).toEqual([
    0.75,
  ]);
  expect(viewAfter(`${OUTPUT_B} / ${set("PB", 1)} / HALT`, part("led", "B0")).text).toBe("on");
  expect(viewAfter("HALT", part("led", "B0")).text).toBe("off");
});

test("a motor has a direction and a speed", () => {
  expect(viewAfter(pwm(2, 3000, 1000), part("motor", "B0 B1")).text).toBe("back 75%");
  expect(viewAfter(`${OUTPUT_B} / ${set("PB", 3)} / HALT`, part("motor", "B0 B1")).text).toBe(
    "braking",
  );
});

test("a seven-segment digit is read", () => {
  const body = `${OUTPUT_B} / MVAT PCIO / ${set("PB", 6)} / MVAT PC / HALT`;
  expect(viewAfter(body, part("sevenSegment", "B0 B1 B2 B3 C0 C1 C2")).text).toBe("4");
});

test("a key joins its row to its column, wakes the chip, and can make a ghost", () => {
  const keypad = part("keypad", "B0 B1 A0 A1", {
    rows: 2,
    columns: 2,
    labels: ["1", "2", "*", "#"],
  });
  const scan = (row) => `${set("PBIO", 15 ^ (1 << row))} / ${copy("PA", 8 + row)}`;
  const body = `${set("PBIO", 12)} / HALT / ${scan(0)} / ${scan(1)} / ${SPIN}`;
  const seen = (...keys) =>
    nibbles(run(body, { parts: [keypad], inputs: keys.map((key) => `press it.${key}@1s`) }), 8, 2);
  expect([seen("2"), seen("*"), seen("1", "2", "#")]).toEqual(["df", "fe", "cc"]);
  expect(viewAfter("HALT", keypad, ["press it.#@90ms"])).toMatchObject({ text: "#", columns: 2 });
});

test("a switch grounds the pin of its position", () => {
  const model = part("switch", "A0 A1 A2", { labels: ["off", "demo", "play"] });
  const read = (inputs) => nibbles(run(`${copy("PA", 8)} / HALT`, { parts: [model], inputs }), 8);
  expect([read([]), read(["set it=demo"]), read(["set it=2@0ms"])]).toEqual(["e", "d", "b"]);
  expect(() => read(["set it=loud"])).toThrow(/no position 'loud'/);
  expect(viewAfter("HALT", part("switch", "A0"), ["set it=on"]).text).toBe("on");
});

test("serial bytes are decoded", () => {
  const bits = [..."Hi\n"].flatMap((c) => [
    0,
    ...[0, 1, 2, 3, 4, 5, 6, 7].map((n) => (c.charCodeAt(0) >> n) & 1),
    1,
  ]);
  const body = `${set("PB", 15)} / ${OUTPUT_B} / ${bits.map((bit) => `${set("PB", bit)} / ${delay(206)}`).join(" / ")} / HALT`;
  const { messages } = run(body, { parts: [part("serial", "B0", { baud: 9600 })] });
  expect(messages).toMatchObject([{ part: "it", text: "Hi", bytes: [72, 105, 10] }]);
});

// From the protocol's description: 9 ms on, 4.5 ms off, then address, inverse, command and inverse,
// lowest bit first, each 562.5 us on and 562.5 us (0) or 1,687.5 us (1) off, and a last burst.
const FRAME_BITS = "00001000" + "11110111" + "01000100" + "10111011";
const FRAME_US = [
  9000,
  4500,
  ...[...FRAME_BITS].flatMap((bit) => [562.5, bit === "1" ? 1687.5 : 562.5]),
  562.5,
];
const FRAME_CYCLES = FRAME_US.map((us) => us * 2);

const sender = (stretch = 1) => {
  const steps = FRAME_CYCLES.map(
    (cycles, at) => `${set("PA", at % 2 ? 11 : 15)} / ${delay(Math.round(cycles * stretch) - 2)}`,
  );
  const body = `${set("PAIO", 11)} / ${set("ONOFF", 2)} / ${steps.join(" / ")} / ${set("PA", 11)} / HALT`;
  return firmwareOf(body, { parts: [part("irSender", "A2")] });
};
const receiver = () => firmwareOf(MIRROR, { parts: [part("irReceiver", "A0")] });

test("an infrared sender's frame is decoded, unless its timing is wrong", () => {
  expect(runFirmware(sender()).messages).toMatchObject([
    { text: "0x10:0x22", bytes: [0x10, 0xef, 0x22, 0xdd] },
  ]);
  expect(runFirmware(sender(1.4)).messages).toEqual([]);
});

const expectFrame = (times, tolerance) => {
  expect(times).toHaveLength(FRAME_CYCLES.length + 1);
  gaps(times).forEach((gap, at) =>
    expect(Math.abs(gap - FRAME_CYCLES[at])).toBeLessThan(tolerance),
  );
};

test("an infrared receiver gets a frame, then a repeat code every 108 ms while it is held", () => {
  const inputs = inputsOf(["set it=0x10:0x22@1ms+250ms"]);
  const times = edges(runFirmware(receiver(), { inputs, cycles: 2_000_000 }), "B0").slice(1);
  expectFrame(times.slice(0, 68), 5);
  expect(times.slice(68).map((cycle) => Math.floor(cycle / 2000))).toEqual([
    109, 118, 120, 120, 217, 226, 228, 228,
  ]);
});

test("one toy's infrared reaches another, whose recording then replays alone", () => {
  const [car, remote] = [new Session(receiver()), new Session(sender())];
  const toys = new LinkedToys([car, remote]);
  toys.beam(remote, car);
  expect(toys.run(200_000).reason).toBe("time");
  expectFrame(edges(car.report(), "B0").slice(1), 60);
  const { inputs, end } = car.scenario();
  expect(runFirmware(receiver(), { inputs, cycles: end }).pins).toEqual(car.report().pins);
});

test("two toys can be wired both ways", () => {
  const invert = MIRROR.replace("MVAT PB /", "XORL 1 / MVAT PB /");
  const [one, other] = [MIRROR, invert].map((body) => new Session(firmwareOf(body)));
  const toys = new LinkedToys([one, other]);
  toys.wire(one, "B0", other, "A0");
  toys.wire(other, "pb0", one, "A0");
  toys.run(2000);
  const halfPeriods = gaps(edges(one.report(), "B0"));
  expect(halfPeriods.length).toBeGreaterThan(50);
  expect(Math.max(...halfPeriods)).toBeLessThan(40);
});
