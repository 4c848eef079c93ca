// Runs firmware that shows its results on port E, which works in a release build too.

import { pinName } from "../../chip/parts.ts";
import { type Firmware, Machine } from "../../runtime/machine.ts";

const SLICE_CYCLES = 20_000;
const MOST_CYCLES = 60_000_000;

/** Port A idles high, so `zero` and `noise` are 0, but the compiler cannot know it. */
const PRELUDE = `const zero: u4 = port.A.read() ^ 15;
const noise: u32 = zero * 0x11111111;
function show4(value: u4): void { port.E.write(value); port.F.pin(0).toggle(); }
function show8(value: u8): void { show4(value); show4(value >> 4); }
function show32(v: u32): void { show8(v); show8(v >> 8); show8(v >> 16); show8(v >> 24); }
`;

export function withHarness(body: string): string {
  return `${PRELUDE}${body}\nport.F.pin(1).write(true);\n`;
}

/** One hex digit for each nibble shown, and then what went wrong, if anything did. */
export function shownBy(firmware: Firmware): string {
  const machine = new Machine(firmware);
  let [shown, portE, isOver] = ["", 0, false];
  machine.bus.listeners.push((event) => {
    if (isOver) return;
    if (event.kind === "reset") [shown, isOver] = [`${shown} reset`, true];
    if (event.kind !== "output") return;
    const [port, bit] = pinName(event.pin);
    if (port === "E") portE = (portE & ~(1 << Number(bit))) | (event.level << Number(bit));
    else if (bit === "0") shown += portE.toString(16);
    else isOver = true;
  });
  for (let until = SLICE_CYCLES; until <= MOST_CYCLES; until += SLICE_CYCLES) {
    const stop = machine.run(until, true);
    if (isOver) return shown;
    if (stop !== "time") return `${shown} ${machine.fault?.code ?? stop}`;
  }
  return `${shown} unfinished`;
}
