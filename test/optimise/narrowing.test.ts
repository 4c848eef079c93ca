import { describe, expect, test } from "vitest";
import { OPAQUE, printedBy, tryCompile } from "../support/firmware.ts";
import { countOf, optimised, optimisedText, typesOf } from "./support.ts";

describe("a plain `let` gets the nibbles that its range needs, in a debug build too", () => {
  test.each([
    ["a loop counter", "for (let x = 0; x < 100; x++) console.log(x);", "u8"],
    ["one that counts down past 0", "for (let x = 6; x >= 0; x--) console.log(x);", "i4"],
    ["one with a stride", "for (let x = 0; x < 200; x += 7) console.log(x);", "u8"],
    ["one that ends on equality", "for (let x = 0; x !== 12; x++) console.log(x);", "u4"],
    [
      "one across an await",
      "for (let x = 0; x < 10; x++) { await delay(5); console.log(x); }",
      "u4",
    ],
    [
      "an inner counter",
      "for (let i = 1; i < 12; i++) { let x = i; while (x > 0) x--; console.log(x); }",
      "u4",
    ],
    [
      "a sum in a bounded loop",
      "let x = 0; for (let i = 0; i < 10; i++) x += byte; console.log(x);",
      "u12",
    ],
    [
      "a sum in nested loops",
      "let x = 0; for (let i = 0; i < 3; i++) for (let j = 0; j < 4; j++) x++; console.log(x);",
      "u4",
    ],
    [
      "a count of bits",
      "let x = 0; for (let v: u8 = byte; v !== 0; v >>= 1) x += v & 1; console.log(x);",
      "u4",
    ],
    ["a guarded score", "let x = 0; onTimer(9, () => { if (x < 99) x++; console.log(x); });", "u8"],
    [
      "a clock's field",
      "let x = 0; onTimer(9, () => { x++; if (x === 60) x = 0; console.log(x); });",
      "u8",
    ],
    ["a ring index", "let x = 0; onTimer(9, () => { x = (x + 1) % 10; console.log(x); });", "u4"],
    [
      "a countdown",
      "let x = 0; onTimer(90, () => { x = 12; }); onTimer(9, () => { if (x > 0) x--; console.log(x); });",
      "u4",
    ],
    [
      "a guarded difference",
      "let x = 200; onTimer(9, () => { if (x >= nibble) x -= nibble; console.log(x); });",
      "u8",
    ],
    ["a parameter", "function f(x: number) { console.log(x); } f(nibble); f(200);", "u8"],
    [
      "an array's elements",
      "const x = array<number>(4); x[zero & 3] = byte; console.log(x[nibble & 3]);",
      "u8",
    ],
    [
      "nothing less if it is unbounded",
      "let x = 0; onTimer(9, () => { x++; console.log(x); });",
      "i32",
    ],
  ])("%s", async (_, source, type) =>
    expect(typesOf("x", await optimised(source, false))).toEqual([type]),
  );
});

describe("bits that nothing reads", () => {
  const lowBitOnly = "let x = 0; onTimer(9, () => { x++; port.E.write(x & 1); });";

  test("are not kept in a release build", async () =>
    expect(typesOf("x", await optimised(lowBitOnly))).toEqual(["u4"]));

  test("are kept for the debugger", async () =>
    expect(typesOf("x", await optimised(lowBitOnly, false))).toEqual(["i32"]));

  test("take unused variables, parameters and results with them", async () => {
    const ir = await optimised(`let unread: u16 = 0;
      function work(used: u4, spare: u8): u8 {
        unread += spare;
        for (let i = 0; i < used; i++) { port.E.write(i); port.F.write(used ^ i); port.E.write(~i as u4); port.F.write(i + used); }
        return spare * spare;
      }
      work(nibble, byte); work(zero, byte); work(byte & 15, 3);`);
    expect(ir).toContain("function work(used: u4)\n");
    expect(ir).not.toMatch(/unread|spare/);
  });
});

describe("run-time checks", () => {
  const table = "const steps = array<u4>(10);\n";

  test("go where they cannot fail", async () => {
    const ir = await optimised(
      `${table}for (let i = 0; i < 10; i++) steps[i] = (byte / (i + 1)) << i;
      for (const step of steps) port.E.write(step);`,
      false,
    );
    expect(ir).not.toContain("fault");
  });

  test("stay where they can", async () => {
    const source = `${table}for (let i = 0; i <= 10; i++) steps[i] = 1;`;
    const ir = await optimisedText(source, false);
    expect(countOf(/fault index-out-of-range/, ir)).toBe(1);
    expect(await printedBy(source)).toEqual([expect.stringMatching(/^fault: .*10/)]);
  });
});

describe("a step of over 64 bits", () => {
  const big = `${OPAQUE}const w: u32 = 4_000_000_001 + zero * 0x1111111;\n`;

  test.each([false, true])("is an error that suggests a cast (release: %s)", async (release) => {
    const { diagnostics } = await tryCompile(`${big}port.E.write(((w * w * w) >> 90) as u4);`, {
      release,
    });
    expect(diagnostics).toMatchObject([
      { code: "too-wide", help: expect.stringContaining("as u32") },
    ]);
    expect(diagnostics[0].span!.file.position(diagnostics[0].span!.start).line).toBe(3);
  });

  test("is none if only its low bits are used", async () =>
    expect(await printedBy(`${big}console.log((w * w * w) as u16, w & (1 << (w as u8)));`)).toEqual(
      [
        `${BigInt.asUintN(16, 4_000_000_001n ** 3n)} ${4_000_000_001n & (1n << (4_000_000_001n & 255n))}`,
      ],
    ));
});
