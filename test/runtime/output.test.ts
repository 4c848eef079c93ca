import vcdParser from "vcd-parser";
import { expect, test } from "vitest";
import { data, pcmWords, play, run, set, sine, OUTPUT_B, TOGGLE } from "./support.ts";

test("an independent parser reads the pins, power and channels of a VCD file", async () => {
  const speak = `${set("CHARC", 11)} / ${play(1, "beep", 2048)} / SANP / JMP $-1`;
  const body = `${OUTPUT_B} / HALT / ${TOGGLE} / ${speak} / JMP $ / ${data("beep", pcmWords(sine(99, 9)))}`;
  const parts = [{ kind: "button", name: "keys[2] $end 铃", pins: ["A0"] }];
  let text = "";
  const onVcd = (chunk) => (text += chunk);
  const report = run(body, { parts, inputs: ["press A0@1ms+2ms"], time: "5ms", onVcd });

  const { signal, endtime, timescale } = await vcdParser.parse(text);
  const waveOf = (name) =>
    signal
      .find((each) => each.signalName === name)
      .wave.map(([time, level]) => [time / 5, Number(level)]);
  expect([timescale.replaceAll(" ", ""), Number(endtime), signal.length]).toEqual([
    "100ns",
    50_000,
    34,
  ]);
  expect(waveOf("A0_keys_2_end")).toEqual([[0, 1], [2000, 0], [6000, 1]]); // prettier-ignore
  expect(waveOf("B0").at(-1)).toEqual([report.pins[0].cycle, 1]);
  expect(waveOf("halted")).toEqual([[0, 0], [5, 1], [2000, 0]]); // prettier-ignore
  expect(
    waveOf("channel1")
      .slice(1)
      .map(([cycle]) => cycle),
  ).toEqual(report.sounds.map(({ cycle }) => cycle));
});

test("a list that is too long is cut, and the report says by how much", () => {
  const report = run(`${OUTPUT_B} / again: ${TOGGLE} / JMP again`, { time: "1ms", listLimit: 100 });
  expect([report.pins.length, report.omitted]).toEqual([100, { pins: 299 }]);
});
