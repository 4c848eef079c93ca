import * as api from "ny6";
import { assemble, BuildError, compile, FirmwareFault, simulate, wire } from "ny6";
import { expect, test } from "vitest";
import { readRom } from "../../chip/rom-file.ts";
import { assembly, DOORBELL, ECHO, TONE } from "../cli/programs.ts";

test("the package exports these values and no others", () => {
  expect(Object.keys(api).toSorted()).toEqual([
    "BuildError",
    "FirmwareFault",
    "assemble",
    "beam",
    "compile",
    "simulate",
    "stress",
    "wire",
  ]);
});

test("a doorbell is tested in a few lines", async () => {
  const toy = await simulate({ text: DOORBELL, files: { "tone.wav": TONE } });
  toy.press("bell");
  toy.runUntil(() => toy.playing.length > 0);
  expect([toy.isLit("lamp"), toy.part("lamp").text, toy.read("B0"), toy.playing]).toEqual([
    true,
    "on",
    1,
    ["tone.wav"],
  ]);
  expect(toy.microamps).toBeGreaterThan(1000);
  toy.runUntil(() => toy.isAsleep);
  expect([toy.isLit("lamp"), toy.log, toy.variable("rings"), toy.microamps]).toEqual([
    false,
    ["ring 1"],
    1,
    0.1,
  ]);
  expect(toy.sounds[1].ms - toy.sounds[0].ms).toBeCloseTo(200, -1);
  expect(() => toy.press("bel")).toThrow(/Did you mean `bell`/);
  expect(() => toy.isLit("lump")).toThrow(/Did you mean `lamp`/);
  expect(() => toy.runUntil(() => toy.isLit("lamp"), "1s")).toThrow(/within 1s.*asleep/);
});

test("a condition that is async, or not a function, is refused and does not pass", async () => {
  const toy = await simulate(await assemble({ text: ECHO }));
  for (const condition of [async () => false, toy.isAsleep])
    expect(() => toy.runUntil(condition as never)).toThrow(/must be a function, and not async/);
});

test("errors and faults are thrown with their place", async () => {
  const error = await compile({ text: "\nonTimr(1, () => {});" }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(BuildError);
  expect(error.diagnostics).toMatchObject([{ file: "main.ny6.ts", line: 2, column: 1 }]);
  const toy = await simulate({ text: 'await delay(5);\nassert(port.A.read() === 0, "A is low");' });
  expect(() => toy.run(10)).toThrow(FirmwareFault);
  expect(() => toy.run(10)).toThrow(
    expect.objectContaining({ line: 2, message: expect.stringMatching(/A is low/) }),
  );
});

test("a program gives its files, and runs any number of times", async () => {
  const program = await assemble({ text: ECHO }, { chip: "NY6A" });
  expect([program.chip, program.rom.code, readRom(program.romFile()).part.name]).toEqual([
    "NY6A",
    10,
    "NY6A",
  ]);
  expect((await assemble({ text: program.assembly() })).romFile()).toEqual(program.romFile());
  const [one, other] = [await simulate(program), await simulate(program)];
  one.drive("A", 5);
  for (const toy of [one, other]) toy.run("1 ms");
  expect([one.read("B"), other.read("B")]).toEqual([5, 15]);
});

test("short runs add up exactly", async () => {
  const toy = await simulate(await assemble({ text: assembly("CWDT0\nCWDT1\nNOP\nJMP go") }));
  for (let i = 0; i < 1000; i++) toy.run("0.5us");
  expect(toy.ms).toBe(0.5);
  expect(() => toy.run(-1)).toThrow(/not a time/);
});

test("wired toys run together, and a change passes along the chain", async () => {
  const program = await assemble({ text: ECHO });
  const [first, second, third] = [
    await simulate(program),
    await simulate(program),
    await simulate(program),
  ];
  first.run(5);
  wire(first, "B0", second, "A1");
  wire(second, "B1", third, "A2");
  first.hold("A0");
  third.run(5);
  expect([third.read("B"), first.ms]).toEqual([0b1011, 10]);
});
