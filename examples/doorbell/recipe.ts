// How this toy's sounds were made: `npm run toys:sounds` in the ny6 repository makes them again.
import type { Recipe } from "../../scripts/toys/studio.ts";

export const recipe: Recipe = ({ chime, mix }) => ({
  "ding-dong.wav": mix([0, chime(659.3, 0.9)], [0.45, chime(523.3, 1.15)]),
});
