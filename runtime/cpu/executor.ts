import type { Cpu } from "./cpu.ts";
import { IdleLoops } from "./idle-loops.ts";
import { interpret } from "./interpret.ts";
import type { Program, Site } from "./program.ts";
import { translateFrom } from "./translate.ts";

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
      if (site.leadsToEntry) {
        this.countArrival(program.at(registers.pc));
        if (site.isLoop && --site.patience < 0) this.idleLoops.skip(site);
      }
      site = program.at(registers.pc);
    }
    return true;
  }

  countArrival(site: Site): void {
    if (site.translation === undefined && ++site.arrivals === this.fastPaths.translateAfter)
      translateFrom(site, this.cpu, this.program);
  }
}
