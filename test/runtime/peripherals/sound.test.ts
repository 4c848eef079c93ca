import { expect, test } from "vitest";
import { Machine } from "../../../runtime/machine.ts";
import * as support from "../support.ts";

const { copy, data, delay, edges, firmwareOf, gaps, nibbles, pcmWords, play, rpt, run, set } =
  support;
const { OUTPUT_B, SPIN, TOGGLE } = support;

const SOUNDS = [
  data("rising", pcmWords([100, 200, 300])),
  data("square", pcmWords([-400, -400, 400, 400])),
  data("long", pcmWords(support.sine(1199, 16))),
].join(" / ");
const on = (charc = 11, volume = 15) => `${set("CHARC", charc)} / ${set("VOL", volume)}`;

/** The values that the mixer's output takes, in order, in steps of the 10-bit samples. */
function output(body, cycles) {
  const machine = new Machine(firmwareOf(`${body} / ${SPIN} / ${SOUNDS}`));
  const levels = [];
  machine.sound.sink = {
    write: (batch, count) => levels.push(...batch.subarray(0, count)),
    hold: (level) => levels.push(level),
  };
  machine.run(cycles);
  machine.sound.catchUp();
  return levels.map((level) => Math.round(level / 4) + 0).filter((v, at, all) => v !== all[at - 1]);
}

test("the manual's PH for 12 kHz on six channels plays 1,200 samples in 100 ms", () => {
  const [start, end] = run(`${on(9)} / ${play(5, "long", 0x49b)} / ${SPIN} / ${SOUNDS}`, {
    time: "1s",
  }).sounds;
  expect([start, end]).toMatchObject([
    { channel: 5, event: "start" },
    { channel: 5, event: "end" },
  ]);
  expect(end.ms - start.ms).toBeCloseTo(100.05, 1);
});

test("the output is the mean of the active channels, and a stopped channel holds its value", () => {
  expect(output(`${on(11)} / ${play(0, "rising", 1024)}`, 2000)).toEqual([0, 50, 100, 150]);
  expect(output(`${on(10)} / ${play(3, "rising", 1024)}`, 2000)).toEqual([0, 25, 50, 75]);
  expect(output(`${on(11)} / ${play(3, "rising", 1024)}`, 2000)).toEqual([0]);
});

test("ENV and VOL scale it", () => {
  const quiet = play(0, "rising", 1024).replace(rpt(255, 2), rpt(51, 2));
  expect(output(`${on(11, 3)} / ${quiet}`, 2000)).toEqual([0, 2, 4, 6]);
});

test("the tail follows the head with no gap, and repeats", () => {
  const levels = output(`${on()} / ${play(1, "rising", 2048, { tail: "square" })}`, 500);
  expect(levels.slice(0, 9)).toEqual([0, 50, 100, 150, -200, 200, -200, 200, -200]);
});

test("interpolation moves in steps from one sample to the next", () =>
  expect(output(`${on()} / ${play(0, "rising", 2048, { interpolates: true })}`, 2000)).toEqual([
    0, 25, 50, 75, 100, 125, 150,
  ]));

test("the DAC starts from zero, and PWM from mid-scale", () => {
  const loud = `${rpt(255, 2)} / LDEN / MVLA 1 / CHNO / LDEN / ${set("VOL", 15)}`;
  expect(output(`${loud} / ${set("CHARC", 3)} / ${play(0, "rising", 1024)}`, 2000)).toEqual([
    0, 306, 356, 406,
  ]);
});

test("turning the tail off ends the sound with its lap", () => {
  const body = `${on()} / ${play(0, "square", 64, { tail: "square" })} / ${delay(10_000)} / ${set("DECMD0", 0)}`;
  const [start, end] = run(`${body} / ${SPIN} / ${SOUNDS}`, { time: "1s" }).sounds;
  expect(Math.ceil((end.cycle - start.cycle) / 1024)).toBe(13);
});

test("a new PLAY ends the sound that it replaces, and STOP ends it at once", () => {
  const body = `${on()} / ${play(0, "long", 99)} / ${play(0, "square", 99)} / STOP / STOP / HALT`;
  const { sounds } = run(`${body} / ${SOUNDS}`);
  expect(sounds.map(({ event }) => event)).toEqual(["start", "end", "start", "end"]);
  expect(sounds[1]).toMatchObject({ name: sounds[0].name, cycle: sounds[2].cycle });
});

test("the skips tell head, tail and silence apart", () => {
  const tests = ["SP", "SNP", "SNHP", "SANP"]
    .map((skip, bit) => `${skip} / ORL ${1 << bit}`)
    .join(" / ");
  const note = (m) => `MVLA 0 / ${tests} / XORL 15 / MVAM ${m}`;
  const steps = [
    on(),
    play(0, "rising", 512, { tail: "square" }),
    note(8),
    delay(1000),
    note(9),
    "STOP",
    note(10),
  ];
  expect(nibbles(run(`${steps.join(" / ")} / HALT / ${SOUNDS}`), 8, 3)).toBe("15e");
});

test("registers and the output can be read back", () => {
  const keep = (instruction, nibble, m) => `${instruction} / MVMA ${nibble} / MVAM ${m}`;
  const steps = [
    on(),
    play(1, "rising", 4000),
    delay(200),
    keep("RBVPR", 0, 8),
    keep("RBEN", 1, 9),
  ];
  steps.push(keep("RBDA", 2, 10), `${rpt(0x30)} / LDSEC / ${rpt(0)}`, keep("RBNVPR", 1, 11));
  steps.push(copy("DECMD1", 12), "MVLA 0 / CHNO", copy("DECMD1", 13));
  expect(nibbles(run(`${steps.join(" / ")} / HALT / ${SOUNDS}`), 8, 6)).toBe("5fa3a0");
});

test("channel 1's phase counter interrupts", () => {
  const body = `${OUTPUT_B} / ${on(9)} / MVLA 1 / CHNO / ${rpt(512, 3)} / LDPH / INTSB 1,1 / SEI / ${SPIN}`;
  const report = run(body, { interrupt: `INTCB 3,1 / ${TOGGLE} / IRET`, time: "5ms" });
  expect(new Set(gaps(edges(report, "B0").slice(1)))).toEqual(new Set([8 * 48]));
});

test("a sound stands still through a HALT", () => {
  const body = `${on()} / ${play(0, "long", 2048)} / HALT / ${SPIN} / ${SOUNDS}`;
  const [, end] = run(body, { inputs: ["press A0@1s"] }).sounds;
  expect(end.ms).toBeCloseTo(1019.2, 1);
});

test("the PWM driver draws current while it plays", () => {
  const body = `${on()} / ${play(0, "square", 999, { tail: "square" })} / ${SPIN} / ${SOUNDS}`;
  expect(run(body).power.averageMicroamps).toBeCloseTo(61_800, 0);
});
