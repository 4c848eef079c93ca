import { expect, test } from "vitest";
import { findPart } from "../../../chip/parts.ts";
import { flashBytes } from "../../../chip/sound-stream.ts";
import { copy, edges, gaps, nibbles, pcmWords, play, rpt, run, set, sine } from "../support.ts";

const POWER = set("SPIV", 2);
const send = (byte) => `${set("SPID0", byte & 15)} / ${set("SPID1", byte >> 4)} / CALL wait`;
const command = (bytes, then = "NOP") =>
  `${set("SPIC", 3)} / ${bytes.map(send).join(" / ")} / ${then} / ${set("SPIC", 1)}`;
const receive = (m) => `${send(0)} / ${copy("SPID1", m)} / ${copy("SPID0", m + 1)}`;
const READY = "CALL ready";
const ROUTINES = `HALT / wait: MVTA SPIC / SBEZ 3 / JMP wait / RET / ready: ${command([5], receive(0x30))} / MVMA 0x31 / SBEZ 0 / JMP ready / RET`;
const talk = (steps, flash) =>
  run([POWER, ...steps, set("SPIC", 0), ROUTINES].join(" / "), { flash });
const read = (address, m) => command([3, 0, address >> 8, address & 255], receive(m));

test("the image can be read, and the rest of the flash is erased", () => {
  const fast = command([0x0b, 0, 0, 1, 0], `${receive(10)} / ${receive(12)}`);
  const report = talk([read(0, 8), fast, command([0x9f], receive(14))], Uint8Array.of(0x12, 0x34));
  expect(nibbles(report, 8, 8)).toBe("1234ffef");
});

test("programming needs a write enable, only clears bits, and wraps within its page", () => {
  const program = command([2, 0, 0, 255, 0x5a, 0x0f]);
  const steps = [program, read(255, 8), command([6]), program, READY, read(255, 10), read(0, 12)];
  expect(nibbles(talk(steps, Uint8Array.of(0x3c)), 8, 6)).toBe("ff5a0c");
});

test("erasing a sector takes time, and leaves its neighbour", () => {
  const erase = [command([6]), command([0x20, 0, 0, 9]), command([5], receive(8)), READY];
  const report = talk([...erase, read(4095, 10), read(4096, 12)], new Uint8Array(8192));
  expect(nibbles(report, 8, 6)).toBe("03ff00");
  expect(report.ms).toBeGreaterThan(45);
});

test("a flash that is powered down answers only its wake-up", () => {
  const steps = [command([0xb9]), read(0, 8), command([0xab]), read(0, 10)];
  expect(nibbles(talk(steps, Uint8Array.of(7)), 8, 4)).toBe("ff07");
});

test("the pins show mode 0, highest bit first, and the flag rises after 16 cycles", () => {
  const report = talk([command([0xa3], copy("INTF1", 8))]);
  const clock = edges(report, "B1");
  expect(gaps(clock)).toEqual(Array.from({ length: 15 }, () => 1));
  const levelAt = (cycle) => report.pins.findLast((e) => e.pin === "B2" && e.cycle <= cycle).level;
  expect(
    clock
      .filter((_, index) => index % 2 === 0)
      .map(levelAt)
      .join(""),
  ).toBe("10100011");
  expect(nibbles(report, 8)).toBe("4");
});

test("channel 0 plays from the flash at SPR", () => {
  const flash = Uint8Array.of(1, 2, 3, ...flashBytes(pcmWords(sine(250, 10))));
  const start = `${set("SPIC", 5)} / ${rpt(3)} / LDSPRL / ${set("CHARC", 11)} / ${play(0, 0, 2048)}`;
  const [begin, end] = run(`${POWER} / ${start} / SANP / JMP $-1 / HALT`, { flash }).sounds;
  expect(Math.ceil((end.cycle - begin.cycle) / 32)).toBe(251);
});

test.each([
  [/regulator/, `${set("SPIC", 3)} / MVAT SPID1`, undefined],
  [/during an exchange/, `${POWER} / ${set("SPIC", 3)} / MVAT SPID1 / MVAT SPID1`, undefined],
  [/no SPI port/, set("SPIC", 1), findPart("NY6A")],
])("misuse is a fault: %s", (message, body, part) =>
  expect(run(body, { part }).faults).toMatchObject([
    { code: "spi-misuse", message: expect.stringMatching(message) },
  ]),
);
