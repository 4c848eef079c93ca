import { expect, test } from "vitest";
import { findInstruction } from "../../chip/instructions.ts";
import { CHIP_TERMS, explainChipTerm } from "../../tools/explain/chip.ts";
import { runExample } from "../../tools/explain/worked-example.ts";
import { ny6 } from "../support/command-line.ts";

test("every instruction and register has a grade and an example that runs it", () => {
  for (const term of CHIP_TERMS) {
    const { details, example } = explainChipTerm(term);
    expect(details.find(([heading]) => heading === "Grade")[1], term).toMatch(/^[DIA]: /);
    const instruction = findInstruction(term);
    const lines = example.map((step) => `${step.instruction} ${step.outcome}`).join("\n");
    expect(lines, term).toContain(instruction?.mnemonic ?? term.replace(/^(SPID|RTM)\d/, "$1"));
  }
});

test("an example's outcomes come from the emulator: the manual's worked value, and a skip", () => {
  expect(
    runExample("MVLA 0xA / SETC / SUBL 2 / SCNZ / MVLA 1").map(({ outcome }) => outcome),
  ).toEqual(["A=0xA", "C=1", "A=8 C=1 Z=0", "skips", "(passed over)"]);
});

test("`ny6 explain subl` gives effect, flags, cycles, the trap and the grade", async () => {
  const { status, stdout } = await ny6("explain", "subl");
  expect(status).toBe(0);
  for (const part of [
    "A = A - L - (1 - C)",
    "changes C and Z",
    "1 cycle",
    "no borrow",
    "documented",
    "A=8 C=1 Z=0",
  ])
    expect(stdout).toContain(part);
});

test("the name of a bit leads to its register", () => {
  expect(explainChipTerm("charc_pwm").name).toBe("CHARC");
});

test("a code is explained with both examples, also as a diagnostic prints it", async () => {
  const { stdout } = await ny6("explain", "error[out-of-ram]");
  expect(stdout).toMatch(/336 nibbles[^]*Wrong:[^]*array<u8>[^]*Mended:[^]*array<u4>/);
});

test("an unknown topic is a mistake in the command line, with a suggestion", async () => {
  const { status, stderr } = await ny6("explain", "out-of-rams");
  expect([status, stderr]).toEqual([2, expect.stringContaining("`out-of-ram`")]);
});
