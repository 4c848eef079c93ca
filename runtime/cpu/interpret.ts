import type { Cpu } from "./cpu.ts";
import type { Program, Site } from "./program.ts";

/** Runs the instruction at PC. A skip that is taken also passes over the next one. */
export function interpret(cpu: Cpu, program: Program, site: Site): void {
  const { registers, clock } = cpu;
  registers.isGoverned = false;
  if (site.probe !== undefined) site.probe();
  cpu.nextPc = site.address + site.words;
  site.execute(cpu, site.operand);
  site.runs = (site.runs + 1) | 0;
  clock.left -= site.cycles;
  if (site.isSkip && !cpu.skips) registers.isGoverned = true;
  else if (site.isSkip) {
    const passed = program.at(cpu.nextPc);
    cpu.nextPc += passed.words;
    clock.left -= passed.cycles;
  }
  registers.cameFrom = site.address;
  registers.pc = cpu.nextPc;
}
