// Programs at the edge of what each rewrite may do. Only their results are checked.

import { test } from "vitest";
import { optimised } from "./support.ts";

test.each(
  Object.entries({
    "a count whose stride does not divide its distance": `
      for (let i = 0; i < 100; i += 7) port.E.write(1);
      for (let i = 90; i >= 3; i -= 4) port.F.write(2);`,
    "a negative number divided by a power of two": `
      const n = nibble - byte;
      port.E.write(n / 4); port.E.write(Math.floor(n / 4)); port.F.write(n % 4);`,
    "an element that a call changes between two reads": `
      const a = array<u8>(4);
      function bump(at: u4) { for (let i = 0; i <= at; i++) { a[i] += 3; port.F.write(a[i] * at); } }
      const at = nibble & 3;
      port.E.write(a[at]); bump(at); port.E.write(a[at]); bump(at); port.E.write(a[at]);`,
    "an element that a loop changes, at an index that it does not": `
      const a = array<u8>(4), at = nibble & 3;
      for (let i = 0; i < 12; i++) { port.E.write(a[at]); a[i & 3] = i; }`,
    "an array that a loop may leave partly written": `
      for (let round = 0; round < 2 + zero; round++) {
        const a = array<u4>(12);
        for (let i = 0; i < 12; i++) { a[i] = 7; if (round === 1 && i === nibble) break; }
        port.E.write(a[11 + zero]);
      }`,
    "a test of a difference or a sum": `
      if (nibble - 4 === 2) port.E.write(1);
      if (byte - 100 > 60) port.E.write(2);
      if (byte + 100 <= 150) port.E.write(3);`,
    "a variable that is kept across a call that waits, and one that the callee keeps": `
      async function rest(n: u4) {
        const own: u4 = port.B.read() ^ n;
        await delay(2); port.F.write(own); await delay(2); port.F.write(own * n); port.F.write(own / 3);
      }
      const kept: u4 = port.C.read();
      await rest(1); await rest(nibble); await rest(3);
      port.E.write(kept);`,
    "copies of a method that differ only in whose field they change": `
      class Mixer {
        total: u8 = 0;
        add(n: u4) { this.total = (this.total * 3 + n) % 101; port.E.write(this.total); port.F.write(this.total / 7); }
      }
      const left = new Mixer(), right = new Mixer();
      left.add(nibble); right.add(byte & 15); left.add(zero); right.add(nibble); left.add(byte >> 4);`,
    "a product that both arms compute, one of them after changing a factor": `
      let n: u8 = byte;
      if (nibble > 7) { n = port.B.read(); port.E.write((n * nibble) >> 2); } else port.F.write((n * nibble) >> 2);
      port.E.write(n);`,
  }),
)("%s", async (_, source) => {
  await optimised(source);
});
