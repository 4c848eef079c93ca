import { meterPins } from "./duty-meter.ts";
import type { PartModel, Socket } from "./part.ts";

const SEGMENTS = "abcdefg";
/** Bright enough to read when several digits take turns. */
const VISIBLE = 0.05;

// prettier-ignore
const GLYPHS: Readonly<Record<string, string>> = {
  "": " ", g: "-", abcdef: "0", bc: "1", abdeg: "2", abcdg: "3", bcfg: "4", acdfg: "5",
  acdefg: "6", cdefg: "b", abc: "7", abcf: "7", abcdefg: "8", abcdfg: "9", abcfg: "9",
  abcefg: "A", adef: "C", bcdeg: "d", adefg: "E", aefg: "F",
};

/** Segments a to g, then the decimal point if it has one. */
export function sevenSegment(socket: Socket): PartModel {
  const { pinsChanged, levels } = meterPins(socket);
  return {
    pinsChanged,
    show() {
      const shown = levels();
      const lit = [...SEGMENTS].filter((_, index) => shown[index] >= VISIBLE).join("");
      const point = shown[SEGMENTS.length] >= VISIBLE ? "." : "";
      return { text: (GLYPHS[lit] ?? "?") + point, levels: shown };
    },
  };
}
