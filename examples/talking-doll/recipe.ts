// How this toy's sounds were made: `npm run toys:sounds` in the ny6 repository makes them again.
import type { Recipe } from "../../scripts/toys/studio.ts";

const GIRL = { voice: "en-us+f4", pitch: 80 };

export const recipe: Recipe = ({ speak }) => ({
  "sounds/hello.wav": speak("Hello!", GIRL),
  "sounds/play.wav": speak("Let's play!", GIRL),
  "sounds/friend.wav": speak("You're my friend.", GIRL),
  "sounds/hungry.wav": speak("I'm hungry.", GIRL),
  "sounds/giggle.wav": speak("Hee hee hee!", { ...GIRL, pitch: 99, wordsPerMinute: 220 }),
  "sounds/good-night.wav": speak("Good night.", { ...GIRL, wordsPerMinute: 130 }),
});
