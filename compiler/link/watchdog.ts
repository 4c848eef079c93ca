// Clears the watchdog wherever the time since the last clear could otherwise grow too long.
//
// One walk over each function, callees first and inner loops first, carries the worst-case age of
// the last clear, and puts a new one as late as it can. Code that is proved short gets none.

import { INSTRUCTIONS } from "../../chip/instructions.ts";
import { WATCHDOG_CYCLES } from "../../chip/parts.ts";
import { BASE_TIMER_CYCLES, SFR } from "../../chip/registers.ts";
import type { Origin } from "../ir/ir.ts";
import { calleeOf, successorsOf } from "../machine/effects.ts";
import type { MachineBlock, MachineFunction, MachineInstruction } from "../machine/machine.ts";
import {
  type Code,
  endsInTailCall,
  forEachInstruction,
  instructionMaker,
  originOf,
} from "./code.ts";
import { isLoop, type Region, regionsOf } from "./regions.ts";

/** Leaves room for the clears themselves, and for jumps from one bank into the next. */
const SAFE_CYCLES = WATCHDOG_CYCLES * 0.9;
/** The most that leaving a block, or entering and leaving a call, can add: skips, BANKs and JMPs. */
const TRANSFER_CYCLES = 10;
/** An interrupt routine that may take more of the time than this clears the watchdog itself. */
const MOST_INTERRUPT_SHARE = 0.75;
/** For a path that does not exist. */
const NEVER = -Infinity;

/** The longest paths to a point: from the start with no clear on the way, and from a clear. */
interface Age {
  sinceStart: number;
  sinceClear: number;
}

/** What running a function, a loop or an instruction does to the age. */
interface Effect extends Age {
  /** The longest that it can run before its first clear. */
  lead: number;
}

const UNREACHED: Age = { sinceStart: NEVER, sinceClear: NEVER };
const START: Age = { sinceStart: 0, sinceClear: NEVER };
const CLEARED: Age = { sinceStart: NEVER, sinceClear: 0 };

const oldest = (age: Age): number => Math.max(age.sinceStart, age.sinceClear);
const either = (a: Age, b: Age): Age => ({
  sinceStart: Math.max(a.sinceStart, b.sinceStart),
  sinceClear: Math.max(a.sinceClear, b.sinceClear),
});
const after = (age: Age, effect: Age): Age => ({
  sinceStart: age.sinceStart + effect.sinceStart,
  sinceClear: Math.max(age.sinceClear + effect.sinceStart, effect.sinceClear),
});
const taking = (cycles: number): Effect => ({
  lead: cycles,
  sinceStart: cycles,
  sinceClear: NEVER,
});

export function serveWatchdog(code: Code): void {
  let limit = SAFE_CYCLES;
  if (code.interrupt) {
    const routine = new Feeder(SAFE_CYCLES / 2).feed([...code.inInterrupt]);
    const share = interruptShare(code, routine);
    if (share <= MOST_INTERRUPT_SHARE) limit *= 1 - share;
    else {
      clearAtStart(code.interrupt.blocks[0], "interrupts may leave the main program little time");
      limit /= 2;
    }
  }
  new Feeder(limit).feed(code.functions.filter((fn) => !code.inInterrupt.has(fn)));
}

/** The largest part of the time that interrupts can take. Only the base timer's rate is known. */
function interruptShare(code: Code, routine: Effect): number {
  let hasOtherSources = false;
  forEachInstruction(code.functions, ({ mnemonic, operand }) => {
    if (operand?.kind === "register" && operand.address === SFR.INT1)
      hasOtherSources ||= mnemonic === "MVAT" || mnemonic === "INTSB";
  });
  if (hasOtherSources || routine.sinceClear !== NEVER) return 1;
  const cycles = routine.lead + TRANSFER_CYCLES;
  return BASE_TIMER_CYCLES.reduce((share, period) => share + cycles / period, 0);
}

function clear(origin: Origin, reason: string): MachineInstruction[] {
  const make = instructionMaker(origin);
  return [make("CWDT0", undefined, `clear the watchdog: ${reason}`), make("CWDT1")];
}

function clearAtStart(block: MachineBlock, reason: string): void {
  const [first, second] = block.instructions;
  if (first?.mnemonic === "CWDT0" && second?.mnemonic === "CWDT1" && !first.unless) return;
  block.instructions.unshift(...clear(originOf(block), reason));
}

