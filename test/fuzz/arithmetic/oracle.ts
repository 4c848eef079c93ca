// Compares a generated program on the emulator with what BigInt arithmetic makes of it.

import { shownBy, withHarness } from "../harness.ts";
import type { Oracle } from "../judge.ts";
import { leaves } from "../reduce.ts";
import { expectedOutput } from "./reference.ts";

export const BIG_INT: Oracle = {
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
