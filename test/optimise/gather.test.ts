import { expect, test } from "vitest";
import { SFR } from "../../chip/registers.ts";
import { constant } from "../../compiler/ir/visit.ts";
import { gatherSelections } from "../../compiler/optimise/passes/gather.ts";
import { interpret } from "../codegen/interpret-ir.ts";
import { shownBy, withHarness } from "../fuzz/harness.ts";
import { compileText } from "../support/firmware.ts";

async function released(body: string) {
  const build = await compileText(withHarness(body), { release: true, emit: ["optimised"] });
  return { shown: shownBy(build), ir: build.stages.optimised! };
}

test("rows and fields that an index chooses among become arrays", async () => {
  const { shown, ir } = await released(`
    const grid = [array<u4>(3), array<u4>(3), array<u4>(3)];
    class Ball { height: u8 = 7; }
    const balls = [new Ball(), new Ball(), new Ball()];
    grid[zero + 2][zero + 1] = 9;
    balls[zero + 1].height += grid[2][1];
    for (let r = zero; r < 3; r++) {
      show4(grid[r][zero + 1]);
      show8(balls[r].height);
    }`);
  expect(shown).toBe("070001970");
  expect(ir).toMatch(/array grid\[\]: u4\[9\]/);
  expect(ir).toMatch(/array balls\[\]\.height: u\d\[3\]/);
});

test("a default that covers many values, and a row that is filled alone, keep their meaning", async () => {
  const { shown } = await released(`
    let [a, b, c] = [zero + 1, zero + 2, zero + 3];
    const rows = [array<u4>(9), array<u4>(9)];
    rows[zero][zero] = 5;
    rows[1].fill(4);
    for (let k = zero; k < 5; k++) {
      let picked = 0;
      switch (k) {
        case 0: picked = a; break;
        case 1: picked = b; break;
        default: picked = c;
      }
      show4(picked + rows[k & 1][zero]);
    }`);
  expect(shown).toBe("66878");
});

/** IR that sets three variables to 4, 5 and 6, selects the second, and shows `index` and `result`. */
function selection(armOf) {
  const type = { bits: 4, signed: false };
  const [index, result, ...members] = [..."irabc"].map((name) => ({
    kind: "variable",
    name,
    type,
  }));
  const copy = (dest, a) => ({ op: "copy", dest, a });
  const shows = [index, result].map((value) => ({ op: "writeRegister", register: SFR.PE, value }));
  const end = { instructions: shows, terminator: { op: "return" } };
  const arms = members.map((member) => ({
    instructions: armOf({ index, result, member }).map(([dest, a]) => copy(dest, a)),
    terminator: { op: "jump", target: end },
  }));
  const cases = arms.slice(0, 2).map((target, at) => ({ value: BigInt(at), target }));
  const entry = {
    instructions: [index, ...members].map((each, at) => copy(each, constant(at ? 3 + at : 1))),
    terminator: { op: "switch", value: index, cases, otherwise: arms[2], isSelection: true },
  };
  const reset = { parameters: [], blocks: [entry, ...arms, end] };
  return { reset, functions: [reset] };
}

test("an arm that changes the index still reaches the member that was chosen", () => {
  const program = selection(({ index, result, member }) => [
    [index, constant(2)],
    [result, member],
  ]);
  gatherSelections(program);
  expect(interpret(program)).toBe("25");
});

test("arms that all give one address have nothing to gather", () => {
  const block = { name: "beep.wav" };
  const program = selection(({ result }) => [[result, { kind: "address", block, offset: 0 }]]);
  expect(gatherSelections(program)).toBe(false);
});
