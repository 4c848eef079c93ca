import { compile, simulate } from "ny6";
import { expect, test } from "vitest";

const program = await compile(new URL("main.ny6.ts", import.meta.url));

test("a chord sounds on three channels until its keys are let go", async () => {
  const toy = await simulate(program);
  toy.set("sound", "organ");
  toy.run("50ms");
  for (const key of ["c", "e", "g"]) toy.hold(key);
  toy.run("1s");
  expect(toy.playing).toHaveLength(3);

  toy.release("e");
  toy.run("1s");
  expect(toy.playing).toHaveLength(2);
  for (const key of ["c", "g"]) toy.release(key);
  toy.runUntil(() => toy.isAsleep, "2s");
});

test("the demo plays with its lamp, until a key stops it", async () => {
  const toy = await simulate(program);
  toy.press("demo");
  toy.run("1900ms");
  expect(toy.pins.filter(({ level }) => level === 1)).toHaveLength(4);
  toy.press("highC");
  toy.runUntil(() => toy.isAsleep, "2s");
});
