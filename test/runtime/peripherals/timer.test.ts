import { expect, test } from "vitest";
import { copy, delay, edges, gaps, nibbles, OUTPUT_B, run, set, SPIN, TOGGLE } from "../support.ts";

const start = (reload, tmcs) =>
  [set("TMCS", tmcs), set("RTM0", reload & 15), set("RTM1", reload >> 4), set("ONOFF", 1)].join(
    " / ",
  );

test.each([
  [156, 0, 100],
  [0, 3, 2048],
  [255, 7, 128],
])("reload %i with TMCS %i overflows every %i cycles", (reload, tmcs, period) => {
  const body = `${OUTPUT_B} / INTSB 1,0 / SEI / ${start(reload, tmcs)} / ${SPIN}`;
  const report = run(body, { interrupt: `INTCB 3,0 / ${TOGGLE} / IRET`, time: "10ms" });
  expect(new Set(gaps(edges(report, "B0").slice(1)))).toEqual(new Set([period]));
});

test("the count can be read, and stands when the timer is stopped", () => {
  const read = `${copy("RTM0", 8)} / ${copy("RTM1", 9)} / ${copy("INTF1", 10)}`;
  const counted = (cycles) =>
    nibbles(
      run(
        `${start(0xf0, 2)} / ${delay(cycles - 2)} / ${set("ONOFF", 0)} / ${delay(500)} / ${read} / HALT`,
      ),
      8,
      3,
    );
  expect(counted(20)).toBe("5f0");
  expect(counted(4 * (16 * 3 + 7))).toBe("7f1");
});

test("an overflow is not lost when slow mode ends in the same cycle", () => {
  // It starts at tick 256, and so overflows just as the base timer first ticks.
  const body = `INTSB 0,0 / ${delay(246)} / ${start(0, 0)} / SLOW / ${copy("INTF1", 8)} / HALT`;
  expect(nibbles(run(body), 8)).toBe("1");
});

test("a loop that polls the count ends when the count gets there", () => {
  // 128 cycles to a count, so the high nibble is 2 after 32 counts. A lap takes 4 cycles.
  const body = `${OUTPUT_B} / ${start(0, 7)} / poll: MVTA RTM1 / SAEL 2 / JMP poll / ${TOGGLE} / HALT`;
  const [edge] = edges(run(body, { time: "50ms" }), "B0");
  expect(edge).toBeGreaterThan(32 * 128);
  expect(edge).toBeLessThan(32 * 128 + 24);
});

test("a new reload value counts only from the next overflow", () => {
  // 128 cycles to a count: it overflows after 16 counts, and is 4 past its old reload value after 20.
  const read = `${copy("RTM0", 8)} / ${copy("RTM1", 9)}`;
  const body = `${start(0xf0, 7)} / ${delay(20 * 128 + 40)} / ${set("RTM1", 3)} / ${read} / HALT`;
  expect(nibbles(run(body), 8, 2)).toBe("4f");
});
