import { compile, simulate } from "ny6";
import { expect, test } from "vitest";

const program = await compile(new URL("main.ny6.ts", import.meta.url));

test("it drives at a command, and stops when no repeat follows", async () => {
  const car = await simulate(program);
  car.set("infrared", "0x2c:0");
  car.run("150ms");
  expect([car.read("B"), car.isLit("headlamps")]).toEqual([0b0101, true]);
  car.run("150ms");
  expect([car.read("B"), car.isAsleep]).toEqual([0, true]);
});

test("it ignores another toy's remote", async () => {
  const car = await simulate(program);
  car.set("infrared", "0x2d:0");
  car.run("200ms");
  expect([car.pins, car.isAsleep]).toEqual([[], true]);
});
