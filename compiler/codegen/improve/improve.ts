// The passes that tighten one function's machine code, in order.

import { CPU_REGISTERS } from "../../machine/effects.ts";
import type { MachineFunction } from "../../machine/machine.ts";
import type { Passes } from "../../passes.ts";
import { shortenTests } from "./branches.ts";
import { jumpOverCarries } from "./carries.ts";
import { coalesce, type Moves } from "./coalesce.ts";
import { layOut } from "./layout.ts";
import { mergeHeads, mergeTails } from "./merge.ts";
import { Motion } from "./motion.ts";
import { predicate } from "./predicate.ts";
import { rereadElements } from "./reread.ts";
import { schedule } from "./schedule.ts";
import type { Scopes } from "./scopes.ts";
import { simplify } from "./simplify.ts";
import { threadJumps } from "./thread.ts";
import { Workpiece } from "./workpiece.ts";

/** A debug build keeps each statement's instructions together, in order and in one place. */
export function improveFunction(
  fn: MachineFunction,
  scopes: Scopes,
  moves: Moves,
  release: boolean,
  passes: Passes,
): void {
  const code = new Workpiece(fn, scopes, passes);
  findPersistent(code);
  if (release) arrangeStatements(code, moves);
  code.settle(
    () => simplifyTwice(code, true),
    () => [
      thread(code),
      shorten(code),
      joinCopies(code, moves),
      release && merge(code),
      useSkips(code, release),
    ],
  );
  if (release) moveAcrossEdges(code);
  code.edit("lay-out", () => layOut(fn, code.loops));
}

/** What a function reads before writing must have been left by its last call. */
function findPersistent(code: Workpiece): void {
  const { fn, slots } = code;
  while (fn.kind !== "reset") {
    const live = code.liveness.slotsLiveAtEntry(fn.blocks[0]);
    const kept = live.filter((slot) => slot >= CPU_REGISTERS && slots.isPrivate(slot));
    if (kept.length === 0) return;
    code.makeGlobal(kept);
  }
}

/** Tightens each statement by itself, so that their order is still open, and then chooses that. */
function arrangeStatements(code: Workpiece, moves: Moves): void {
  code.settle(
    () => simplifyTwice(code, false),
    () => [thread(code), joinCopies(code, moves)],
  );
  if (code.reshape("hoist-pointers", () => motionOf(code).hoistInvariants().finish()))
    simplifyTwice(code, false);
  code.settle(
    () => false,
    () => [merge(code), useSkips(code, true)],
  );
  for (const grain of ["chains", "links"] as const)
    code.edit(`schedule-${grain}`, () => schedule(code.slots, code.liveness, code.loops, grain));
  shorten(code);
}

function moveAcrossEdges(code: Workpiece): void {
  code.edit("reread-elements", () => rereadElements(code.slots, code.loops));
  // Most of the gain is at the heads of loops, but a join can save a word.
  code.settle(
    (hasMoved) => hasMoved && simplifyTwice(code, true),
    () => [
      code.reshape("hoist-set-ups", () => motionOf(code).hoistSetUps(code.facts).finish()) ||
        code.reshape("sink-stores", () => motionOf(code).sinkStores().finish()),
    ],
  );
  code.reshape("jump-over-carries", () => jumpOverCarries(code.fn, code.loops));
}

function motionOf(code: Workpiece): Motion {
  return new Motion(code.slots, code.liveness, code.loops);
}

function simplifyTwice(code: Workpiece, reusesRegisters: boolean): boolean {
  const { slots, facts } = code;
  const simplifyKeeping = (keeps: "exact" | "live"): boolean =>
    simplify(slots, code.liveness, facts, { keeps, reusesRegisters });
  const name = reusesRegisters ? "simplify" : "simplify-statements";
  const hasChanged = code.edit(`${name}-exact`, () => simplifyKeeping("exact"));
  // Every value is as it was, so the facts still hold.
  return code.reshape(`${name}-live`, () => simplifyKeeping("live") || hasChanged);
}

function thread(code: Workpiece): boolean {
  return code.reshape("thread-jumps", () => threadJumps(code.fn, () => code.facts, code.loops));
}

function shorten(code: Workpiece): boolean {
  return code.edit("shorten-tests", () =>
    shortenTests(code.slots, code.liveness, () => code.facts),
  );
}

function joinCopies(code: Workpiece, moves: Moves): boolean {
  return code.edit("coalesce", () => coalesce(code.slots, code.liveness, code.loops, moves));
}

function useSkips(code: Workpiece, maySpeculate: boolean): boolean {
  return code.reshape("predicate", () =>
    predicate(code.slots, code.liveness, code.loops, maySpeculate),
  );
}

function merge(code: Workpiece): boolean {
  const heads = code.reshape("merge-heads", () => mergeHeads(code.fn, code.loops));
  return code.reshape("merge-tails", () => mergeTails(code.fn, code.loops)) || heads;
}
