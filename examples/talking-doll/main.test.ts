import { compile, simulate } from "ny6";
import { expect, test } from "vitest";

const program = await compile(new URL("main.ny6.ts", import.meta.url));

const said = (toy) => toy.sounds.filter(({ event }) => event === "start").map(({ name }) => name);

test("she says each of her phrases, and her mouth glows", async () => {
  const toy = await simulate(program);
  for (let squeeze = 0; squeeze < 4; squeeze++) {
    toy.press("hand");
    toy.runUntil(() => toy.isLit("mouth"), "500ms");
    toy.run("2s");
    expect(toy.isLit("mouth")).toBe(false);
  }
  expect(new Set(said(toy)).size).toBe(4);
});

test("she giggles when tickled, and later says good night and sleeps", async () => {
  const toy = await simulate(program);
  toy.press("tummy");
  toy.run("200ms");
  toy.press("tummy");
  toy.run("35s");
  expect(said(toy)).toEqual(["sounds/giggle.wav", "sounds/good-night.wav"]);
  expect(toy.isAsleep).toBe(true);
});
