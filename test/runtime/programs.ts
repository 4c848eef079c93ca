// Small programs for the emulator's tests and benchmark. In their text, " / " also ends a line.
import { END_MARK, FRAME_SAMPLES } from "../../chip/sound-stream.ts";
import { assembleText } from "../support/assemble.ts";

/** `body` starts on line 2. The watchdog is off unless `options` turns it on. */
export function firmwareOf(
  body,
  { interrupt = "", parts = [], options = {}, part = undefined } = {},
) {
  const vector = interrupt && `ORG 0x10 / ${interrupt}`;
  const text = `ORG 0x400\n${body}\nORG 0 / JMP 0x400 / ${vector}`;
  const source = `${text.replaceAll(" / ", "\n")}\n`;
  const { rom, debugInfo, symbols } = assembleText(
    source.replace("ORG 0x400", '#INCLUDE "start.inc"'),
    {
      "start.inc": '#INCLUDE "NY6.h"\nORG 0x400\n',
    },
  );
  return {
    rom: {
      ...rom,
      part: part ?? rom.part,
      options: { ...rom.options, watchdog: false, ...options },
    },
    debugInfo: { ...debugInfo, parts: parts.map((each) => ({ options: {}, ...each })) },
    symbols,
  };
}

export const set = (register, value) => `MVLA ${value} / MVAT ${register}`;
export const copy = (register, m) => `MVTA ${register} / MVAM ${m}`;
export const rpt = (value, nibbles = 6) =>
  Array.from({ length: nibbles }, (_, m) => `MVLA ((${value})>>${4 * m})&15 / MVAM ${m}`).join(
    " / ",
  );

let labels = 0;

/** Takes exactly this many cycles, up to 4,096 laps of a loop. It uses 0x3B to 0x3D, A and the flags. */
export function delay(cycles) {
  const laps = Math.floor((cycles - 6) / 8);
  if (laps < 1) return Array.from({ length: cycles }, () => "NOP").join(" / ");
  const label = `delay${labels++}`;
  const start = [0, 1, 2].map((n) => `MVLA ${((4096 - laps) >> (4 * n)) & 15} / MVAM ${0x3b + n}`);
  const loop = `${label}: INCM 0x3B / SCEZ / INCM 0x3C / SCEZ / INCM 0x3D / SCNZ / JMP ${label}`;
  return [...start, loop, ...Array.from({ length: (cycles - 6) % 8 }, () => "NOP")].join(" / ");
}

/** A PCM sound of these samples, each from -512 to 511. */
export function pcmWords(samples) {
  const words = [];
  for (let at = 0; at <= samples.length; at += FRAME_SAMPLES) {
    const frame = samples.slice(at, at + FRAME_SAMPLES).map((sample) => sample + 512);
    if (frame.length < FRAME_SAMPLES) words.push(END_MARK + frame.length);
    if (frame.length > 0) words.push(0, ...frame);
  }
  return words;
}

export const data = (label, words) =>
  `ORGALIGN 16 / ${label}: / ${words.map((word) => `DW ${word}`).join(" / ")}`;

export const sine = (length, period, peak = 400) =>
  Array.from({ length }, (_, at) => Math.round(peak * Math.sin((2 * Math.PI * at) / period)));

/** Starts a PCM sound at full ENV. */
export function play(
  channel,
  head,
  ph,
  { tail = undefined, interpolates = false, formats = 10 } = {},
) {
  return [
    `MVLA ${channel} / CHNO`,
    set("DECMD0", (tail ? 2 : 0) | Number(interpolates)),
    set("DECMD1", formats),
    `${rpt(255, 2)} / LDEN / ${rpt(ph, 3)} / LDPH`,
    ...(tail ? [`${rpt(tail)} / LDSEC`] : []),
    `${rpt(head)} / PLAY`,
  ].join(" / ");
}
