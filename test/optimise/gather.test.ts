import { expect, test } from "vitest";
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
