// Where whole, exact arithmetic meets JavaScript's.
import { expect, test } from "vitest";
import { MATH_FUNCTIONS, portableMath } from "../../compiler/elaborate/values/portable-math.ts";
import { printedBy, tryCompile } from "../support/firmware.ts";
import { reports } from "./cases.ts";
import { agrees, onChip } from "./node.ts";

agrees(
  "an enum member or a cast does not narrow a place that has no type",
  `enum Coin { Nickel = 5, Dime = 10 }
   const purse = [Coin.Dime, Coin.Dime, Coin.Nickel]; purse[zero] = Coin.Dime;
   out(purse.reduce((sum, coin) => sum + coin));
   let total = Coin.Dime; total += 20 + zero; out(total);
   function either(n: number) { if (n > 0) return n as u4; return 300 + n; } out(either(zero));
   let best; best = zero as u4; best = 300 + zero; out(best);`,
);

agrees(
  "a `u32` fits a variable or result that has no type",
  `const stamps: u32[] = [3000000000, 5, 70]; stamps.sort((a, b) => a - b); out(stamps[0]);
   let last = 0; last = stamps[2]; out(last % 1000 + (last > 5 ? 1 : 0));
   const half = (n: number) => Math.floor(n / 2); out(half(stamps[2])); out(stamps.reduce((sum, n) => sum + n, 0) % 1000);`,
);

agrees(
  "quotients and fractions are exact inside rounding",
  `const hits = 3 + zero, shots = 4 + zero; let tempo: u8 = 110 + zero;
   out(Math.round((hits / shots) * 100)); out(Math.round(tempo * 1.05)); out(Math.ceil(-hits / shots - 1 / 3)); out(Math.trunc(-tempo / 7 * 2));
   out(Math.floor(Math.min(hits / shots, 0.5) * 10)); out(Math.round((zero ? 1 : hits / 2) * 3)); out(Math.round(tempo * [0.5, 1, 1.5][zero + 2]));
   out(hits / shots > 0.7 ? 1 : 0); out(hits / -shots < -0.7 ? 1 : 0); out((tempo * 0.25) | 0); out(Math.round((hits / 2) ** 2));`,
);

agrees(
  "constants are worked out as in JavaScript",
  `const WAVE = Array.from({ length: 12 }, (_, i) => Math.round(127 * Math.sin((i / 12) * 2 * Math.PI)));
   const hertz = (step: number) => 440 * 2 ** (step / 12);
   const SCALE = [-14, -5, 0, 7].map(hertz).map(Math.round), SECOND = 1000, ratio = 3 / 4;
   for (const n of [...WAVE, ...SCALE]) out(n + zero);
   out(1.5 * SECOND); out(Math.round(ratio * 100)); out(Math.floor(Math.log2(1024) + Math.sqrt(17) + Math.hypot(3, 4)));
   function fib(n: number): number { return n < 2 ? n : fib(n - 1) + fib(n - 2); } out(fib(12));
   function decay(steps: number) { let level = 255; for (let i = 0; i < steps; i++) level *= 0.8; return Math.round(level); } out(decay(3)); out(decay(5));`,
);

agrees(
  "strings and objects are taken apart at compile time",
  `const LEVELS = { easy: 3, hard: 4, off: 0 } as const; const used: number[] = [];
   for (const [name, level] of Object.entries(LEVELS)) if (name !== "off") used.push(level);
   for (const level of used) out(level + zero);
   out(Object.values(LEVELS).filter((level) => level > 0).reduce((sum, level) => sum + level, 0));
   const lengths = Object.fromEntries(Object.keys(LEVELS).map((name) => [name, name.length])); out(lengths[zero ? "easy" : "off"]);
   for (const character of String(7).padStart(2, "0") + "😀") out(character.length + character.charCodeAt(0));
   const TUNE = "3 1 2".split(" ").sort().map(Number); out(TUNE[zero]); out(parseInt("ff", 16));
   const word = zero ? "win" : "lose"; out(\`\${word}.wav\`.toUpperCase().length); out(word < "m" ? 1 : 0);
   function primes(count: number) { const found: number[] = []; for (let n = 2; found.length < count; n++) if (found.every((p) => n % p)) found.push(n); found.shift(); return found; }
   const PRIMES = primes(6); out(PRIMES[4 + zero]);`,
);

agrees(
  "`| 0` wraps a value that is stored",
  `let hash = 17 + zero; for (let i = 0; i < 9; i++) hash = (hash * 31 + i) | 0; out(hash);`,
);

test("the portable functions are within a rounding of this engine's", () => {
  for (const name of MATH_FUNCTIONS)
    for (const args of [
      [0.3, 2],
      [1.7, 0.25],
      [-0.6, 3],
      [1e-9, 1],
      [90, 2],
    ]) {
      const wanted = (Math[name as "max"] as (...values: number[]) => number)(...args);
      const given = ["pow", "atan2", "hypot", "min", "max", "imul"].includes(name)
        ? args
        : [args[0]];
      if (Number.isFinite(wanted))
        expect(Math.abs(portableMath(name, given) - wanted), `${name} ${args}`).toBeLessThanOrEqual(
          Math.abs(wanted) * 1e-15,
        );
    }
});

test("`Math.random` gives whole numbers in range, and fractions that compare", async () => {
  const lines = await printedBy(`const seen = array<u8>(6); let low = 0;
    for (let i = 0; i < 200; i++) { seen[Math.floor(Math.random() * 6)]++; if (Math.random() < 0.25) low++; }
    console.log(Math.min(...seen) > 15, low > 30 && low < 70);`);
  expect(lines).toEqual(["true true"]);
});

test("a number that outgrows a place without a type gets a run warning", async () => {
  const { values, said } = await onChip(
    "let n = 2147483640 + zero; n += 7; out(n); n++; out(n);",
    false,
  );
  expect(values).toEqual([2147483647, -2147483648]);
  expect(said).toEqual([expect.stringMatching(/2147483648 does not fit `n`/)]);
});

test("a program that fits only without the checks for overflow still builds, and says so", async () => {
  const fits = (length: number) =>
    tryCompile(`const list = array<u4>(${length}); let a = port.A.read(), b = port.B.read();
      for (;;) { a = a * b; b = b + a; list[a & 511] = b; console.log(a, b, list[b & 511]); }`);
  const codesOf = async (length: number) =>
    (await fits(length)).diagnostics.map(({ code }) => code);
  expect([await codesOf(256), await codesOf(296)]).toEqual([[], ["overflow"]]);
});

reports(
  "traps of whole-number arithmetic get a warning",
  `const hits = 3 + zero, shots = 4 + zero; const byte: u8 = 200 + zero; const big: u32 = 4000000000 + zero;
   console.log((hits / shots) * 100); // truncated-quotient: Math.round
   const SCALE = [0, 7].map((step) => 440 * 2 ** (step / 12)); // truncated-quotient: scales
   const mean = (a: number, b: number) => (a + b) / 2;
   console.log(Math.round(mean(hits, shots)), SCALE[zero]); // truncated-quotient: never sees
   console.log((byte << 24) >> 24); // no-wrap: as i8
   console.log(big | 0); // no-wrap: as i32
   console.log((byte / 10) * 16 + (byte % 10), (byte / 8) * 8, (hits / shots) | 0, (byte << 4) >> 2);`,
);
