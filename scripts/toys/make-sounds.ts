// Makes the example toys' sound files anew, from the recipe.ts beside each: `npm run toys:sounds`.
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { writeWav } from "../../compiler/sound/wav-writer.ts";
import { RATE, type Recipe, type Sound, studio } from "./studio.ts";

const EXAMPLES = fileURLToPath(new URL("../../examples", import.meta.url));
const PEAK = 0.9 * 32_767;

function normalised(sound: Sound): Int16Array {
  const peak = sound.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
  return Int16Array.from(sound, (sample) => Math.round((sample * PEAK) / peak));
}

for (const toy of readdirSync(EXAMPLES)) {
  const recipePath = join(EXAMPLES, toy, "recipe.ts");
  if (!existsSync(recipePath)) continue;
  const { recipe } = (await import(pathToFileURL(recipePath).href)) as { recipe: Recipe };
  for (const [name, sound] of Object.entries(recipe(studio))) {
    const path = join(EXAMPLES, toy, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, writeWav(normalised(sound), RATE));
    console.log(`${toy}/${name}: ${(sound.length / RATE).toFixed(2)} s`);
  }
}
