import { compile, simulate } from "ny6";
import { expect, test } from "vitest";

const program = await compile(new URL("main.ny6.ts", import.meta.url));

test("it gathers speed, whistles over its chuffing, and stops when told", async () => {
  const toy = await simulate(program);
  toy.press("go");
  toy.run("1s");
  expect(toy.part("wheels").levels[0]).toBeGreaterThan(0.2);
  expect(toy.part("wheels").levels[0]).toBeLessThan(0.8);
  toy.run("2s");
  expect(toy.part("wheels").levels).toEqual([1, 0]);

  toy.press("whistle");
  toy.runUntil(() => toy.playing.join() === "sounds/chuff.wav,sounds/whistle.wav", "500ms");
  toy.press("go");
  toy.runUntil(() => toy.isAsleep, "3s");
  expect(toy.read("B")).toBe(0);
});

test("it goes back when switched, and ends its trip by itself", async () => {
  const toy = await simulate(program);
  toy.set("direction", "back");
  toy.press("go");
  toy.run("3s");
  expect(toy.part("wheels").levels).toEqual([0, 1]);
  toy.run("17s");
  expect([toy.isAsleep, toy.read("B")]).toEqual([true, 0]);
});
