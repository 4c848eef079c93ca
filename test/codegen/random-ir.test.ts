import { expect, test } from "vitest";
import { checkIr } from "./check-ir.ts";

test.each([0, 20, 40])("twenty random IR programs from seed %i keep their meaning", (first) => {
  const failures = Array.from({ length: 20 }, (_, at) => checkIr(first + at));
  expect(failures.filter((failure) => failure !== undefined)).toEqual([]);
});
