// What Node makes of a program.

import { compileFunction } from "node:vm";
import { transform } from "esbuild";
import { type Ending, type Order, World } from "./world.ts";

export interface Answer {
  readonly values: readonly number[];
  readonly ending: Ending;
}

const STRIP_TYPES = {
  loader: "ts",
  target: "es2022",
  logLevel: "silent",
  tsconfigRaw: { compilerOptions: { useDefineForClassFields: true } },
} as const;

/** The chip's ticks decide among things that are due at once, so the order must not matter. */
const OTHER_ORDERS: Order[] = [
  () => "all",
  (count) => count - 1,
  (count, turn) => turn % count,
  (count, turn) => (turn + 1) % count,
  (count, turn) => (turn >> 1) % count,
  (count, turn) => ((turn * turn + 7) % 11) % count,
];

/** Gives the reason instead, if the program has no one answer that the chip must give. */
export async function askNode(source: string): Promise<Answer | string> {
  let script: string;
  try {
    script = (await transform(source, STRIP_TYPES)).code;
  } catch {
    return "it is not TypeScript";
  }
  // The world tells the places of calls apart by their text.
  script = script.replaceAll(
    /(background|all|race)\(\(\) =>/g,
    (start, _, at) => `${start} /*${at}*/`,
  );
  const { values, ending, doubt, ties } = await run(script, () => 0);
  if (doubt) return doubt;
  for (const order of ties > 0 ? OTHER_ORDERS : []) {
    const other = await run(script, order);
    if (other.doubt) return other.doubt;
    if (other.ending !== ending || other.values.join() !== values.join())
      return "two waits end at once";
  }
  return { values, ending: ending! };
}

async function run(script: string, order: Order): Promise<World> {
  const world = new World(order);
  const names = { ...world.library, ...world.monitors };
  const body = `"use strict"; return (async () => {\n${script}\n})();`;
  await world.run(async () => compileFunction(body, Object.keys(names))(...Object.values(names)));
  return world;
}
