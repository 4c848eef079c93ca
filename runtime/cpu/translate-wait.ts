// A block that jumps back to its own start and can only look at things is how most firmware waits.
// Its translation makes the test of idle-loops.ts on every lap, which saves leaving for the interpreter.
import type { Mnemonic } from "../../chip/instructions.ts";
import { PATIENCE_WHEN_IDLE } from "./idle-loops.ts";
import type { Site } from "./program.ts";
import type { Trace } from "./trace.ts";

/** These change nothing but A, the flags, PAGE, BANK, the watchdog and, for MVAM, one nibble. */
const QUIET: ReadonlySet<Mnemonic> = new Set([
  "MVLA", "MVMA", "MVAM", "MVTA", "ANDL", "ANDM", "ORL", "ORM", "XORL", "XORM", "SUBL", "SUBM",
  "RRA", "RLA", "SETC", "CLRC", "MPG", "BANK", "CWDT0", "CWDT1", "NOP", "JMP",
] as const); // prettier-ignore

/** The JMP that closes such a loop in this block, if there is one. */
export function findWaitingJump(sites: readonly Site[], { targets }: Trace): Site | undefined {
  const end = sites.findIndex((site) => site.isLoop && targets.get(site) === sites[0]);
  const isQuiet = (site: Site) => site.isSkip || QUIET.has(site.instruction.mnemonic);
  return end >= 0 && sites.slice(0, end).every(isQuiet) ? sites[end] : undefined;
}

export const WAIT_LOCALS = "a0 = 0, c0 = 0, z0 = 0, page0 = 0, primed0 = false, isSame = false";

export const START_OF_LAP = `a0 = a; c0 = c; z0 = z; page0 = r.pageStart; primed0 = r.isWatchdogPrimed;
  isSame = true; clock.quietUntil = Infinity;`;

/** `jump` names the site of the closing JMP, which ends `cycles` into the block at `label`. */
export const endOfLap = (jump: string, cycles: number, label: number): string =>
  `if (isSame && a === a0 && c === c0 && z === z0 && r.pageStart === page0 && r.isWatchdogPrimed === primed0) {
    ${jump}.patience = ${PATIENCE_WHEN_IDLE};
    clock.left = (left - ${cycles}) | 0; skipLaps(cpu, ${cycles}); left = clock.left | 0;
    spent = 0; label = ${label}; continue run;
  }`;
