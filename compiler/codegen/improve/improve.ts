// The passes that tighten one function's machine code, in order.

import { CPU_REGISTERS } from "../../machine/effects.ts";
import type { MachineFunction } from "../../machine/machine.ts";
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
): void {
  const code = new Workpiece(fn, scopes);
  findPersistent(code);
  if (release) arrangeStatements(code, moves);
  code.settle(
    () => simplifyTwice(code, true),
    () => [
      code.reshape(threadJumps(fn, () => code.facts, code.loops)),
      code.edit(shortenTests(code.slots, code.liveness, () => code.facts)),
      code.edit(coalesce(code.slots, code.liveness, code.loops, moves)),
      release && merge(code),
      code.reshape(predicate(code.slots, code.liveness, code.loops, release)),
    ],
  );
  if (release) moveAcrossEdges(code);
  layOut(fn, code.loops);
}

/** What a function reads before writing must have been left by its last call. */
function findPersistent(code: Workpiece): void {
  const { fn, slots } = code;
  for (let found = fn.kind !== "reset"; found;) {
    const live = code.liveness.slotsLiveAtEntry(fn.blocks[0]);
    const kept = live.filter((slot) => slot >= CPU_REGISTERS && slots.isPrivate(slot));
    for (const slot of kept) slots.makeGlobal(slot);
    found = code.edit(kept.length > 0);
  }
}

/** Tightens each statement by itself, so that their order is still open, and then chooses that. */
function arrangeStatements(code: Workpiece, moves: Moves): void {
  const { fn, slots } = code;
  code.settle(
    () => simplifyTwice(code, false),
    () => [
      code.reshape(threadJumps(fn, () => code.facts, code.loops)),
      code.edit(coalesce(slots, code.liveness, code.loops, moves)),
    ],
  );
  if (code.reshape(motionOf(code).hoistInvariants().finish())) simplifyTwice(code, false);
  code.settle(
    () => false,
    () => [merge(code), code.reshape(predicate(slots, code.liveness, code.loops, true))],
  );
  for (const grain of ["chains", "links"] as const)
    code.edit(schedule(slots, code.liveness, code.loops, grain));
  code.edit(shortenTests(slots, code.liveness, () => code.facts));
}

function moveAcrossEdges(code: Workpiece): void {
  code.edit(rereadElements(code.slots, code.loops));
  // Most of the gain is at the heads of loops, but a join can save a word.
  code.settle(
    (hasMoved) => hasMoved && simplifyTwice(code, true),
    () => [
      code.reshape(motionOf(code).hoistSetUps(code.facts).finish()) ||
        code.reshape(motionOf(code).sinkStores().finish()),
    ],
  );
  code.reshape(jumpOverCarries(code.fn, code.loops));
}

function motionOf(code: Workpiece): Motion {
  return new Motion(code.slots, code.liveness, code.loops);
}

function simplifyTwice(code: Workpiece, reusesRegisters: boolean): boolean {
  const { slots, facts } = code;
  const exact = code.edit(
    simplify(slots, code.liveness, facts, { keeps: "exact", reusesRegisters }),
  );
  // Every value is as it was, so the facts still hold.
  const live = simplify(slots, code.liveness, facts, { keeps: "live", reusesRegisters });
  return code.reshape(exact || live);
}

function merge(code: Workpiece): boolean {
  const heads = code.reshape(mergeHeads(code.fn, code.loops));
  return code.reshape(mergeTails(code.fn, code.loops)) || heads;
}
