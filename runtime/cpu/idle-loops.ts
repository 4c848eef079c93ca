import type { Cpu } from "./cpu.ts";
import { interpret } from "./interpret.ts";
import type { Program, Site } from "./program.ts";

const LONGEST_LAP = 500;
/** With fewer cycles than this before the next alarm, running is cheaper than testing. */
const LEAST_WORTH_SKIPPING = 48;
/** After an alarm the loop is likely to end within a lap or two; a test then would be wasted. */
export const PATIENCE_WHEN_IDLE = 3;
const MOST_PATIENCE = 1 << 14;

/** After an idle lap of this many cycles, passes over as many more as would be just like it. */
export function skipLaps({ clock, registers }: Cpu, lap: number): void {
  const { now } = clock;
  const room = Math.min(clock.left, clock.quietUntil - now);
  if (room < lap) return;
  const skipped = (room | 0) - ((room | 0) % lap);
  clock.left -= skipped;
  if (registers.watchdogClearedAt >= now - lap) registers.watchdogClearedAt += skipped;
}

/**
 * Skips the loops in which firmware waits. It knows no patterns: it watches one lap, and if that
 * leaves every register and nibble as it found them and does nothing to a peripheral, then so will
 * every lap until an alarm rings or something that the lap reads changes.
 */
export class IdleLoops {
  constructor(
    private readonly cpu: Cpu,
    private readonly program: Program,
    private readonly isEnabled: boolean,
  ) {}

  /** Called just after `jump` has run. */
  skip(jump: Site): void {
    const { clock } = this.cpu;
    jump.patience = this.isEnabled ? PATIENCE_WHEN_IDLE : MOST_PATIENCE;
    if (!this.isEnabled || clock.left < LEAST_WORTH_SKIPPING) return;
    const start = clock.now;
    if (!this.isLapIdle(jump)) {
      jump.patience = jump.backOff = Math.min(jump.backOff * 2, MOST_PATIENCE);
      return;
    }
    jump.backOff = 1;
    skipLaps(this.cpu, (clock.now - start) | 0);
  }

  private isLapIdle(jump: Site): boolean {
    const { memory, registers, slots } = this.cpu;
    const { pc, a, c, z, pageStart, bank, chnm } = registers;
    const { allowsInterrupts, interruptDepth, isWatchdogPrimed } = registers;
    const { depth } = slots;
    let isComplete = false;
    memory.startJournal();
    try {
      isComplete = this.runLap(jump);
    } finally {
      isComplete = memory.endJournal() && isComplete;
    }
    return (
      isComplete &&
      registers.pc === pc &&
      registers.a === a &&
      registers.c === c &&
      registers.z === z &&
      registers.pageStart === pageStart &&
      registers.bank === bank &&
      registers.chnm === chnm &&
      registers.allowsInterrupts === allowsInterrupts &&
      registers.interruptDepth === interruptDepth &&
      registers.isWatchdogPrimed === isWatchdogPrimed &&
      slots.depth === depth
    );
  }

  /** True if it came round to `jump` without an effect on the way. */
  private runLap(jump: Site): boolean {
    const { cpu, program } = this;
    const { clock, registers } = cpu;
    clock.quietUntil = Infinity;
    for (let steps = 0; steps < LONGEST_LAP && clock.left > 0 && clock.quietUntil > 0; steps++) {
      const site = program.at(registers.pc);
      if (site.isBreakpoint || site.probe !== undefined) return false;
      interpret(cpu, program, site);
      if (site === jump) return true;
    }
    return false;
  }
}
