// Walks the program until a walk has relied only on what turned out to be true.
//
// Why this ends. Another walk has one of two causes.
//
// 1. A decision in `state/shape.ts`, or a slot or cell that something has gained. Those are never
//    taken back, and the source and MOST_COPIES allow only so many.
// 2. A fact that was not as assumed. For the first few walks after a decision each fact is replaced
//    by what was seen, which shakes off early guesses. From then on facts only grow. Ranges are
//    widened to their types after a few steps, and everything else is a set of statics. Such a set
//    can grow without end only if each walk makes a new static from the last one's, as
//    `list = list.concat(x)` does. That needs a heap, and MOST_GROWTHS turns it into an error.

import type { Span } from "../../lang/source.ts";
import { titleOfCell } from "./emit/cell-types.ts";
import { checkLifetimes } from "./lifetime/check.ts";
import type { Cell } from "./state/cell.ts";
import { TooComplex } from "./state/frame.ts";
import { freshId } from "./state/scope.ts";
import { type Build, Walk, World } from "./state/walk.ts";
import type { Entity } from "./values/entities.ts";
import { isEntity } from "./values/value.ts";
import { type Walked, walkProgram } from "./walk-program.ts";

/** For how many walks a fact may also shrink. Only the quality of the code depends on it. */
const REFINING_WALKS = 16;
/** A set may grow by one in each walk for a good reason, as along a linked list. */
export const MOST_GROWTHS = 200;
/** One that keeps gaining new entities from the same line has no such reason, and is stopped sooner. */
const MOST_GROWTHS_FROM_ONE_LINE = 8;

export function walkUntilSettled(build: Build): Walked {
  let world = new World();
  for (let walks = 1; ; walks++) {
    const firstId = freshId();
    const walk = new Walk(world, build);
    const walked = walkProgram(walk);
    const accumulates = walks > REFINING_WALKS;
    const verdicts = new Set(walk.facts.map((fact) => fact.settle(accumulates)));
    walk.needsAnother ||= verdicts.has("wrong") || (verdicts.has("loose") && !accumulates);
    if (!walk.needsAnother) for (const check of walk.whenSettled) check();
    if (!walk.needsAnother) checkLifetimes(walk, walked.reset, walked.interrupt);
    if (!walk.needsAnother) return walked;
    if (world.isOutdated) [world, walks] = [new World(), 0];
    else refuseEndlessGrowth(walk, firstId);
  }
}

/** Entities from `firstId` on are new in this walk. */
function refuseEndlessGrowth({ facts, cells, build }: Walk, firstId: number): void {
  const isEndless = ({ growths, seen }: Cell): boolean => {
    if (growths <= MOST_GROWTHS_FROM_ONE_LINE || seen.kind !== "options") return false;
    const entities = seen.options.filter(isEntity);
    const lineOf = (entity: Entity): Span => ("node" in entity ? entity.node.span : entity.span);
    const old = new Set(entities.filter(({ id }) => id < firstId).map(lineOf));
    return (
      growths > MOST_GROWTHS || entities.some((each) => each.id > firstId && old.has(lineOf(each)))
    );
  };
  const endless = cells.filter(isEndless);
  if (endless.length === 0 && facts.every(({ growths }) => growths <= MOST_GROWTHS)) return;
  const cell = endless.find(({ use, options }) => use.isAssigned && !options.span.file.isLibrary);
  throw new TooComplex(
    cell?.options.span ?? { file: build.program.entry.file, start: 0, end: 0 },
    `${cell ? titleOfCell(cell) : "a variable"} is given something that is made anew from its last value and cannot take that one's place, and the NY6 has no heap`,
    "Make it once, and change its fields or elements.",
  );
}
