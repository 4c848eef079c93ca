// Code generation, from the word-level IR to machine code without addresses.

import type { Diagnostics } from "../../lang/diagnostics.ts";
import type { IrProgram } from "../ir/ir.ts";
import type { MachineFunction, MachineInstruction, MachineProgram } from "../machine/machine.ts";
import { verifyFunction, verifyProgram } from "../machine/verify.ts";
import { Passes } from "../passes.ts";
import { movedPlace, type Moves } from "./improve/coalesce.ts";
import { improveFunction } from "./improve/improve.ts";
import { Scopes } from "./improve/scopes.ts";
import { inlineSingleCalls, ShortFunctions } from "./inline.ts";
import { dropFillMarks } from "./lower/fill.ts";
import { lowerProgram, type Target } from "./lower/program.ts";
import { outline } from "./outline.ts";

export function generate(
  ir: IrProgram,
  target: Target,
  diagnostics: Diagnostics,
  passes: Passes = new Passes(),
): MachineProgram {
  const { release } = target;
  const lowered = lowerProgram(ir, target, diagnostics);
  const { program } = lowered;
  // What is left of inline assembly that had errors need not hold together.
  if (diagnostics.hasErrors) return program;
  const verifier = (): string[] => verifyProgram(program, "generated", lowered.assembly);
  passes.verify("lower", verifier);
  passes.attempt("inline-routines", () => inlineSingleCalls(program, lowered.routines), verifier);

  const scopes = new Scopes(lowered);
  const moves: Moves = new Map();
  const short = new ShortFunctions(scopes);
  for (const fn of scopes.functions) {
    passes.require(
      `inline-short-functions in ${fn.name}`,
      () => short.inlineInto(fn),
      () => verifyFunction(fn, "generated"),
    );
    improveFunction(fn, scopes, moves, release, passes);
    if (release)
      passes.attempt(
        `inline-if-short ${fn.name}`,
        () => short.consider(fn),
        () => [],
      );
  }
  followMoves(program, moves);
  program.functions = scopes.functions.filter((fn) => !short.isInlined(fn));

  if (release) {
    // A call would cost the interrupt routine a slot of the stack, and the main program with it.
    const mainSide = program.functions.filter((fn) => !scopes.interruptSide.has(fn));
    passes.attempt(
      "outline",
      () => void (program.functions = program.functions.concat(outline(mainSide))),
      verifier,
    );
  }
  passes.require(
    "inline-assembly",
    () => {
      inlineSingleCalls(program, lowered.assembly);
      program.functions.forEach(dropFillMarks);
      program.functions.forEach(thinNotes);
    },
    () => verifyProgram(program, "complete"),
  );
  return program;
}

/** A whole sequence carries its note, since any of it may be dropped. Only the first need show it. */
function thinNotes({ blocks }: MachineFunction): void {
  let last: MachineInstruction | undefined;
  for (const block of blocks)
    block.instructions = block.instructions.map((instruction) => {
      const { why, origin } = instruction;
      const isRepeat = why !== undefined && why === last?.why && origin === last.origin;
      if (why !== undefined) last = instruction;
      return { ...instruction, why: isRepeat ? undefined : why };
    });
}

/** The debugger is not told of a variable that has come to live in a register. */
function followMoves({ places }: MachineProgram, moves: Moves): void {
  for (const [storage, list] of places) {
    const moved = list.flatMap((place) => movedPlace(place, moves) ?? []);
    if (moved.length === list.length) places.set(storage, moved);
    else places.delete(storage);
  }
}
