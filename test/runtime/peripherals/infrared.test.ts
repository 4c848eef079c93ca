import { expect, test } from "vitest";
import { delay, edges, gaps, run, set } from "../support.ts";

const burst = (onoff) =>
  edges(
    run(
      `${set("PAIO", 11)} / ${set("ONOFF", onoff)} / ${set("PA", 15)} / ${delay(19_990)} / ${set("PA", 11)} / HALT`,
    ),
    "A2",
  );

test("PA2 carries 38 kHz while its latch is 1", () => {
  const times = burst(2);
  expect(times).toHaveLength(2 * 380);
  expect(new Set(gaps(times))).toEqual(new Set([26, 27]));
});

test("without the carrier it is a plain pin", () => expect(gaps(burst(0))).toEqual([19_992]));
