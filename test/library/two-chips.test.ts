import { beam, simulate } from "ny6";
import { expect, test } from "vitest";

const example = (name) => new URL(`../../examples/${name}/main.ny6.ts`, import.meta.url);

test("the car obeys the remote for as long as a button is held", async () => {
  const car = await simulate(example("car"));
  const remote = await simulate(example("remote"));
  beam(remote, car);

  remote.press("forward", "500ms");
  car.run("450ms");
  expect([car.part("leftWheel").levels, car.part("rightWheel").levels]).toEqual([
    [1, 0],
    [1, 0],
  ]);
  car.run("300ms");
  expect([car.read("B"), car.isAsleep, remote.isAsleep]).toEqual([0, true, true]);

  remote.press("left", "200ms");
  car.run("200ms");
  expect([car.part("leftWheel").levels, car.part("rightWheel").levels]).toEqual([
    [0, 1],
    [1, 0],
  ]);
  car.run("300ms");
  remote.press("horn");
  car.run("200ms");
  expect(car.playing).toEqual(["horn.wav"]);
});
