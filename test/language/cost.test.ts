// Each convenience costs about what it would if it were written out by hand.
import { expect, test } from "vitest";
import { compileText } from "../support/firmware.ts";

const handler = (body: string) => `onTimer(10, () => { ${body} });`;

test.each([
  [
    "an array of records",
    `const tape = array<{ key: u4; ms: u8 }>(16); let n: u4 = 0;` +
      handler(
        `tape[n++] = { key: port.A.read(), ms: port.B.read() * 9 }; const { key, ms } = tape[port.C.read()]; port.D.write(key); port.E.write(ms >> 4);`,
      ),
    `const keys = array<u4>(16), times = array<u8>(16); let n: u4 = 0;` +
      handler(
        `const at = n++; keys[at] = port.A.read(); times[at] = port.B.read() * 9; const i = port.C.read(); port.D.write(keys[i]); port.E.write(times[i] >> 4);`,
      ),
  ],
  [
    "a state that is replaced",
    `const FULL = { ammo: 12 as u4 }; let player = { team: 0 as u4, ...FULL };` +
      handler(
        `if (port.A.read()) player = { ...FULL, team: (player.team + 1) as u4 }; port.B.write(player.ammo--); port.C.write(player.team);`,
      ),
    `let team: u4 = 0, ammo: u4 = 12;` +
      handler(
        `if (port.A.read()) { ammo = 12; team++; } port.B.write(ammo--); port.C.write(team);`,
      ),
  ],
  [
    "counting with `filter`",
    `const hits = array<u4>(8);` +
      handler(`hits[port.A.read() & 7]++; port.B.write(hits.filter((n) => n > 2).length);`),
    `const hits = array<u4>(8);` +
      handler(
        `hits[port.A.read() & 7]++; let count = 0; for (const n of hits) if (n > 2) count++; port.B.write(count);`,
      ),
  ],
  [
    "rounding a product with a fraction",
    handler(`port.B.write(Math.round(port.A.read() * 1.05));`),
    handler(`port.B.write((port.A.read() * 21 + 10) / 20);`),
  ],
  [
    "`Math.random`",
    handler(`port.B.write(Math.floor(Math.random() * 6));`),
    handler(`port.B.write(random(6));`),
  ],
  [
    "a list that is filled during set-up",
    `const all: (() => void)[] = []; all.push(() => port.B.write(1)); all.push(() => port.C.write(2));` +
      handler(`for (const each of all) each();`),
    `const all = [() => port.B.write(1), () => port.C.write(2)];` +
      handler(`for (const each of all) each();`),
  ],
  [
    "`finally`",
    `const drive = task(async () => { try { port.B.write(1); await delay(50); } finally { port.B.write(0); } });` +
      handler(`if (port.A.read()) drive.start(); else drive.stop();`),
    `const drive = task(async () => { port.B.write(1); await delay(50); port.B.write(0); });` +
      handler(
        `if (drive.isRunning()) port.B.write(0); if (port.A.read()) drive.start(); else drive.stop();`,
      ),
  ],
])("%s", async (_, convenient, writtenOut) => {
  const { usage: ours } = await compileText(convenient, { release: true });
  const { usage: plain } = await compileText(writtenOut, { release: true });
  expect(ours.rom.code).toBeLessThanOrEqual(plain.rom.code * 1.15);
  expect(ours.ram.used).toBeLessThanOrEqual(plain.ram.used + 2);
});
