import { expect, test } from "vitest";
import { Speaker } from "../../runtime/output/speaker.ts";
import { data, pcmWords, play, run, set, sine, SPIN } from "./support.ts";

/** The amplitude of one frequency, as a fraction of full scale. */
function amplitude(samples, hertz) {
  let [re, im] = [0, 0];
  samples.forEach((sample, at) => {
    const weighted = sample * (1 - Math.cos((2 * Math.PI * at) / samples.length));
    re += weighted * Math.cos((2 * Math.PI * hertz * at) / 44100);
    im += weighted * Math.sin((2 * Math.PI * hertz * at) / 44100);
  });
  return (2 * Math.hypot(re, im)) / samples.length / 32768;
}

function through(feed) {
  const samples = [];
  const speaker = new Speaker((chunk) => samples.push(...chunk));
  feed(speaker);
  speaker.finish();
  return samples;
}

const tone = (hertz) =>
  through((speaker) =>
    speaker.write(Float64Array.from(sine(25_000, 250_000 / hertz, 1024)), 25_000),
  );

function record(body, settings) {
  const samples = [];
  const report = run(body, { ...settings, onAudio: (chunk) => samples.push(...chunk) });
  return { samples, report };
}

test("the audible band passes, and what would alias does not", () => {
  for (const hertz of [200, 1000, 12_000])
    expect(amplitude(tone(hertz), hertz)).toBeCloseTo(0.5, 2);
  for (const hertz of [23_000, 31_000, 43_000])
    expect(amplitude(tone(hertz), 44_100 - hertz)).toBeLessThan(0.5 * 10 ** (-65 / 20));
});

test("a steady level gives what writing it would, and fades to nothing", () => {
  const steps = [[300, 7], [-900, 50_001], [-900, 113], [0, 20], [500, 90_000]]; // prettier-ignore
  const held = through((speaker) => steps.forEach(([level, count]) => speaker.hold(level, count)));
  const written = through((speaker) =>
    steps.forEach(([level, count]) => speaker.write(new Float64Array(count).fill(level), count)),
  );
  expect(held).toHaveLength(written.length);
  expect(held.filter((sample, at) => Math.abs(sample - written[at]) > 1)).toEqual([]);
  expect(held.at(-1)).toBe(0);
});

const TONE = `${set("CHARC", 11)} / ${set("VOL", 15)} / ${play(0, "wave", 1024, { tail: "wave" })} / ${SPIN} / ${data("wave", pcmWords(sine(32, 32)))}`;

test("the sound covers the whole run, silence included, at the right time and pitch", () => {
  const { samples } = record(`HALT / ${TONE}`, { inputs: ["press A0@500ms"], time: "700ms" });
  expect(samples).toHaveLength(30_870);
  expect(Math.abs(samples.findIndex((sample) => Math.abs(sample) > 2000) - 22_054)).toBeLessThan(4);
  expect(amplitude(samples.slice(-4410), 31_250 / 32)).toBeCloseTo(400 / 512 / 2, 2);
});

test("listening does not change the run", () => {
  const { samples, report } = record(TONE, { time: "50ms" });
  expect(samples.some((sample) => sample !== 0)).toBe(true);
  expect(report).toEqual(run(TONE, { time: "50ms" }));
});
