// The optimiser: word-level IR to better word-level IR, in place. The passes, in their order.

import type { Diagnostics } from "../../lang/diagnostics.ts";
import { dropUncalledFunctions } from "../ir/call-graph.ts";
import type { IrFunction, IrProgram, Variable } from "../ir/ir.ts";
import { Passes } from "../passes.ts";
import { wordsOfFunction } from "./analysis/cost.ts";
import { annotate } from "./passes/annotate.ts";
import { biasCounters } from "./passes/bias-counters.ts";
import { checkWidths, hasWideSteps } from "./passes/check-widths.ts";
import { coalesce, joinWithCopies } from "./passes/coalesce.ts";
import { trimCriticalSections, updateSharing } from "./passes/critical-sections.ts";
import { foldByRanges } from "./passes/fold.ts";
import { gatherSelections } from "./passes/gather.ts";
import { hoistInvariants } from "./passes/hoist-invariants.ts";
import { inlineCalls } from "./passes/inline.ts";
import { lowerSimpleTasks, lowerTasks } from "./passes/lower-tasks.ts";
import { hoistFromArms, mergeTails } from "./passes/merge-arms.ts";
import { mergeFunctions } from "./passes/merge-functions.ts";
import { narrowByDemand, narrowByRanges } from "./passes/narrow.ts";
import { pairShifts } from "./passes/pair-shifts.ts";
import { propagation } from "./passes/propagate.ts";
import { pruneByDemand } from "./passes/prune.ts";
import { rewriteLoops } from "./passes/rewrite-loops.ts";
import { addPreheaders, moveTestsToBottom } from "./passes/shape-loops.ts";
import { dropUnreachableBlocks, simplifyFlow } from "./passes/simplify-flow.ts";
import { spliceWaitingCalls } from "./passes/splice-waits.ts";
import { shareTaskFrames } from "./passes/task-frames.ts";
import { testBitsInPlace } from "./passes/test-bits.ts";
import { unrollLoops } from "./passes/unroll.ts";
import { Workpiece } from "./workpiece.ts";

export interface OptimiseOptions {
  /** A debug build keeps the user's functions, variables and order of statements. */
  readonly release: boolean;
}

const MAX_ROUNDS = 6;
/** Another round is run only if the last one took off this much of the program. */
const WORTHWHILE_GAIN = 0.05;

export function optimise(
  program: IrProgram,
  { release }: OptimiseOptions,
  diagnostics: Diagnostics,
  passes: Passes = new Passes(),
): IrProgram {
  const code = new Workpiece(program, release, passes);
  code.require("update-sharing", () => updateSharing(program));
  if (release) code.attempt("gather-selections", () => gatherSelections(program));
  tidy(code);
  code.require("update-sharing", () => updateSharing(program));
  simplifyAndInline(code);
  if (release) improveLoops(code);
  if (passes.isCutShort) narrowWideSteps(code);
  checkWidths(program, diagnostics);
  arrangeForChip(code);
  code.attempt("annotate", () => annotate(code.ranges.graph, code.ranges.rounds));
  finishTasks(code);
  return program;
}

function simplifyAndInline(code: Workpiece): void {
  const { program, release } = code;
  for (let round = 0, isGaining = true; round < MAX_ROUNDS; round++) {
    const changes = [
      code.attempt("lower-simple-tasks", () => lowerSimpleTasks(program)),
      code.attempt("merge-functions", () => mergeFunctions(code)),
      code.attempt("inline", () => inlineCalls(program, { release, isSimplified: round > 0 })),
    ];
    if (!isGaining && !changes.includes(true)) return;
    const before = sizeOf(program);
    simplify(code);
    isGaining = round === 0 || sizeOf(program) < before * (1 - WORTHWHILE_GAIN);
  }
}

/** One round: what is known going forwards, then what is needed going backwards. */
function simplify(code: Workpiece): void {
  code.attempt("join-copies", () => joinWithCopies(code.usage));
  code.attempt("propagate", () => code.rewriteSteps(propagation(code.usage)), "values");
  code.attempt("narrow-by-ranges", () => narrowByRanges(code.ranges.graph), "values");
  code.attempt("fold-by-ranges", () => foldByRanges(code.ranges.graph));
  tidy(code);

  code.attempt("narrow-by-demand", () => narrowByDemand(code.demand), "values");
  code.attempt("prune-by-demand", () => pruneByDemand(code.demand));
  tidy(code);
  code.require("update-sharing", () => updateSharing(code.program));
}

function improveLoops(code: Workpiece): void {
  code.attempt("hoist-from-arms", () => code.program.functions.forEach(hoistFromArms));
  prepareLoops(code);
  if (code.attempt("unroll-loops", () => unrollLoops(code.ranges.graph, code.ranges.rounds))) {
    tidy(code);
    simplify(code);
    prepareLoops(code);
  }
  code.attempt("rewrite-loops", () => rewriteLoops(code.ranges.graph));
  code.attempt("bias-counters", () => biasCounters(code.usage));
  simplify(code);
}

function prepareLoops(code: Workpiece): void {
  code.attempt("add-preheaders", () => code.program.functions.forEach(addPreheaders));
  code.attempt("hoist-invariants", () => hoistInvariants(code.usage));
}

/** These leave the IR harder to analyse, so they come last. */
function arrangeForChip(code: Workpiece): void {
  const { program, release } = code;
  code.attempt("join-copies", () => joinWithCopies(code.usage));
  code.attempt("trim-critical-sections", () => trimCriticalSections(code.usage));
  code.attempt("test-bits-in-place", () => testBitsInPlace(code.usage));
  code.attempt("coalesce", () => coalesce(code.usage));
  if (release) code.attempt("merge-tails", () => program.functions.forEach(mergeTails));
  tidy(code);
  if (!release) return;
  code.attempt("pair-shifts", () => pairShifts(code.usage));
  code.attempt("move-tests-to-bottom", () => program.functions.forEach(moveTestsToBottom));
}

function finishTasks(code: Workpiece): void {
  const { program } = code;
  let kept = new Map<IrFunction, Variable[]>();
  code.attempt("share-task-frames", () => (kept = shareTaskFrames(code.usage)).size > 0);
  code.enterStage("spliced");
  code.require("splice-waiting-calls", () => spliceWaitingCalls(program, code.usage));
  code.enterStage("lowered");
  code.require("lower-tasks", () => lowerTasks(program, kept));
}

function tidy(code: Workpiece): void {
  const forAll = (pass: (fn: IrFunction) => void) => (): void => {
    code.program.functions.forEach(pass);
    dropUncalledFunctions(code.program);
  };
  if (!code.attempt("simplify-flow", forAll(simplifyFlow)))
    code.require("drop-unreachable", forAll(dropUnreachableBlocks));
}

/** No code is generated for a step of over 64 bits, so not even a pass limit may leave one. */
function narrowWideSteps(code: Workpiece): void {
  if (hasWideSteps(code.program))
    code.require("narrow-by-ranges", () => narrowByRanges(code.ranges.graph));
  if (hasWideSteps(code.program))
    code.require("narrow-by-demand", () => narrowByDemand(code.demand));
}

function sizeOf(program: IrProgram): number {
  return program.functions.reduce((words, fn) => words + wordsOfFunction(fn), 0);
}
