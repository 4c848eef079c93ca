// Turns a trace into one JavaScript function: a loop around a switch, with a case for each block.
// A, C, Z and the cycles left live in locals. Whatever is unusual (an unknown bit, a fault, a jump
// elsewhere, too few cycles left) leaves for the interpreter just before the instruction.
import { INSTRUCTIONS } from "../../chip/instructions.ts";
import { BANK_WORDS, STACK_SLOTS } from "../../chip/parts.ts";
import { and, or, xor } from "./cell.ts";
import type { Cpu } from "./cpu.ts";
import { skipLaps } from "./idle-loops.ts";
import type { Program, Site, Translation } from "./program.ts";
import { fallsThrough, type Trace } from "./trace.ts";
import { type Place, statementFor } from "./translate-instruction.ts";
import { endOfLap, findWaitingJump, START_OF_LAP, WAIT_LOCALS } from "./translate-wait.ts";

export function translate(trace: Trace, cpu: Cpu, program: Program): void {
  const translator = new Translator(trace, cpu, program);
  const translation = translator.build();
  if (!translation) return;
  translator.leaders.forEach((leader, label) => {
    if (leader.translation !== undefined || !trace.members.has(leader)) return;
    leader.translation = translation;
    leader.label = label;
  });
}

class Translator {
  /** In order of address, so that most blocks fall into the next. A label is an index here. */
  readonly leaders: Site[];
  private readonly names = new Map<unknown, string>();

  constructor(
    private readonly trace: Trace,
    private readonly cpu: Cpu,
    private readonly program: Program,
  ) {
    this.leaders = [...trace.leaders].toSorted((left, right) => left.address - right.address);
  }

  build(): Translation | undefined {
    const { cpu } = this;
    const { registers, clock, slots, memory } = cpu;
    const cases = this.leaders.map((leader, label) => `case ${label}: ${this.block(leader)}`);
    const named = Object.fromEntries([...this.names].map(([value, name]) => [name, value]));
    const { cells } = memory;
    const bindings = { cpu, r: registers, clock, slots, cells, and, or, xor, skipLaps, ...named };
    const source = `"use strict";
      return function translated(label) {
        let a = r.a | 0, c = r.c | 0, z = r.z | 0, left = clock.left | 0;
        let pc = 0, spent = 0, t = 0, skips = false, ${WAIT_LOCALS};
        run: for (;; left = (left - spent) | 0) switch (label) {
          ${cases.join("\n")}
          ${this.returnCase()}
        }
        r.a = a; r.c = c; r.z = z; r.pc = pc; clock.left = (left - spent) | 0;
      };`;
    try {
      return new Function(...Object.keys(bindings), source)(...Object.values(bindings));
    } catch (error) {
      // A page's security policy may forbid making code; the interpreter does it all then.
      if (error instanceof EvalError) return undefined;
      throw error;
    }
  }

  /** A name by which the translation can refer to `value`. */
  private bind(value: unknown): string {
    if (!this.names.has(value)) this.names.set(value, `k${this.names.size}`);
    return this.names.get(value)!;
  }

  private sitesOf(leader: Site): Site[] {
    const { leaders, members } = this.trace;
    const sites: Site[] = [];
    for (let site = leader, isGoverned = false; ; site = this.program.at(site.end)) {
      if (!isGoverned && (!members.has(site) || (site !== leader && leaders.has(site)))) break;
      sites.push(site);
      if (!isGoverned && !fallsThrough(site)) break;
      isGoverned = site.isSkip;
    }
    return sites;
  }

  // An instruction costs the same whether it runs or is skipped, so each has a fixed offset in
  // cycles from the start of its block, and `left` is brought up to date only on the way out.
  private block(leader: Site): string {
    const sites = this.sitesOf(leader);
    const cycles = sites.reduce((sum, site) => sum + site.cycles, 0);
    const lines = [`if (left < ${cycles}) ${leave(leader.address, 0)}`];
    const waitingJump = findWaitingJump(sites, this.trace);
    if (waitingJump) lines.push(START_OF_LAP);
    const bind = (value: unknown) => this.bind(value);
    const place: Place = { cpu: this.cpu, bind, cycles, waitingJump, offset: 0 };
    let isGoverned = false;
    for (const site of sites) {
      const statement = this.statement(site, place, isGoverned);
      if (!isGoverned) lines.push(statement);
      else lines.push(`if (!skips) { ${statement} }${site.isSkip ? " else skips = false;" : ""}`);
      place.offset += site.cycles;
      isGoverned = site.isSkip;
    }
    const next = this.program.at(sites.at(-1)?.end ?? leader.address);
    const label = sites.length > 0 ? this.leaders.indexOf(next) : -1;
    if (label < 0) lines.push(leave(next.address, cycles));
    else if (this.leaders[label - 1] === leader) lines.push(`left = (left - ${cycles}) | 0;`);
    else lines.push(goTo(label, cycles));
    return lines.join("\n");
  }

  private statement(site: Site, place: Place, isGoverned: boolean): string {
    const bail = leave(site.address, place.offset);
    const after = place.offset + site.cycles;
    const { mnemonic } = site.instruction;
    if (!this.trace.members.has(site)) return bail;
    if (fallsThrough(site)) return statementFor(site, place, isGoverned, leave);
    if (mnemonic === "RET")
      return `pc = ${site.address}; ${goTo(this.leaders.length, place.offset)}`;

    const target = this.trace.targets.get(site);
    if (!target) return bail;
    const unusual = [`r.bank !== ${Math.floor(target.address / BANK_WORDS)}`];
    if (mnemonic === "CALL") unusual.push(`slots.depth === ${STACK_SLOTS}`);
    const label = this.leaders.indexOf(target);
    const lines = [`if (${unusual.join(" || ")}) ${bail}`];
    if (site === place.waitingJump) lines.push(endOfLap(this.bind(site), after, label));
    if (site.isLoop) lines.push(`if (--${this.bind(site)}.patience < 0) ${bail}`);
    if (mnemonic === "CALL") lines.push(`slots.push(${site.end}, "");`);
    return [...lines, goTo(label, after)].join(" ");
  }

  /** Every RET comes here with `pc` at itself. */
  private returnCase(): string {
    const cases = [...this.trace.returns].map(
      (site) =>
        `case ${site.address}: slots.pop(); ${goTo(this.leaders.indexOf(site), INSTRUCTIONS.RET.cycles)}`,
    );
    return `default: switch (slots.peek()) { ${cases.join("\n")} } spent = 0; break run;`;
  }
}

// The ways out hold no arithmetic: the engine would throw its code away on first meeting one.
function leave(address: number, cycles: number): string {
  return `{ pc = ${address}; spent = ${cycles}; break run; }`;
}

function goTo(label: number, cycles: number): string {
  return `spent = ${cycles}; label = ${label}; continue run;`;
}
