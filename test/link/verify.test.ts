// Machine code that is broken on purpose, to see each invariant catch it.

import { describe, expect, test } from "vitest";
import { gatherCode } from "../../compiler/link/code.ts";
import { verifyPages, verifyRam, verifyStack, verifyWatchdog } from "../../compiler/link/verify.ts";
import { verifyFunction } from "../../compiler/machine/verify.ts";
import { FunctionBuilder, literal, nibble, ram, tryLink } from "./machine-builder.ts";

const x = nibble("x");
const ON_CARRY = { unless: { mnemonic: "SCEZ" } };
const made = (write, kind = "plain") => {
  const builder = new FunctionBuilder(kind, kind);
  write(builder);
  return kind === "reset" ? builder.halt() : builder.fn;
};
const leaf = () => made((f) => f.emit("NOP"));

test.each([
  [(f) => f.emit("MVLA", literal(16)), /MVLA cannot hold 16/],
  [(f) => f.emit("ADDM", literal(1)), /ADDM has an operand of kind "literal"/],
  [(f) => f.emit("MVMA", ram(x, 1)), /x has no nibble 1/],
  [(f) => f.emit("MVMA", ram(x), { through: x }), /not through XMD/],
  [(f) => f.emit("RET"), /RET would leave its block/],
  [(f) => f.emit("MPG", literal(1)), /for the linker to add/],
  [(f) => f.emit("NOP", undefined, { unless: { mnemonic: "INCA" } }), /INCA is used as a skip/],
  [(f) => f.emit("CLRC").emit("NOP", undefined, { ...ON_CARRY, probe: {} }), /a probe is not/],
  [(f) => f.emit("INCM", ram(x), ON_CARRY), /tests a flag/],
  [(f) => f.emit("CLRC").call(leaf()).emit("INCM", ram(x), ON_CARRY), /tests a flag/],
  [(f) => f.emit("CLRC").call({ ...leaf(), isOutlined: true }, ON_CARRY), /under a skip/],
  [(f) => f.exit({ kind: "jump", target: f.block }), /back to the entry/],
  [(f) => f.exit({ kind: "jump", target: f.newBlock("lost") }), /not in the function/],
  [
    (f) => {
      const [table, end] = [f.newBlock("table"), f.newBlock("end")];
      f.exit({ kind: "jumpTable", table, targets: [end, end, end], alignment: 4 });
      f.start(end);
    },
    /3 jumps cannot be aligned to 4/,
  ],
])("generated code is refused: %$", (write, problem) =>
  expect(verifyFunction(made(write), "generated")).toEqual([expect.stringMatching(problem)]),
);

test("the error names the pass", () => {
  const shared = leaf();
  const [reset, interrupt] = ["reset", "interrupt"].map((kind) =>
    made((f) => f.call(shared), kind),
  );
  expect(() => tryLink({ reset, interrupt })).toThrow(/"gather-code" .* both the main program/);
});

describe("the linker is held to its promises", () => {
  const y = nibble("y");
  const codeOf = (main, routine?) =>
    gatherCode({ reset: made(main, "reset"), interrupt: routine && made(routine, "interrupt") });
  const at = (...entries) => ({ addresses: new Map(entries) });

  test("about the stack", () => {
    const code = codeOf((f) => f.call(made((g) => g.call(leaf()))));
    expect(verifyStack(code, 1, 3)).toEqual([]);
    expect(verifyStack(code, 1, 2)).toEqual(["The program needs 3 slots, not 2."]);
    expect(verifyStack(code, 7, 9)).toEqual(["The program needs 9 slots, not 8."]);
  });

  test("about RAM", () => {
    const code = codeOf(
      (f) => f.set(x, 1),
      (f) => f.set(y, 2),
    );
    expect(verifyRam(code, at([x, 8], [y, 9]))).toEqual([]);
    expect(verifyRam(code, at([x, 7], [y, 9]))).toEqual(["x cannot lie at 7."]);
    expect(verifyRam(code, at([x, 8], [y, 8]))).toEqual(["x and y must not share a nibble."]);
  });

  test("about pages, which an interrupt may find at any that the main program selects", () => {
    const layout = at([x, 64 + 8], [y, 8]);
    const main = (f) => f.emit("MPG", literal(1)).set(x, 1);
    expect(verifyPages(codeOf(main), layout)).toEqual([]);
    expect(
      verifyPages(
        codeOf((f) => f.set(x, 1)),
        layout,
      )[0],
    ).toMatch(/page of x/);
    expect(
      verifyPages(
        codeOf(main, (f) => f.set(y, 2)),
        layout,
      )[0],
    ).toMatch(/page of y/);
  });

  test("about the watchdog", () => {
    const starved = (proved) =>
      verifyWatchdog({ functions: [made((f) => f.repeat(3, () => {}, { proved }))] });
    expect(starved(true)).toEqual([]);
    expect(starved(false)).toEqual(['In plain, the loop at "loop" starves the watchdog.']);
  });
});
