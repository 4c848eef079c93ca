// Compares a generated program on the emulator with what BigInt arithmetic makes of it.

import { STANDARD_LIBRARY } from "../../../lang/standard-library.ts";
import { shownBy, withHarness } from "../harness.ts";
import type { Oracle } from "../judge.ts";
import { leaves } from "../reduce.ts";
import { expectedOutput } from "./reference.ts";

export const BIG_INT: Oracle = {
  library: STANDARD_LIBRARY,
  leaves: leaves("n"),
  isExact: true,
  withHarness,
  async expect(program) {
    const expected = await expectedOutput(program);
    return expected === undefined ? { doubt: "it runs too long" } : { expected };
  },
  // A fault is part of what is shown.
  run: (firmware) => ({ shown: shownBy(firmware), warnings: [] }),
};
