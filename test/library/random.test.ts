import { expect, test } from "vitest";
import { compile, logs, run } from "./support.ts";

function chiSquared(values, cells) {
  const counts = Array(cells).fill(0);
  for (const value of values) counts[value]++;
  const expected = values.length / cells;
  return counts.reduce((sum, count) => sum + (count - expected) ** 2 / expected, 0);
}
const draws = async (call, count) =>
  logs(await run(`for (let i = 0; i < ${count}; i++) console.log(${call});`)).map(Number);

// Each limit is what a fair source passes 999 times in 1000.
test("random is evenly spread, and one draw says nothing of the next", async () => {
  const values = await draws("random(6)", 7200);
  expect(chiSquared(values, 6)).toBeLessThan(20.5);
  const pairs = Array.from({ length: 3600 }, (_, i) => 6 * values[2 * i] + values[2 * i + 1]);
  expect(chiSquared(pairs, 36)).toBeLessThan(66.6);
});

test("a large limit computed at run time is evenly spread too", async () => {
  const values = await draws("random(port.A.read() * 3000)", 4000);
  expect(Math.max(...values)).toBeLessThan(45_000);
  expect(
    chiSquared(
      values.map((value) => Math.floor(value / 4500)),
      10,
    ),
  ).toBeLessThan(27.9);
});

test("the power-on state and the length of a press both change the numbers", async () => {
  const firmware = await compile(`const key = button(port.A.pin(0));
    key.onRelease(() => console.log(random(60000), random(60000)));`);
  const results = ["100ms+80ms", "100ms+83ms", "100ms+80ms --seed 9"].map(
    async (flags) => logs(await run(firmware, `--press key@${flags}`))[0],
  );
  expect(new Set(await Promise.all(results)).size).toBe(3);
});

test("shuffle deals each number once a pass, never twice running, in changing orders", async () => {
  const source = `const deck = shuffle(5); for (let i = 0; i < 200; i++) console.log(deck.next());`;
  const dealt = logs(await run(source)).join("");
  const passes = dealt.match(/.{5}/g);
  expect(new Set(passes.map((pass) => [...pass].sort().join("")))).toEqual(new Set(["01234"]));
  expect(dealt).not.toMatch(/(.)\1/);
  expect(new Set(passes).size).toBeGreaterThan(20);
});
