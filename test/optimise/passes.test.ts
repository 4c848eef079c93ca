import { describe, expect, test } from "vitest";
import { OPAQUE, printedBy } from "../support/firmware.ts";
import { countOf, optimised, optimisedText, typesOf } from "./support.ts";

const SQUARES = "const squares: readonly u8[] = [0, 1, 4, 9, 16, 25, 36, 49, 64, 81];\n";

describe("calls", () => {
  const blink = "function blink() { port.E.write(1); port.E.write(0); }\nblink();";

  test("a debug build inlines the library and keeps the user's functions", async () =>
    expect((await optimised(blink, false)).match(/^function \w+/gm)).toContain("function blink"));

  test("a release build inlines a function that is called once", async () =>
    expect(await optimised(blink)).not.toContain("function"));

  test("a large function that is called twice is kept once", async () => {
    const ir =
      await optimised(`function show(v: u8) { port.E.write(v / 100); port.E.write((v / 10) % 10); }
      show(byte); show(nibble * 9);`);
    expect(countOf(/^ +show\(/, ir)).toBe(2);
  });

  test("specialisations that come out alike are merged", async () => {
    const ir =
      await optimised(`function show(v: u8, style: { base: u8 }) { port.E.write(v / style.base); port.E.write(v % 7); }
      show(byte, { base: 10 }); show(byte ^ nibble, { base: 10 });`);
    expect(countOf(/% 7/, ir)).toBe(1);
  });

  test("a predicate's result is never stored", async () => {
    const ir = await optimised(`function isDigit(c: u8) { return c >= 48 && c <= 57; }
      if (isDigit(byte)) port.E.write(1);`);
    expect(ir).not.toContain(": u1 =");
  });
});

describe("repeated work", () => {
  test("a product is computed once", async () =>
    expect(
      countOf(
        / \* /,
        await optimised("port.E.write(byte * nibble); port.F.write((byte * nibble) as u4);"),
      ),
    ).toBe(1));

  test("an element is read again after a store that may hit it", async () =>
    expect(
      await printedBy(`${OPAQUE}const a = array<u8>(4);
        const before = a[zero]; a[zero & 1] = 7; console.log(before, a[zero]);`),
    ).toEqual(["0 7"]));

  test("what both arms compute moves above the branch, beside the test of the bit it drops", async () => {
    const ir = await optimised(`let s: u8 = byte;
      for (let i = 0; i < 5; i++) s = s & 1 ? (s >> 1) ^ 0xb8 : s >> 1;
      port.E.write(s);`);
    expect(ir).toMatch(/= s & 1\n +s: u8 = s >> 1\n +if /);
    expect(countOf(/>> 1/, ir)).toBe(1);
  });

  test("arms that end alike share their end", async () => {
    const ir = await optimised(
      `if (zero) { port.F.write(1); port.E.write(9); } else { port.F.write(2); port.E.write(9); }`,
    );
    expect(countOf(/= 9$/, ir)).toBe(1);
  });
});

describe("loops", () => {
  test("a counter that only counts ends on a carry", async () =>
    expect(await optimised("for (let i = 0; i < 100; i++) port.E.write(1);")).toMatch(
      /i_left: u8 = 156[^]*i_left: u8 = i_left \+ 1\n +if i_left != 0/,
    ));

  test("a run-time count ends on a borrow", async () =>
    expect(await optimised("for (let i = 0; i < byte; i++) port.E.write(1);")).toContain(
      "if i_left != 255",
    ));

  test("an index that stops at 16 needs one nibble", async () =>
    expect(typesOf("i", await optimised("for (let i = 0; i < 16; i++) port.E.write(i);"))).toEqual([
      "u4",
    ]));

  test("a counter that is read afterwards keeps its value", async () =>
    expect(
      typesOf(
        "i",
        await optimised(
          "let i = 0; do port.E.write(i); while (++i < 16 && port.A.read()); port.F.write(i >> 4);",
        ),
      ),
    ).toEqual(["u8"]));

  test("a table is walked, not indexed", async () => {
    const ir = await optimised(
      `${SQUARES}for (let i = 0; i < 4; i++) port.E.write(squares[i + (nibble & 3)]);`,
    );
    expect(ir).toMatch(/seek squares[^]*next of squares/);
  });

  test("but not if a call in the loop reads ROM too", async () => {
    const ir =
      await optimised(`${SQUARES}function show(n: u4) { for (let k = 0; k < n; k += 2) port.F.write(squares[k] / 7); }
      for (const square of squares) show(square & 7); show(nibble & 7);`);
    expect(ir).not.toContain("seek");
  });

  test("products of the counter, and of invariants, leave the loop", async () => {
    const ir = await optimised(
      "for (let i = 0; i < 9; i++) { port.E.write((i * byte) >> 4); port.F.write(byte / nibble); }",
    );
    expect(ir.slice(ir.indexOf("body:"))).not.toMatch(/ [*/] /);
  });

  test("a counter that rolls over is kept less its limit", async () =>
    expect(
      await optimised(
        "let s: u8 = 0; onTimer(9, () => { if (++s === 60) { s = 0; port.F.write(1); } port.E.write(0); });",
      ),
    ).toContain("s: u8 = 196"));

  test("shifts by the counter become shifts by one", async () => {
    const ir = await optimised(`let r: u8 = 0;
      for (let i = 0; i < 8; i++) if (byte & (1 << i)) r |= 1 << (7 - i);
      for (let i = 7; i >= 0; i--) port.E.write((r >> i) & 1);`);
    expect(ir).not.toMatch(/(<<|>>) [a-z]/);
    expect(countOf(/i_left[.\d]* != 0/, ir)).toBe(2);
  });

  test("a short loop over nibbles is written out", async () => {
    const ir = await optimised(
      "for (let i = 0; i < 3; i++) port.E.write((byte * nibble) >> (4 * i));",
    );
    expect(ir).toContain(">> 8");
    expect(ir).not.toContain("if ");
  });

  test("an array is cleared unless a loop goes on to write all of it", async () => {
    const filling = (count: number) =>
      optimised(
        `const a = array<u4>(12); for (let i = 0; i < ${count}; i++) a[i] = port.A.read(); port.E.write(a[nibble]);`,
      );
    expect(await filling(12)).not.toContain("fill");
    expect(await filling(11)).toContain("fill");
  });

  test("a bit is tested where it lies", async () =>
    expect(await optimised("if ((byte >> 5) & 1) port.E.write(1);")).toContain("= byte & 32"));

  test("an empty loop is kept, since it may be a delay", async () =>
    expect(await optimised("for (let i = 0; i < 200; i++) {} port.E.write(1);")).toContain(
      "i_left + 1",
    ));
});

describe("variables shared with the interrupt routine", () => {
  const counting = (type: string, main: string) =>
    optimisedText(`let n: ${type} = 0; onInterrupt("1024us", () => { n++; });\n${main}`);

  test("each read is made", async () =>
    expect(
      countOf(/^ +(?!n:).*= n$/, await counting("u4", "port.E.write(n); port.F.write(n);")),
    ).toBe(2));

  test("one nibble is read without blocking interrupts, and two are not", async () => {
    const main = "port.E.write(n >> 1);";
    expect(await counting("u4", main)).not.toMatch(/CLI\n.* = n\n/);
    expect(await counting("u8", main)).toMatch(/CLI\n.* = n\n/);
  });

  test("an update is one step inside one section", async () =>
    expect(await counting("u8", "n += 3; port.E.write(n >> 4);")).toMatch(
      /CLI\n +n: u8 = n \+ 3\n/,
    ));
});

describe("tasks", () => {
  test("one that never waits has no state", async () =>
    expect(
      await optimised("const job = task(async () => port.E.write(1)); job.start();"),
    ).not.toContain("_state"));

  test("variables that wait at different times share their RAM", async () => {
    const ir =
      await optimised(`const first: u12 = byte * 3; await delay(5); port.E.write(first >> 8);
      const second: u12 = port.A.read() * 200; await delay(5); port.E.write(second >> 8);`);
    expect(typesOf("first", ir).length + typesOf("second", ir).length).toBe(1);
  });

  test("a counter stays narrow round a call that waits, and that others make too", async () => {
    const ir = await optimised(
      `async function beep(n: u4) { port.E.write(n); await delay(9); port.E.write(0); await delay(9); }
      for (let i = 0; i < 5; i++) await beep(i);
      for (let i = 0; i < 9; i++) await beep(i + 1);`,
      false,
    );
    expect(typesOf("i", ir)).toEqual(["u4"]);
    expect(countOf(/if beep_caller/, ir)).toBe(1);
  });

  test("one that stops itself ends at its next wait, and is running until then", async () =>
    expect(
      await printedBy(`const job: Task = task(async () => {
          console.log(job.isRunning()); await delay(2); job.stop(); console.log("on"); await delay(2); console.log("never");
        });
        job.start(); await delay(20); console.log(job.isRunning());`),
    ).toEqual(["true", "on", "false"]));

  test("one with more waits than a nibble can number", async () => {
    const steps = Array.from(
      { length: 20 },
      (_, at) => `await until(() => turn >= ${at}); sum += ${at};`,
    );
    expect(
      await printedBy(`let turn = 0; let sum = 0; const timer = onTimer(2, () => { turn++; });
      ${steps.join("\n")} timer.stop(); console.log(sum);`),
    ).toEqual(["190"]);
  });
});
