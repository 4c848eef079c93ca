import type { Cpu } from "./cpu.ts";
import { IdleLoops } from "./idle-loops.ts";
import { interpret } from "./interpret.ts";
import type { Program, Site } from "./program.ts";
import { traceFrom } from "./trace.ts";
import { translate } from "./translate.ts";

/** Code that has run less often than this, against the hot place, is left out of its translation. */
const WARM_SHARE = 1 / 32;

/** Ways to go faster. With or without them, cycles and state come out the same. */
export interface FastPaths {
  /** Code is translated to JavaScript once it has been jumped to this often. */
  translateAfter: number;
  skipsIdleLoops: boolean;
}

export const ALL_FAST_PATHS: FastPaths = { translateAfter: 300, skipsIdleLoops: true };
export const NO_FAST_PATHS: FastPaths = { translateAfter: Infinity, skipsIdleLoops: false };

/** Runs instructions to the end of the clock's slice, each by the fastest way that is exact. */
export class Executor {
  /** A breakpoint that is reached at this cycle has been seen, and lets the program go on. */
  passesBreakpointAt = -1;
  private readonly idleLoops: IdleLoops;

  constructor(
    private readonly cpu: Cpu,
    private readonly program: Program,
    private readonly fastPaths: FastPaths,
  ) {
    this.idleLoops = new IdleLoops(cpu, program, fastPaths.skipsIdleLoops);
  }

  /** False if it stopped early, at a breakpoint. */
  runSlice(): boolean {
    const { cpu, program } = this;
    const { clock, registers } = cpu;
    let site = program.at(registers.pc);
    while (clock.left > 0) {
      if (site.translation !== undefined && !registers.isGoverned) {
        site.translation(site.label);
        if (clock.left <= 0) break;
        site = program.at(registers.pc);
      }
      if (site.isBreakpoint && clock.now !== this.passesBreakpointAt) {
        this.passesBreakpointAt = clock.now;
        return false;
      }
      interpret(cpu, program, site);
      if (site.isLoop && --site.patience < 0) this.idleLoops.skip(site);
      const { leadsToEntry } = site;
      site = program.at(registers.pc);
      if (leadsToEntry) this.countArrival(site);
    }
    return true;
  }

  countArrival(site: Site): void {
    const { translateAfter } = this.fastPaths;
    if (site.translation !== undefined || ++site.arrivals !== translateAfter) return;
    const trace = traceFrom(site, this.program, Math.floor(translateAfter * WARM_SHARE));
    translate(trace, this.cpu, this.program);
  }
}
