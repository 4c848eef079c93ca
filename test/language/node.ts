// Programs that must do what Node does, in both builds, with no word from the compiler.
import { compileFunction } from "node:vm";
import { transform } from "esbuild";
import { expect, test } from "vitest";
import { CYCLES_PER_MS } from "../../chip/parts.ts";
import { SFR } from "../../chip/registers.ts";
import { Machine } from "../../runtime/machine.ts";
import { NODE } from "../fuzz/oracle/chip.ts";
import { World } from "../fuzz/oracle/world.ts";
import { tryCompile } from "../support/firmware.ts";

/** `zero` is 0, but only at run time. `out` writes to a register, which a release build keeps. */
const PRELUDE = `const zero: u4 = sfr.PA ^ 15;
function out(v: i32): void { for (let i: u4 = 0; i < 8; i++) { sfr.RTM0 = v; v >>= 4; } }
`;

async function inNode(source: string) {
  const { code } = await transform(source, { loader: "ts", target: "es2022" });
  const world = new World(() => 0);
  const values: number[] = [];
  const names = { ...world.library, out: (value: number) => values.push(value + 0) };
  const main = compileFunction(
    `"use strict"; return (async () => {${code}})();`,
    Object.keys(names),
  );
  await world.run(() => main(...Object.values(names)));
  expect(world.doubt).toBeUndefined();
  expect(values).not.toEqual([]);
  return values;
}

export async function onChip(source: string, release: boolean) {
  const { build, diagnostics } = await tryCompile(PRELUDE + source, {
    release,
    library: NODE.library,
  });
  const said = diagnostics.filter(({ code }) => code !== "unused").map(({ message }) => message);
  if (!build) return { values: [], said };
  const machine = new Machine(build);
  const nibbles: number[] = [];
  machine.bus.connect(SFR.RTM0, { write: (nibble) => void nibbles.push(nibble) });
  machine.run(5000 * CYCLES_PER_MS, true);
  const values = Array.from({ length: nibbles.length / 8 }, (_, at) =>
    nibbles.slice(8 * at, 8 * at + 8).reduceRight((word, nibble) => (word << 4) | nibble),
  );
  const found = machine.fault ? [...machine.warnings, machine.fault] : machine.warnings;
  return { values, said: [...said, ...found.map(({ message }) => message)] };
}

export function agrees(title: string, source: string) {
  test(title, async () => {
    const values = await inNode(source);
    for (const release of [false, true])
      expect(await onChip(source, release), release ? "release" : "debug").toEqual({
        values,
        said: [],
      });
  });
}
