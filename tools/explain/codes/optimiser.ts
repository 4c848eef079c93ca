import type { CodeEntry } from "../code-entry.ts";

const INPUT = "const side: u32 = port.A.read() * 0x11111111;\n";

export const OPTIMISER_CODES: readonly CodeEntry[] = [
  {
    code: "too-wide",
    kind: "error",
    title: "A step of an expression needs more than 64 bits",
    reason:
      "Arithmetic is exact: nothing wraps until it is stored. The compiler works out how many " +
      "bits each step needs from the values that it can have and the bits of it that are used, " +
      "and stops at 64. Long products and shifts by a count of a wide type get there first. " +
      "Cast a part with `as` to say where it may wrap, or give the count a smaller type.",
    wrong: { source: `${INPUT}console.log(side * side * side);\n` },
    mended: { source: `${INPUT}console.log(((side * side) as u32) * side);\n` },
  },
];
