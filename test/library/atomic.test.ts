import { describe, expect, test } from "vitest";
import { shownBy, withHarness } from "../fuzz/harness.ts";
import { compileText } from "../support/firmware.ts";
import { diagnose } from "./support.ts";

/** The main program keeps `a + b` at 255 except between two statements, and the routine looks. */
async function isCaughtHalfway(update: string, release: boolean) {
  const source = `let a: u8 = 0, b: u8 = 255, isCaught = false, visits: u8 = 0;
    onInterrupt("256us", () => { if (a + b !== 255) isCaught = true; visits++; });
    function up() { a++; for (let i = zero; i < 5; i++) sfr.VOL = i; }
    while (visits < 40) { ${update} }
    show4(+isCaught);`;
  return shownBy(await compileText(withHarness(source), { release }));
}

describe.each([false, true])("atomic (release: %s)", (release) => {
  test.each([
    ["is needed: without it the routine sees half an update", "up(); b--;", "1"],
    [
      "hides the steps of its body, and lets the routine run after",
      "atomic(() => { up(); b--; });",
      "0",
    ],
    ["lasts to its end with another inside it", "atomic(() => { atomic(up); b--; });", "0"],
    [
      "ends when its body returns early",
      "atomic(() => { if (zero === 0) return; up(); }); for (let i = zero; i < 9; i++) {}",
      "0",
    ],
  ])("%s", async (_, update, shown) => expect(await isCaughtHalfway(update, release)).toBe(shown));
});

test("atomic's body cannot wait", async () => {
  const source = `onInterrupt("256us", () => {});\natomic(() => { delay(5); });`;
  expect(await diagnose(source)).toContainEqual(
    expect.objectContaining({ code: "cannot-wait", line: 2 }),
  );
});
