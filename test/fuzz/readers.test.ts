import { expect, test } from "vitest";
import { READERS } from "./readers.ts";

const SEEDS = 150;

test.each(Object.keys(READERS))(
  "a mutated %s file ends in a result or a diagnostic",
  async (name) => {
    let refused = 0;
    for (let seed = 0; seed < SEEDS; seed++) if (!(await READERS[name](seed))) refused++;
    expect(refused).toBeGreaterThan(SEEDS / 4);
  },
);
