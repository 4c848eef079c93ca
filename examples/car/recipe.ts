// How this toy's sounds were made: `npm run toys:sounds` in the ny6 repository makes them again.
import type { Recipe } from "../../scripts/toys/studio.ts";

export const recipe: Recipe = ({ gate, sine, wave }) => ({
  "horn.wav": wave(0.4, (t) => gate(t, 0.4, 0.02) * Math.tanh(2 * (sine(415, t) + sine(523, t)))),
});
