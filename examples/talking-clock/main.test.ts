import { compile, simulate } from "ny6";
import { expect, test } from "vitest";

const program = await compile(new URL("main.ny6.ts", import.meta.url));

function ask(toy) {
  const before = toy.sounds.length;
  toy.press("tell");
  toy.run("3s");
  const starts = toy.sounds.slice(before).filter(({ event }) => event === "start");
  return starts.map(({ name }) => /([\w-]+)\.wav/.exec(name)[1]).join(" ");
}

test("it keeps time while it dozes", async () => {
  const toy = await simulate(program);
  expect(ask(toy)).toBe("12 o-clock");
  toy.run("83.5min");
  expect(toy.microamps).toBeLessThan(60);
  expect(ask(toy)).toBe("1 20 3");
});

test("it is set by holding its buttons", async () => {
  const toy = await simulate(program);
  toy.press("setHour", "1200ms");
  toy.run("2s");
  toy.press("setMinute", "1200ms");
  toy.run("2s");
  expect(ask(toy)).toBe("3 oh 5");
});
