// Runs random IR on the emulator, beside the IR's own meaning.
//
//   npx tsx test/codegen/check-ir.ts FIRST_SEED COUNT

import { pathToFileURL } from "node:url";
import { defaultMaskOptions } from "../../chip/mask-options.ts";
import { DEFAULT_PART as part } from "../../chip/parts.ts";
import { generate } from "../../compiler/codegen/generate.ts";
import { link } from "../../compiler/link/link.ts";
import { Passes } from "../../compiler/passes.ts";
import { Diagnostics } from "../../lang/diagnostics.ts";
import { shownBy } from "../fuzz/harness.ts";
import { interpret } from "./interpret-ir.ts";
import { randomIr, SOURCE as entry } from "./random-ir.ts";

/** Says what went wrong, if anything did. Every fourth seed is a debug build. */
export function checkIr(seed: number): string | undefined {
  const ir = randomIr(seed);
  const expected = interpret(ir);
  const diagnostics = new Diagnostics();
  const target = { release: seed % 4 !== 0, part };
  const settings = { ...target, entry, options: defaultMaskOptions(), parts: [] };
  const passes = new Passes({ verify: true });
  const linked = link(generate(ir, target, diagnostics, passes), settings, diagnostics, passes);
  if (diagnostics.all[0]?.code === "out-of-ram") return undefined;
  const shown = linked ? shownBy(linked) : diagnostics.all[0].message;
  return shown === expected ? undefined : `seed ${seed}: expected ${expected}, got ${shown}`;
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  const [first, count] = process.argv.slice(2).map(Number);
  let failures = 0;
  for (let seed = first; seed < first + count; seed++) {
    const failure = checkIr(seed);
    if (failure) console.log(failure);
    failures += Number(failure !== undefined);
  }
  console.log(`${count} programs, ${failures} wrong`);
  process.exitCode = Number(failures > 0);
}