/** One pass through a region, from any of its entries. */
interface Pass {
  lead: number;
  /** On coming back to the header. */
  round: Age;
  leaving: Age;
  exits: Set<MachineBlock>;
}

class Feeder {
  private readonly effects = new Map<MachineFunction, Effect>();

  constructor(private readonly limit: number) {}

  /** `functions` has callers first. Returns the effect of the first. */
  feed(functions: MachineFunction[]): Effect {
    for (const fn of functions.toReversed()) {
      const { lead, leaving } = this.pass(regionsOf(fn));
      this.effects.set(fn, { lead, ...leaving });
    }
    return this.effects.get(functions[0])!;
  }

  private pass(region: Region): Pass {
    const pass: Pass = { lead: 0, round: UNREACHED, leaving: UNREACHED, exits: new Set() };
    const arrivals = new Map(region.entries.map((entry) => [entry, START]));
    const arrivalAt = (block: MachineBlock): Age => arrivals.get(block) ?? UNREACHED;
    for (const step of region.steps) {
      let age: Age;
      let successors: Iterable<MachineBlock>;
      if (isLoop(step)) {
        const body = this.pass(step);
        age = this.throughLoop(step, body, step.entries.map(arrivalAt).reduce(either), pass);
        successors = body.exits;
      } else {
        age = this.throughBlock(step, arrivalAt(step), pass);
        successors = successorsOf(step);
        if (step.exit.kind === "return") pass.leaving = either(pass.leaving, age);
      }
      for (const next of successors) {
        if (next === region.header) pass.round = either(pass.round, age);
        else if (region.blocks.has(next)) arrivals.set(next, either(arrivalAt(next), age));
        else {
          pass.leaving = either(pass.leaving, age);
          pass.exits.add(next);
        }
      }
    }
    return pass;
  }

  private throughLoop(loop: Region, body: Pass, arrival: Age, outer: Pass): Age {
    const { header, entries } = loop;
    const { round, leaving } = body;
    const rounds = (entries.length === 1 ? header.maxRounds : undefined) ?? Infinity;
    const spin = round.sinceStart === NEVER ? 0 : (rounds + 1) * round.sinceStart;
    const fits = (age: number, lead: number): boolean => Math.max(age, 0) + lead <= this.limit;
    const clearedOnEntry = { sinceStart: NEVER, sinceClear: oldest(leaving) };

    let effect: Effect;
    if (fits(round.sinceClear, spin + body.lead)) {
      const lastRound = after({ sinceStart: spin, sinceClear: round.sinceClear + spin }, leaving);
      effect = { lead: spin + body.lead, ...lastRound };
    } else {
      clearAtStart(header, "this loop may outlast it");
      if (entries.length === 1) return clearedOnEntry;
      effect = { lead: body.lead, sinceStart: leaving.sinceStart, sinceClear: oldest(leaving) };
    }
    if (!fits(oldest(arrival), effect.lead)) {
      for (const entry of entries) clearAtStart(entry, "it may be due during this loop");
      return clearedOnEntry;
    }
    outer.lead = Math.max(outer.lead, arrival.sinceStart + effect.lead);
    return after(arrival, effect);
  }

  private throughBlock(block: MachineBlock, arrival: Age, pass: Pass): Age {
    let age = arrival;
    const fed: MachineInstruction[] = [];
    const run = (effect: Effect, origin: Origin): void => {
      if (oldest(age) + effect.lead > this.limit) {
        fed.push(...clear(origin, "much time may have passed since it last was"));
        age = CLEARED;
      }
      pass.lead = Math.max(pass.lead, age.sinceStart + effect.lead);
      age = after(age, effect);
    };
    for (const instruction of block.instructions) {
      const { mnemonic, unless, origin } = instruction;
      const callee = calleeOf(instruction);
      run(
        taking(callee ? TRANSFER_CYCLES : INSTRUCTIONS[mnemonic].cycles + (unless ? 1 : 0)),
        origin,
      );
      if (callee) {
        const effect = this.effects.get(callee)!;
        run(unless ? { lead: effect.lead, ...either(effect, START) } : effect, origin);
      }
      fed.push(instruction);
    }
    if (!endsInTailCall(block)) run(taking(TRANSFER_CYCLES), block.exit.origin);
    block.instructions = fed;
    return age;
  }
}
