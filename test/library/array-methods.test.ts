import { expect, test } from "vitest";
import { logs, run } from "./support.ts";

const ITEMS = [7, 3, 9, 3, 12, 1];
const EXPRESSIONS = [
  "a.indexOf(3)",
  "a.indexOf(3, 2)",
  "a.indexOf(7, -2)",
  "a.lastIndexOf(3)",
  "a.lastIndexOf(3, 2)",
  "a.includes(12)",
  "a.includes(2)",
  "a.some((x) => x > 11)",
  "a.every((x, i) => x > i)",
  "a.findIndex((x) => x > 8)",
  "a.reduce((sum, x) => sum + x * 100, 5)",
  "a.reduce((most, x) => Math.max(most, x))",
  "a.find((x) => x > 8) ?? 99",
  "a.find((x) => x > 20) ?? 99",
  "a.findLast((x) => x > 8) ?? 99",
  "a.at(-2)",
  "a.reverse()[1]",
  "a.sort((x, y) => x - y)[4]",
  "a.sort((x, y) => (x & 1) - (y & 1))[1]",
];

test("array methods give what JavaScript's give", async () => {
  const report = await run(`const a: u8[] = [${ITEMS}]; a[0] += port.A.read() - 15;
    ${EXPRESSIONS.map((expression) => `console.log(${expression});`).join("\n")}
    a.forEach((x, i) => console.log(i, x));`);
  const items = [...ITEMS];
  const expected = EXPRESSIONS.map((expression) =>
    new Function("a", `return ${expression}`)(items),
  );
  expect(logs(report)).toEqual([...expected.map(String), ...items.map((x, i) => `${i} ${x}`)]);
});
