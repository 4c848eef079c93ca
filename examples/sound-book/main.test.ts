import { compile, simulate } from "ny6";
import { expect, test } from "vitest";

const program = await compile(new URL("main.ny6.ts", import.meta.url));

const ANIMALS = { moo: "cow", meow: "cat", woof: "dog", quack: "duck", baa: "sheep", oink: "pig" };

/** Presses a key, and gives the words that are said until the book sleeps. */
function hear(toy, key) {
  const before = toy.sounds.length;
  toy.press(key);
  toy.run("100ms");
  toy.runUntil(() => toy.isAsleep);
  const starts = toy.sounds.slice(before).filter(({ event }) => event === "start");
  return starts.flatMap(({ name }) => /([\w-]+)\.wav/.exec(name)?.[1] ?? []);
}

test("each picture names its animal and makes its noise", async () => {
  const toy = await simulate(program);
  for (const [noise, animal] of Object.entries(ANIMALS)) {
    expect(hear(toy, `pictures.${animal}`)).toEqual([animal, noise]);
  }
});

test("the quiz praises the right answer", async () => {
  const toy = await simulate(program);
  const [question, noise] = hear(toy, "quiz");
  expect(question).toBe("who-says");
  expect(hear(toy, `pictures.${ANIMALS[noise]}`)).toEqual(["well-done"]);
});
