// How this toy's sounds were made: `npm run toys:sounds` in the ny6 repository makes them again.
import type { Recipe } from "../../scripts/toys/studio.ts";

const NOISES = { cow: "moo", cat: "meow", dog: "woof", duck: "quack", sheep: "baa", pig: "oink" };

export const recipe: Recipe = ({ speak }) => ({
  ...Object.fromEntries(
    Object.entries(NOISES).flatMap(([animal, noise], index) => [
      [`sounds/${animal}.wav`, speak(animal)],
      [`sounds/${noise}.wav`, speak(noise, { pitch: 10 + 16 * index, wordsPerMinute: 120 })],
    ]),
  ),
  "sounds/who-says.wav": speak("Who says"),
  "sounds/well-done.wav": speak("Well done!"),
});
