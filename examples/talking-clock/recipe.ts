// How this toy's sounds were made: `npm run toys:sounds` in the ny6 repository makes them again.
import type { Recipe } from "../../scripts/toys/studio.ts";

const NUMBERS = [...Array(20).keys(), 20, 30, 40, 50];
const BRISK = { wordsPerMinute: 200 };

export const recipe: Recipe = ({ speak }) => ({
  ...Object.fromEntries(NUMBERS.map((n) => [`sounds/${n}.wav`, speak(String(n), BRISK)])),
  "sounds/oh.wav": speak("oh", BRISK),
  "sounds/o-clock.wav": speak("o'clock", BRISK),
});
