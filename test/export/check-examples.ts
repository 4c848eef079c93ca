// Every example's export must assemble, and do what its source does, to the cycle.
import { readdirSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { playBoth } from "./beside-source.ts";

for (const name of readdirSync("examples")) {
  const { diagnostics, expected, exported } = await playBoth(`examples/${name}`, 45);
  const events = expected.pins.length + expected.sounds.length;
  const isRight = diagnostics.length === 0 && events > 0 && isDeepStrictEqual(exported, expected);
  console.log(`${name}: ${isRight ? "the same" : "DIFFERS"}, in ${events} events`);
  for (const { message } of diagnostics) console.log(`  ${message}`);
  if (!isRight) process.exitCode = 1;
}
