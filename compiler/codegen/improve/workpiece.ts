// A function with its analyses, each worked out when it is next wanted after a change.

import type { MachineFunction } from "../../machine/machine.ts";
import { Facts } from "./facts.ts";
import { Liveness } from "./liveness.ts";
import { Loops } from "./loops.ts";
import type { Scopes } from "./scopes.ts";
import { Slots } from "./slots.ts";
import { tidy } from "./tidy.ts";

const MOST_ROUNDS = 5;
/** A function this long always has a little more to give, so a round must shorten it to earn another. */
const LONG_FUNCTION = 500;
const WORTHWHILE_GAIN = 0.03;

export class Workpiece {
  readonly slots: Slots;
  private known: { liveness?: Liveness; facts?: Facts; loops?: Loops } = {};

  constructor(
    readonly fn: MachineFunction,
    scopes: Scopes,
  ) {
    tidy(fn);
    this.slots = new Slots(fn, scopes);
  }

  get liveness(): Liveness {
    return (this.known.liveness ??= new Liveness(this.slots, this.loops));
  }

  get facts(): Facts {
    return (this.known.facts ??= new Facts(this.slots, this.liveness, this.loops));
  }

  get loops(): Loops {
    return (this.known.loops ??= new Loops(this.fn));
  }

  /** After a pass that may have changed instructions, and at most removed edges. */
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

  /**
   * Runs `cleanUp`, and then `passes` and `cleanUp` in turn until they have done their work. Each
   * says whether it changed anything; `cleanUp` is told whether the passes have run.
   */
  settle(cleanUp: (isAfterPasses: boolean) => boolean, passes: () => boolean[]): void {
    let isUnsettled = cleanUp(false);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const before = this.length();
      if (!passes().includes(true) && !isUnsettled) return;
      isUnsettled = cleanUp(true);
      if (before > LONG_FUNCTION && this.length() > before * (1 - WORTHWHILE_GAIN)) return;
    }
  }

  private length(): number {
    return this.fn.blocks.reduce((sum, block) => sum + block.instructions.length + 1, 0);
  }
}
