import { expect, test } from "vitest";
import { shortenTests } from "../../compiler/codegen/improve/branches.ts";
import { runFirmware } from "../../runtime/run.ts";
import { FunctionBuilder, linkOrThrow, literal, nibble } from "../link/machine-builder.ts";

/** Runs the instruction and the skip on each value of A, and logs 1 where it skips. */
function skipsOf(mnemonic, value, skip, isShortened) {
  const main = new FunctionBuilder("main", "reset");
  const skipped = nibble("skipped");
  for (let a = 0; a < 16; a++) {
    const [ifSkips, otherwise] = [main.newBlock("after"), main.newBlock("not_skipped")];
    main.set(skipped, 1).emit("CLRC").emit("MVLA", literal(a));
    main.emit(mnemonic, value === undefined ? undefined : literal(value));
    main.exit({ kind: "branch", skip: { mnemonic: skip }, ifSkips, otherwise });
    main.start(otherwise);
    main.set(skipped, 0).goOn(ifSkips);
    main.log(skipped);
  }
  const reset = main.halt();
  if (isShortened) expect(shortenTests({ fn: reset }, { beyond: () => 0 })).toBe(true);
  return runFirmware(linkOrThrow({ reset }), { cycles: 1000 })
    .log.map(({ text }) => text)
    .join("");
}

test.each([
  ["RLC", undefined, "SCNZ"],
  ["INCA", undefined, "SCEZ"],
  ["DECA", undefined, "SCNZ"],
  ["XORL", 5, "SZNZ"],
  ["ANDL", 8, "SZEZ"],
  ["ANDL", 14, "SZNZ"],
])("the test of A that replaces %s %s and %s skips for the same values", (...form) => {
  const expected = skipsOf(...form, false);
  expect(expected).toMatch(/01|10/);
  expect(skipsOf(...form, true)).toBe(expected);
});
