import { appendFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { FACTS } from "../../chip/facts.ts";
import { CodeSurvey } from "../../tools/export/code-survey.ts";
import { assumptionsOf, RELIED_ON_IF } from "../../tools/export/reliance.ts";
import { mpegTone, toneWav } from "../sound/media.ts";
import { assembleText } from "../support/assemble.ts";
import { enterFolder, ny6 } from "../support/command-line.ts";
import { playBoth } from "./beside-source.ts";

const TOY = {
  "main.ny6.ts": `configure({ chip: "NY6B" });
const bell = button(port.A.pin(0));
const lamp = led(port.C.pin(1));
const sounds = [voice("叮咚.wav", { codec: "adpcm5" }), voice("voices/Hello There.wav", { rate: 6000 })];
let 次数: u4 = 0;
bell.onPress(async () => {
  lamp.on();
  await play(0, sounds[次数++ & 1]);
  lamp.off();
});
`,
  "叮咚.wav": toneWav(440, 100),
  "voices/Hello There.wav": toneWav(440, 200),
};
const PRESSES = ["--press", "A0@50ms", "--press", "A0@400ms", "--json"];
const behaviour = ({ json: { pins, sounds, end } }) => ({
  pins,
  end,
  sounds: sounds.map(({ cycle, event }) => [cycle, event]),
});
const text = (path) => readFileSync(path, "utf8");

describe("the exported assembly behaves as the source does", () => {
  test.each([
    ["voices in ROM", TOY],
    [
      "a voice in flash",
      { ...TOY, "main.ny6.ts": TOY["main.ny6.ts"].replace('codec: "adpcm5"', 'storage: "flash"') },
    ],
    [
      "a melody through the DAC",
      {
        "main.ny6.ts": `configure({ output: "dac" });\nconst song = tune("C4 G5", { bpm: 600 });\nbutton(port.A.pin(0)).onPress(() => playMelody(song));\n`,
      },
    ],
  ])("with %s", async (_, files) => {
    enterFolder(files);
    const expected = behaviour(await ny6("run", "main.ny6.ts", "--release", ...PRESSES));
    expect(expected.sounds.length).toBeGreaterThanOrEqual(4);
    expect((await ny6("export", "main.ny6.ts", "-o", "out")).status).toBe(0);
    const exported = behaviour(await ny6("run", "out/main.asm", ...PRESSES));
    expect(exported.pins).toEqual(expected.pins);
    expect(exported.sounds).toEqual(expect.arrayContaining(expected.sounds));
    expect(exported.end).toBe(expected.end);
  });
});

test("the sound book, which has pauses, does what its source does", async () => {
  const { diagnostics, expected, exported } = await playBoth("examples/sound-book", 8);
  expect(diagnostics).toEqual([]);
  expect(expected.sounds.length).toBeGreaterThanOrEqual(6);
  expect(exported).toEqual(expected);
});

test("the sheet says what each sample is, what feeds port B, and which part fits", async () => {
  enterFolder({
    "main.ny6.ts": `configure({ output: "dac" });
      led(port.B.pin(0)).on();
      await playMelody(tune("A4", { instrument: instrument("flute") }));
      pauseSound(0);`,
  });
  await ny6("export", "main.ny6.ts");
  const sheet = text("export/FACTORY.txt").replace(/\s+/g, " ");
  for (const words of [
    "instrument flute, C4 (261.6 Hz): head",
    "instrument flute, C4 (261.6 Hz): tail",
    "Encode Ramp Up/Down Table",
    "flashSupply external",
    "must feed PB_VDD",
    "smallest part that fits is the NY6B011A",
    "whose PH is 0",
  ])
    expect(sheet).toContain(words);
});

test("the sheet of assembly names its assumed directives, and a part with its ports", async () => {
  enterFolder({ "main.asm": '#INCLUDE "NY6.h"\nCONSTANT n=1\nMVLA n\nMVAT PD\nHALT\n' });
  const { json } = await ny6("export", "main.asm", "--json");
  expect(json.smallestPart).toBe("NY6B011A");
  expect(json.assumptions.at(-1).text).toContain("CONSTANT");
});

test("an MP3 is exported although an earlier build has cached it", async () => {
  enterFolder({ "main.ny6.ts": `play(0, voice("a.mp3"));`, "a.mp3": mpegTone(10) });
  await ny6("build", "main.ny6.ts");
  // As in a new process, the decoder is not loaded.
  vi.resetModules();
  const fresh = await import("../support/command-line.ts");
  expect((await fresh.ny6("export", "main.ny6.ts")).stderr).toBe("");
  expect(readdirSync("export/sounds")).toEqual(["a.wav"]);
});

test("sound addresses are symbolic: a sound of another length moves the next one", async () => {
  enterFolder(TOY);
  await ny6("export", "main.ny6.ts");
  writeFileSync("export/sounds/sound.wav", toneWav(440, 250));
  const { sounds } = (await ny6("run", "export/main.asm", ...PRESSES)).json;
  const lengths = [0, 2].map((at) => Math.round((sounds[at + 1].ms - sounds[at].ms) / 10) * 10);
  expect(lengths).toEqual([250, 200]);
});

test("it writes plain names, WAVs at their final rate, and a sheet for the factory", async () => {
  enterFolder(TOY);
  const { stdout } = await ny6("export", "main.ny6.ts");
  expect(stdout).toContain("not been tried on the vendor's tools or on a chip");
  expect(readdirSync("export/sounds").sort()).toEqual(["hello-there.wav", "sound.wav"]);
  expect(readFileSync("export/sounds/hello-there.wav").readUInt32LE(24)).toBe(6000);
  expect(text("export/main.asm").replace(/;.*/g, "")).not.toMatch(/[^ -~\n]|DWHEX/);
  const sheet = text("export/FACTORY.txt");
  for (const line of [
    /sound\.wav +ADPCM5 +8000 Hz .* from 叮咚\.wav/,
    /watchdog +on/,
    /PA0 +input +weak +normal +bell \(button\)/,
    /PC1 +output .* lamp \(led\)/,
    /\[ \] Power: The watchdog/,
  ])
    expect(sheet).toMatch(line);
  expect(sheet).not.toMatch(/PE0|comparator|infrared|flashSupply +external|PH is 0/i);
});

test("an export replaces the last one, but no file that was edited since", async () => {
  enterFolder({ "main.ny6.ts": "port.B.write(1);\n" });
  await ny6("export", "main.ny6.ts");
  appendFileSync("main.ny6.ts", "port.B.write(2);\n");
  expect((await ny6("export", "main.ny6.ts")).status).toBe(0);
  appendFileSync("export/main.asm", "; Checked against the manual.\n");
  const { status, stderr } = await ny6("export", "main.ny6.ts");
  expect([status, stderr]).toEqual([1, expect.stringContaining("will not overwrite")]);
  expect(text("export/main.asm")).toContain("Checked against");
});

describe("assumptions", () => {
  const listedFor = (code) => {
    const { rom } = assembleText(`#INCLUDE "NY6.h"\nORG 0\n${code.replaceAll(" / ", "\n")}\n`);
    return assumptionsOf(new CodeSurvey(rom))
      .map(({ about, text }) => `${about}: ${text}`)
      .join("\n");
  };

  test("each assumed fact has a rule for when it is relied on", () => {
    const assumed = FACTS.filter(({ grade }) => grade === "A").map(({ id }) => id);
    expect(Object.keys(RELIED_ON_IF).sort()).toEqual(assumed.sort());
  });

  test.each([
    ["MVLA CHARC_4CH / MVAT CHARC", /CHARC_4CH/, /CHARC_2CH/],
    ["MVTA ONOFF / ORL ONOFF_INFRARED / MVAT ONOFF", /38 kHz/, /ONOFF_TIMER/],
    ["MVTA BTF", /square wave falls/, /mode 0/],
    ["INTSB INT0,1", /INT0_512US/, /INT0_256US/],
    ["MVMA 8 / SZNZ / SBEZ 1", /MVMA: It sets Z[^]*SBEZ: This is the name/, /slow mode/],
    ["MVMA 8 / ANDL 1 / SZNZ / SLOW", /slow mode/, /It sets Z/],
  ])("%s relies on some and not on others", (code, listed, unlisted) => {
    expect(listedFor(code)).toMatch(listed);
    expect(listedFor(code)).not.toMatch(unlisted);
  });
});
