// The smallest flow graphs: a block that leads to itself, a loop at the very start, no way out.

import { describe, expect, test } from "vitest";
import { runFirmware } from "../../runtime/run.ts";
import { compileText, OPAQUE } from "../support/firmware.ts";
import { optimised } from "./support.ts";

const PROGRAMS = {
  "a count": "let n: u4 = 0; while (true) { n++; port.E.write(n); }",
  "a count that is shown first": "let n: u8 = 3; for (;;) { port.E.write(n >> 4); n += 5; }",
  "a swap": "let a = 1, b = 2; do { const t = a; a = b; b = t; port.E.write(a); } while (true);",
  "a flag": "let on = false; while (true) { on = !on; port.E.write(+on); }",
  "an array": "const a = array<u4>(4); for (let i = 0; ; i++) port.E.write((a[i & 3] += i));",
  "a parameter, in a loop that starts its function":
    "function spin(n: u8) { while (true) port.E.write(n++); } if (zero) spin(1); spin(byte);",
  "a global, in a loop that starts its function":
    "let n: u4 = 2; function spin() { for (;;) port.E.write((n += 3)); } if (zero) spin(); spin();",
  "a global that only a callee changes":
    "let n: u4 = 0; function step() { n++; } while (true) { step(); port.E.write(n); }",
  "a global that only a callee reads":
    "let n: u4 = 0; function show() { port.E.write(n); } while (true) { n++; show(); }",
  "a loop that starts its function, and ends":
    "function down(n: u4) { do port.E.write(n); while (--n > 0); } down(nibble); down(3);",
  "a loop that starts an endless one":
    "let i = 0; while (true) { do port.E.write(i); while (++i < 5); i = nibble & 3; }",
  "a loop that waits": "let n: u4 = 0; while (true) { await delay(2); port.E.write(++n); }",
  "a loop that starts an awaited function":
    "async function go(n: u4) { for (;;) { port.E.write(n++); await delay(2); } } await go(nibble);",
  "code after a call that never returns":
    "function spin() { for (let n = 0; ; n++) port.E.write(n); } spin(); port.F.write(1);",
};

describe.each([false, true])("release: %s", (release) => {
  test.each(Object.entries(PROGRAMS))("%s", async (_, source) => {
    await optimised(source, release);
  });

  test.each([
    [
      "waits",
      `async function burst(n: u4) {
        while (n > 0) { n--; port.E.write(n); port.F.write(n * 3); if (zero) await delay(5); }
      }
      await burst(zero);
      while (true) await burst(port.B.read());`,
    ],
    [
      "is resumed at its head, with only a copy before it",
      `let m: u8 = port.B.read() | (port.C.read() << 4);
      port.F.write(m >> 4);
      while (true) {
        for (let n = m as u4; n > 0; ) { port.E.write(--n); if (zero) await delay(5); }
        m = port.D.read() | (port.C.read() << 4);
        port.E.write((m * 3) >> 4);
      }`,
    ],
    [
      "starts an awaited function",
      `let n: u4 = zero;
      async function burst() {
        while (n > 0) port.E.write(--n);
        n = port.B.read();
        if (zero) await delay(5);
      }
      while (true) await burst();`,
    ],
  ])("the watchdog is cleared in an endless loop round a short one that %s", async (_, source) => {
    const build = await compileText(OPAQUE + source, { release });
    expect(runFirmware(build, { cycles: 200_000 }).resets).toEqual([]);
  });
});
