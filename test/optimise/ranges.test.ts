import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  evaluateBinary,
  evaluateComparison,
  NEGATED,
  SWAPPED,
} from "../../compiler/ir/evaluate.ts";
import { WIDE } from "../../compiler/ir/ir.ts";
import {
  contains,
  exactly,
  rangeOfBinary,
  satisfying,
  typeFor,
  wrap,
  wrapRange,
} from "../../compiler/ir/ranges.ts";

const OPERATORS = [
  "add",
  "sub",
  "mul",
  "div",
  "floorDiv",
  "mod",
  "and",
  "or",
  "xor",
  "shl",
  "shr",
] as const;
const TESTS = ["eq", "ne", "lt", "le", "gt", "ge"] as const;
const RUNS = { seed: 1, numRuns: 3000 };

const small = fc.oneof(fc.bigInt(-3n, 3n), fc.bigInt(-300n, 300n));
/** A range, and a value within it. */
const member = fc.tuple(small, small, small).map((three) => {
  const [min, value, max] = three.toSorted((a, b) => Number(a - b));
  return { range: { min, max }, value };
});

describe("ranges", () => {
  test("an operator's range holds every result", () =>
    fc.assert(
      fc.property(fc.constantFrom(...OPERATORS), member, member, (op, a, b) =>
        contains(
          rangeOfBinary(op, a.range, b.range),
          exactly(evaluateBinary(op, a.value, b.value)),
        ),
      ),
      RUNS,
    ));

  test("a comparison keeps every value that passes it", () =>
    fc.assert(
      fc.property(fc.constantFrom(...TESTS), member, member, (name, a, b) => {
        const holds = evaluateComparison(name, a.value, b.value);
        expect(evaluateComparison(SWAPPED[name], b.value, a.value)).toBe(holds);
        return contains(
          satisfying(holds ? name : NEGATED[name], a.range, b.range)!,
          exactly(a.value),
        );
      }),
      RUNS,
    ));

  test("a wrapped range holds every wrapped value", () =>
    fc.assert(
      fc.property(member, fc.integer({ min: 1, max: 10 }), fc.boolean(), (a, bits, signed) =>
        contains(wrapRange(a.range, { bits, signed }), exactly(wrap(a.value, { bits, signed }))),
      ),
      RUNS,
    ));

  test("the type for a range has no bit to spare", () => {
    expect(typeFor({ min: 0n, max: 0n })).toEqual({ bits: 1, signed: false });
    expect(typeFor({ min: 0n, max: 256n })).toEqual({ bits: 9, signed: false });
    expect(typeFor({ min: -128n, max: 127n })).toEqual({ bits: 8, signed: true });
    expect(typeFor({ min: -1n, max: 128n })).toEqual({ bits: 9, signed: true });
  });

  test("a shift by billions is too wide, and costs no memory", () =>
    expect(typeFor(rangeOfBinary("shl", exactly(1n), { min: 0n, max: 2n ** 32n }))).toBe(WIDE));

  test("division by zero gives 0, and the dividend as remainder", () =>
    expect((["div", "floorDiv", "mod"] as const).map((op) => evaluateBinary(op, -7n, 0n))).toEqual([
      0n,
      0n,
      -7n,
    ]));
});
