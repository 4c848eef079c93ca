import { describe, expect, test } from "vitest";
import { expectTimes, logs, logTimes, run, times } from "./support.ts";

/** The lengths of a NEC frame's marks and spaces in ms, as the protocol is published. */
function necFrame(bytes) {
  const bits = bytes.flatMap((byte) => Array.from({ length: 8 }, (_, i) => (byte >> i) & 1));
  return [9, 4.5, ...bits.flatMap((bit) => [0.5625, bit ? 1.6875 : 0.5625]), 0.5625];
}
const NEC_REPEAT = [9, 2.25, 0.5625];
const gaps = (moments) => moments.slice(1).map((ms, i) => ms - moments[i]);

describe("infrared sender", () => {
  /** The edges of the bursts of carrier on A2. */
  function bursts(report) {
    const edges = times(report, "A2");
    const isApart = (a, b) => a === undefined || b === undefined || b - a > 0.1;
    return edges.filter((ms, i) => isApart(edges[i - 1], ms) || isApart(ms, edges[i + 1]));
  }

  test("keeps NEC's timing for a frame, a repeat and an extended address", async () => {
    const report = await run(`const ir = irSender();
      await ir.send(0x2c, 0x81); await ir.repeat(); await ir.send(0x1234, 7);`);
    const edges = bursts(report);
    const [frame, repeat, extended] = [edges.slice(0, 68), edges.slice(68, 72), edges.slice(72)];
    expectTimes(gaps(frame), necFrame([0x2c, 0xd3, 0x81, 0x7e]), 0.06);
    expectTimes(gaps(repeat), NEC_REPEAT, 0.06);
    expectTimes(gaps(extended), necFrame([0x34, 0x12, 0x07, 0xf8]), 0.06);
    expectTimes(gaps([frame[0], repeat[0], extended[0]]), [108, 108], 1);
    expect(report.end).toBe("asleep");
  });

  test("two tasks that send at once take turns", async () => {
    const report = await run(`const ir = irSender(); ir.send(1, 2); await ir.send(3, 4);`);
    expect(report.messages).toHaveLength(2);
    expect(bursts(report)).toHaveLength(2 * 68);
  });
});

describe("infrared receiver", () => {
  const source = (options = "") => `const ir = irReceiver(port.A.pin(0)${options});
    ir.onCommand((command, address) => console.log(address, command));
    ir.onRelease(() => console.log("released"));`;

  /** Drives A0 as a demodulator would, `stretch` times slower than the protocol. */
  function received(startMs, lengths, stretch = 1) {
    let ms = startMs;
    const edges = [0, ...lengths].map((length) => Math.round(1000 * (ms += length * stretch)));
    return edges.map((us, i) => `--drive A0=${i % 2}@${us}us`).join(" ");
  }

  test.each([0.93, 1, 1.07])(
    "wakes and decodes a frame sent at %f times the length",
    async (stretch) => {
      const report = await run(
        source(),
        received(500, necFrame([0x2c, 0xd3, 0x81, 0x7e]), stretch),
      );
      expect(logs(report)).toEqual(["44 129", "released"]);
      expect([report.end, report.power.haltMs > 495]).toEqual(["asleep", true]);
    },
  );

  test("repeat codes hold the key down", async () => {
    const repeats = [208, 316].map((ms) => received(ms, NEC_REPEAT)).join(" ");
    const report = await run(
      source(),
      `${received(100, necFrame([0x34, 0x12, 7, 0xf8]))} ${repeats}`,
    );
    expect(logs(report)).toEqual([`${0x1234} 7`, "released"]);
    expectTimes(logTimes(report), [168, 457], 4);
  });

  test("ignores a damaged frame, a cut one, a lone repeat and another address", async () => {
    const flags = [
      received(100, necFrame([1, 0xfe, 2, 0xff])),
      received(300, necFrame([1, 0xfe, 2, 0xfd]).slice(0, 31)),
      received(500, NEC_REPEAT),
      received(700, necFrame([9, 0xf6, 2, 0xfd])),
      received(900, necFrame([1, 0xfe, 3, 0xfc])),
    ];
    expect(logs(await run(source(", { address: 1 }"), flags.join(" ")))).toEqual([
      "1 3",
      "released",
    ]);
  });
});

describe("serial", () => {
  test.each([300, 9600, 38_400])("each edge is within 0.15 bit at %i baud", async (baud) => {
    const report = await run(
      `const line = serial(port.B.pin(0), { baud: ${baud} });
      onTimer(1, () => {}); line.write(0x55); line.write(0x55);`,
      "--for 80ms",
    );
    // After the rise to idle, 0x55 has an edge at every bit, least significant first.
    const bits = times(report, "B0")
      .slice(1)
      .map((ms) => (ms * baud) / 1000);
    expect(bits).toHaveLength(20);
    expectTimes(
      bits.slice(0, 10).map((bit) => bit - bits[0]),
      [...Array(10).keys()],
      0.15,
    );
    expect(bits[10] - bits[9]).toBeGreaterThanOrEqual(1);
  });

  test("prints text and numbers, and the clock loses no time", async () => {
    const report = await run(`const line = serial(port.B.pin(0)); const watch = stopwatch();
      watch.start();
      line.print("score "); line.printLine(port.A.read() * 7000); line.printLine(0); line.printLine(-42);
      watch.stop(); console.log(watch.ms());`);
    const bytes = report.messages.flatMap((message) => message.bytes);
    expect(String.fromCharCode(...bytes)).toBe("score 105000\n0\n-42\n");
    expectTimes(logs(report).map(Number), logTimes(report), 1.5);
  });
});

test("flash is erased, written across a page's end and read back", async () => {
  const report = await run(`const back = array<u8>(5);
    await flash.write(0x200fe, [0x12, 0x34, 0x56, 0x78]);
    await flash.write(0x21000, [9]);
    flash.readInto(0x200fe, back);
    console.log(back[0], back[1], back[2], back[3], back[4], flash.read(0x20000));
    await flash.erase(0x20abc);
    console.log(flash.read(0x200ff), flash.read(0x21000));`);
  expect(logs(report)).toEqual(["18 52 86 120 255 255", "255 9"]);
  expect(report.end).toBe("asleep");
});

test("serial output prints a power of ten, and its neighbours, as JavaScript does", async () => {
  const values = [0, 1, 9, 10, 99, 100, 101, -1000, 1_000_000_000];
  const report = await run(`const line = serial(port.B.pin(0), { baud: 38400 });
    for (const value of [${values}]) line.printLine(value);`);
  expect(report.messages.map(({ text }) => text)).toEqual(values.map(String));
});
