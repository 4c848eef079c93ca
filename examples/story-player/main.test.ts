import { compile, simulate } from "ny6";
import { expect, test } from "vitest";

const program = await compile(new URL("main.ny6.ts", import.meta.url));

const chaptersHeard = (toy) =>
  toy.sounds.filter(({ event }) => event === "start").map(({ name }) => Number(/\d/.exec(name)));

test("it tells all the chapters, then sleeps", async () => {
  const toy = await simulate(program);
  toy.press("playPause");
  toy.run("100ms");
  toy.runUntil(() => toy.isAsleep);
  expect(chaptersHeard(toy)).toEqual([1, 2, 3]);
  expect(toy.isLit("lamp")).toBe(false);
});

test("it sleeps while paused, goes on, and skips", async () => {
  const toy = await simulate(program);
  toy.press("playPause");
  toy.run("500ms");
  toy.press("playPause");
  toy.run("1min");
  expect(toy.isAsleep).toBe(true);

  toy.press("playPause");
  toy.run("500ms");
  expect([chaptersHeard(toy), toy.isLit("lamp")]).toEqual([[1], true]);
  toy.press("next");
  toy.run("100ms");
  expect(chaptersHeard(toy)).toEqual([1, 2]);
});
