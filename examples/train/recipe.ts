// How this toy's sounds were made: `npm run toys:sounds` in the ny6 repository makes them again.
import type { Recipe } from "../../scripts/toys/studio.ts";

export const recipe: Recipe = ({ chime, gate, mix, noise, sine, wave }) => {
  const hiss = noise();
  return {
    "sounds/chuff.wav": wave(0.18, (t) => gate(t, 0.18, 0.01) * Math.exp(-18 * t) * hiss()),
    "sounds/whistle.wav": wave(
      0.8,
      (t) => gate(t, 0.8, 0.08) * (sine(587, t) + sine(698, t) + sine(880, t) + 0.3 * hiss()),
    ),
    "sounds/bell.wav": mix([0, chime(1175, 0.5)], [0.25, chime(1175, 0.6)]),
  };
};
