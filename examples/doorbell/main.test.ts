import { compile, simulate } from "ny6";
import { expect, test } from "vitest";

const main = new URL("main.ny6.ts", import.meta.url);

test("it rings with its lamp lit, then sleeps", async () => {
  const toy = await simulate(main);
  toy.press("bell");
  toy.run("100ms");
  expect(toy.playing).toEqual(["ding-dong.wav"]);
  expect(toy.isLit("lamp")).toBe(true);

  toy.runUntil(() => toy.isAsleep);
  expect(toy.isLit("lamp")).toBe(false);
  expect(toy.microamps).toBeLessThan(1);
});

test("it fits 450 words of code and 22 nibbles", async () => {
  const { rom, ram } = await compile(main, { release: true });
  expect(rom.code).toBeLessThanOrEqual(450);
  expect(ram.used).toBeLessThanOrEqual(22);
});
