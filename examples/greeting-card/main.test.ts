import { compile, simulate } from "ny6";
import { expect, test } from "vitest";

const program = await compile(new URL("main.ny6.ts", import.meta.url));

test("opened, it greets, plays its song and goes to sleep", async () => {
  const toy = await simulate(program);
  toy.run("10ms");
  toy.set("cover", "open");
  toy.run("500ms");
  expect(toy.playing).toEqual(["greeting.wav"]);
  expect(toy.isLit("candle")).toBe(true);

  toy.runUntil(() => toy.isAsleep, "20s");
  expect(toy.ms).toBeGreaterThan(12_000);
  expect(toy.isLit("candle")).toBe(false);
});

test("closed in mid-song, it falls silent", async () => {
  const toy = await simulate(program);
  toy.run("10ms");
  toy.set("cover", "open");
  toy.run("3s");
  toy.set("cover", "closed");
  toy.runUntil(() => toy.isAsleep, "500ms");
  expect(toy.read("B0")).toBe(0);
});
