import { expect, test } from "vitest";
import { printedBy } from "../support/firmware.ts";

test("quotients and remainders of every pair of signs are JavaScript's", async () => {
  const program = `for (let a = -6; a <= 6; a++)
    for (let b = -3; b <= 3; b++)
      if (b !== 0) console.log(Math.floor(a / b), Math.trunc(a / b), a % b);`;
  const expected = [];
  new Function("console", program)({ log: (...values) => expected.push(values.join(" ")) });
  expect(await printedBy(program)).toEqual(expected);
});
