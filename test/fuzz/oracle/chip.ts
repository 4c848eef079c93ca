// The chip's side of the comparison with Node.

import { CYCLES_PER_MS } from "../../../chip/parts.ts";
import { SYSTEM_REGISTERS } from "../../../chip/registers.ts";
import { libraryFromSources } from "../../../lang/library.ts";
import { STANDARD_LIBRARY } from "../../../lang/standard-library.ts";
import { type Firmware, Machine } from "../../../runtime/machine.ts";
import type { Oracle, Run } from "../judge.ts";
import { leaves } from "../reduce.ts";
import { print } from "../tree.ts";
import { type Answer, askNode } from "./node.ts";
import { MOST_MS } from "./world.ts";

/**
 * Port A idles high, so `zero` is 0, but the compiler cannot know it. `out` writes to a register
 * that nothing else uses, which takes less compiling than a port and works in a release build.
 */
const PRELUDE = `const zero: u4 = sfr.PA ^ 15;
function out(v: i12): void { sfr.RTM0 = v >> 8; sfr.RTM0 = v >> 4; sfr.RTM0 = v; }
`;
const OUT_REGISTER = SYSTEM_REGISTERS.findIndex(({ name }) => name === "RTM0");

/** All of Node's time, and some for computing, which takes none on Node's clock. */
const LAST_CYCLE = (MOST_MS + 2000) * CYCLES_PER_MS;
/** How long a program that spins must stay silent. */
const SILENT_MS = 10;
const MOST_SHOWN = 40;

/** These programs use no pins, and setting up the ports would be half of the time of a small build. */
const NO_PORTS = libraryFromSources({
  "port.ts": `export class ChipPort {}
export function forEachPort(visit: (each: ChipPort) => void): void {}`,
});

export const NODE: Oracle = {
  library: { ...STANDARD_LIBRARY, modules: { ...STANDARD_LIBRARY.modules, ...NO_PORTS.modules } },
  leaves: leaves(),
  isExact: false,
  withHarness: (body) => `${PRELUDE}${body}\n`,
  async expect(program) {
    const answer = await askNode(print(program, "reference"));
    if (typeof answer === "string") return { doubt: answer };
    return { expected: describe(answer) };
  },
  run,
};

function describe({ values, ending }: Answer): string {
  return `[${values.join(" ")}] and ${ending}`;
}

function run(firmware: Firmware, expected: string): Run {
  const wanted = expected.match(/\d+/g) ?? [];
  const ending = expected.split(" and ")[1];
  const machine = new Machine(firmware);
  const values: number[] = [];
  let [word, nibbles, wasReset] = [0, 0, false];
  machine.bus.connect(OUT_REGISTER, {
    write(nibble) {
      word = (word << 4) | nibble;
      if (++nibbles % 3 === 0) values.push((word << 20) >> 20);
    },
  });
  machine.bus.listeners.push(({ kind }) => (wasReset ||= kind === "reset"));

  const enough = ending === "ends" ? wanted.length + 1 : wanted.length;
  let stop = "time";
  for (let until = CYCLES_PER_MS; stop === "time" && values.length < enough; until *= 2) {
    stop = machine.run(Math.min(until, LAST_CYCLE), true);
    if (until >= LAST_CYCLE) break;
  }
  if (ending === "spins") machine.run(machine.clock.now + SILENT_MS * CYCLES_PER_MS, true);

  // What happens after the values that are compared is beyond what Node has vouched for.
  const isCut = ending === "goes on" && values.length >= wanted.length;
  const seen = ending === "spins" ? ending : isCut || stop === "time" ? "goes on" : "ends";
  const shown = describe({
    values: values.slice(0, isCut ? wanted.length : MOST_SHOWN),
    ending: seen,
  });
  return {
    shown: shown + (wasReset ? " (reset)" : ""),
    fault: isCut ? undefined : machine.fault,
    warnings: machine.warnings,
  };
}
