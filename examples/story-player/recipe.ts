// How this toy's sounds were made: `npm run toys:sounds` in the ny6 repository makes them again.
import type { Recipe } from "../../scripts/toys/studio.ts";

export const recipe: Recipe = ({ speak }) => ({
  "sounds/chapter-1.wav": speak("A snail set out to see the sea."),
  "sounds/chapter-2.wav": speak("By noon, she had crossed one leaf."),
  "sounds/chapter-3.wav": speak("So she sat by a puddle, and was glad."),
});
