// Tightens each function's machine code, callees first.

import { CPU_REGISTERS } from "../../machine/effects.ts";
import type { MachineFunction } from "../../machine/machine.ts";
import { shortenTests } from "./branches.ts";
import { jumpOverCarries } from "./carries.ts";
import { coalesce, type Moves } from "./coalesce.ts";
import { Facts } from "./facts.ts";
import { layOut } from "./layout.ts";
import { Liveness } from "./liveness.ts";
import { Loops } from "./loops.ts";
import { mergeHeads, mergeTails } from "./merge.ts";
import { Motion } from "./motion.ts";
import { predicate } from "./predicate.ts";
import { schedule } from "./schedule.ts";
import type { Scopes } from "./scopes.ts";
import { simplify } from "./simplify.ts";
import { Slots } from "./slots.ts";
import { threadJumps } from "./thread.ts";
import { tidy } from "./tidy.ts";

const MOST_ROUNDS = 4;

/** A debug build keeps each statement's instructions together, in order and in one place. */
export function improveFunction(
  fn: MachineFunction,
  scopes: Scopes,
  moves: Moves,
  release: boolean,
): void {
  const code = new Workpiece(fn, scopes);
  code.findPersistent();
  if (release) {
    // First each statement by itself, while their order is still open.
    code.repeat(() => [code.simplify(false), code.coalesce(moves), code.thread()]);
    code.reshape(new Motion(code.slots, code.liveness, code.loops).hoistInvariants().finish());
    code.simplify(false);
    code.repeat(() => [code.merge(), code.predicate(true)]);
    for (const grain of ["chains", "links"] as const) {
      schedule(code.slots, code.liveness, code.loops, grain);
      code.edit(true);
    }
    code.edit(shortenTests(code.slots, code.liveness, code.facts));
  }
  code.repeat(() => [
    code.simplify(true),
    code.coalesce(moves),
    code.thread(),
    code.edit(shortenTests(code.slots, code.liveness, code.facts)),
    release && code.merge(),
    code.predicate(release),
  ]);
  if (release)
    code.repeat(() => {
      const motion = (): Motion => new Motion(code.slots, code.liveness, code.loops);
      const hoisted = code.reshape(motion().hoistSetUps(code.facts).finish());
      return [
        hoisted && code.simplify(true),
        code.reshape(motion().sinkStores().finish()) && code.simplify(true),
      ];
    });
  if (release) code.reshape(code.loops.all.length > 0 && jumpOverCarries(fn));
  layOut(fn, code.loops);
}

/** A function with its analyses, each worked out when it is next wanted after a change. */
class Workpiece {
  readonly slots: Slots;
  private known: { liveness?: Liveness; facts?: Facts; loops?: Loops } = {};

  constructor(
    private readonly fn: MachineFunction,
    scopes: Scopes,
  ) {
    tidy(fn);
    this.slots = new Slots(fn, scopes);
  }

  get liveness(): Liveness {
    return (this.known.liveness ??= new Liveness(this.slots));
  }

  get facts(): Facts {
    return (this.known.facts ??= new Facts(this.slots, this.liveness));
  }

  get loops(): Loops {
    return (this.known.loops ??= new Loops(this.fn));
  }

  /** After a pass that may have changed instructions. */
  edit(hasChanged: boolean): boolean {
    if (hasChanged) this.known = { loops: this.known.loops };
    return hasChanged;
  }

  /** After a pass that may have changed edges too. */
  reshape(hasChanged: boolean): boolean {
    if (!hasChanged) return false;
    tidy(this.fn);
    this.known = {};
    return true;
  }

  /** `round` says of each of its passes whether it changed anything. */
  repeat(round: () => boolean[]): void {
    for (let count = 0; count < MOST_ROUNDS && round().includes(true);) count++;
  }

  /** What a function reads before writing must have been left by its last call. */
  findPersistent(): void {
    const { fn, slots } = this;
    for (let found = fn.kind !== "reset"; found;) {
      const kept = this.liveness
        .atEntry(fn.blocks[0])
        .map((entry) => entry >> 4)
        .filter((slot) => slot >= CPU_REGISTERS && slots.isPrivate(slot));
      for (const slot of kept) slots.makeGlobal(slot);
      found = this.edit(kept.length > 0);
    }
  }

  simplify(reusesRegisters: boolean): boolean {
    const { slots, facts } = this;
    const exact = simplify(slots, this.liveness, facts, { keeps: "exact", reusesRegisters });
    // Every value is as it was, so the facts still hold.
    if (exact) this.known = { facts };
    const live = simplify(slots, this.liveness, facts, { keeps: "live", reusesRegisters });
    return this.reshape(exact || live);
  }

  coalesce(moves: Moves): boolean {
    // The order of merging goes by the weights that finding the loops sets.
    this.known.loops ??= new Loops(this.fn);
    return this.edit(coalesce(this.slots, this.liveness, moves));
  }

  thread(): boolean {
    return this.reshape(threadJumps(this.fn, this.facts, this.loops));
  }

  merge(): boolean {
    const heads = this.reshape(mergeHeads(this.fn, this.loops));
    return this.reshape(mergeTails(this.fn, this.loops)) || heads;
  }

  predicate(maySpeculate: boolean): boolean {
    return this.reshape(predicate(this.slots, this.liveness, this.loops, maySpeculate));
  }
}
