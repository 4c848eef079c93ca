import { expect, test } from "vitest";
import * as cells from "../../../runtime/cpu/cell.ts";

/** Every cell of this many bits, with the values that it could stand for. */
function everyCell(bits) {
  const values = Array.from({ length: 1 << bits }, (_, value) => value);
  return values.flatMap((unknown) =>
    values
      .filter((value) => (value & unknown) === (unknown & 5))
      .map((value) => ({
        cell: cells.makeCell(value, unknown, 8),
        value,
        could: values.filter((other) => ((other ^ value) & ~unknown) === 0),
      })),
  );
}

test.each([
  ["and", 4, cells.and, (a, b) => a & b],
  ["or", 4, cells.or, (a, b) => a | b],
  ["xor", 4, cells.xor, (a, b) => a ^ b],
  ["add", 4, cells.add, (a, b, c) => a + b + c],
  ["shiftLeft", 1, cells.shiftLeft, (a, b) => (a << 1) | b],
  ["shiftRight", 1, cells.shiftRight, (a, b) => (a >> 1) | (b << 3)],
])("%s leaves unknown exactly the bits that could differ", (_, bits, operate, model) => {
  const wrong = [];
  for (const a of everyCell(4))
    for (const b of everyCell(bits))
      for (const c of everyCell(1)) {
        const value = model(a.value, b.value, c.value);
        let unknown = 0;
        for (const x of a.could)
          for (const y of b.could) for (const z of c.could) unknown |= model(x, y, z) ^ value;
        if (operate(a.cell, b.cell, c.cell) !== cells.makeCell(value, unknown, 8))
          wrong.push([a.cell, b.cell, c.cell]);
      }
  expect(wrong).toEqual([]);
});
