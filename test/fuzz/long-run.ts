// npm run fuzz:readers -- [seeds for each reader] [first seed]
import { READERS } from "./readers.ts";

const [count = 20_000, first = 0] = process.argv.slice(2).map(Number);

for (const [name, read] of Object.entries(READERS)) {
  let [accepted, crashes, slowest] = [0, 0, 0];
  for (let seed = first; seed < first + count; seed++) {
    const start = performance.now();
    try {
      if (await read(seed)) accepted++;
    } catch (error) {
      if (crashes++ < 5) console.error(`${name}, seed ${seed}:`, error);
      process.exitCode = 1;
    }
    slowest = Math.max(slowest, performance.now() - start);
  }
  console.log(
    `${name}: ${count} files, ${accepted} accepted, ${crashes} crashes, slowest ${Math.round(slowest)} ms`,
  );
}
