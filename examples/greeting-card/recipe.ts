// How this toy's sounds were made: `npm run toys:sounds` in the ny6 repository makes them again.
import type { Recipe } from "../../scripts/toys/studio.ts";

export const recipe: Recipe = ({ speak }) => ({
  "greeting.wav": speak("Happy birthday!", { voice: "en-us+f3" }),
});
