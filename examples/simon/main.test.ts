import { compile, simulate } from "ny6";
import { expect, test } from "vitest";

const program = await compile(new URL("main.ny6.ts", import.meta.url));

const COLOURS = ["green", "red", "yellow", "blue"];

function watch(toy, count) {
  const lit = () => COLOURS.find((colour) => toy.isLit(`${colour}Lamp`));
  return Array.from({ length: count }, () => {
    toy.runUntil(() => lit() !== undefined);
    const colour = lit();
    toy.runUntil(() => lit() === undefined);
    return colour;
  });
}

test("each round adds a colour, and a wrong one ends the game", async () => {
  const toy = await simulate(program);
  toy.press("red");
  let known = [];
  for (let round = 1; round <= 3; round++) {
    const shown = watch(toy, round);
    expect(shown.slice(0, -1)).toEqual(known);
    known = shown;
    for (const colour of shown) {
      toy.press(colour);
      expect(watch(toy, 1)).toEqual([colour]);
    }
  }
  watch(toy, 4);
  toy.press(COLOURS.find((colour) => colour !== known[0]));
  toy.runUntil(() => toy.isAsleep);
  expect(toy.log).toEqual(["score 3"]);
});

test("left alone, it gives up and sleeps", async () => {
  const toy = await simulate(program);
  toy.press("blue");
  toy.run("7s");
  expect([toy.log, toy.isAsleep]).toEqual([["score 0"], true]);
});
