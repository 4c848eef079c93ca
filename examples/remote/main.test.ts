import { simulate } from "ny6";
import { expect, test } from "vitest";

const main = new URL("main.ny6.ts", import.meta.url);

test("a held button sends its code, then repeats, and the remote sleeps", async () => {
  const toy = await simulate(main);
  toy.press("left", "300ms");
  toy.run("500ms");
  expect(toy.messages.map(({ bytes }) => bytes)).toEqual([[0x2c, 0xd3, 0x02, 0xfd], [], []]);
  expect(toy.isAsleep).toBe(true);
});
