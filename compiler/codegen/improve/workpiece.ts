// A function with its analyses, each worked out when it is next wanted after a change.

import type { MachineFunction } from "../../machine/machine.ts";
import { verifyFunction } from "../../machine/verify.ts";
import type { Passes } from "../../passes.ts";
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
  /** The passes that have found nothing to do in the function as it is now. */
  private readonly idle = new Set<string>();
  private readonly verifier = (): string[] => verifyFunction(this.fn, "generated");

  constructor(
    readonly fn: MachineFunction,
    scopes: Scopes,
    private readonly passes: Passes,
  ) {
    passes.require(`tidy in ${fn.name}`, () => tidy(fn), this.verifier);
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

  /**
   * Runs a pass that may change instructions, and at most removes edges. True if it did. One name
   * must always stand for the same pass with the same settings.
   */
  edit(name: string, pass: () => boolean | void): boolean {
    if (this.idle.has(name)) return false;
    const hasChanged = this.passes.attempt(`${name} in ${this.fn.name}`, pass, this.verifier);
    if (hasChanged) this.forgetInstructions();
    else this.idle.add(name);
    return hasChanged;
  }

  /** Runs a pass that may change edges too. True if it changed anything. */
  reshape(name: string, pass: () => boolean): boolean {
    return this.edit(name, () => {
      if (!pass()) return false;
      tidy(this.fn);
      this.known = {};
      return true;
    });
  }

  /** For private nibbles that turn out to keep their values from one call to the next. */
  makeGlobal(slots: readonly number[]): void {
    for (const slot of slots) this.slots.makeGlobal(slot);
    this.forgetInstructions();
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

  private forgetInstructions(): void {
    this.known = { loops: this.known.loops };
    this.idle.clear();
  }

  private length(): number {
    return this.fn.blocks.reduce((sum, block) => sum + block.instructions.length + 1, 0);
  }
}
