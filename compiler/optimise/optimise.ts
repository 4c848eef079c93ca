// The optimiser: word-level IR to better word-level IR, in place. The passes, in their order.

import type { Diagnostics } from "../../lang/diagnostics.ts";
import type { IrProgram } from "../ir/ir.ts";
import { buildValues } from "./analysis/build-values.ts";
import { dropUncalledFunctions } from "./analysis/call-graph.ts";
import { wordsOfFunction } from "./analysis/cost.ts";
import { findDemand } from "./analysis/demand.ts";
import type { LoopBounds } from "./analysis/loop-bounds.ts";
import { Usage } from "./analysis/usage.ts";
import { findRanges } from "./analysis/value-ranges.ts";
import type { ValueGraph } from "./analysis/values.ts";
import { annotate } from "./passes/annotate.ts";
import { biasCounters } from "./passes/bias-counters.ts";
import { checkWidths } from "./passes/check-widths.ts";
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
import { simplifyFlow } from "./passes/simplify-flow.ts";
import { spliceWaitingCalls } from "./passes/splice-waits.ts";
import { shareTaskFrames } from "./passes/task-frames.ts";
import { testBitsInPlace } from "./passes/test-bits.ts";
import { unrollLoops } from "./passes/unroll.ts";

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
): IrProgram {
  const usage = (): Usage => new Usage(program, release);
  if (release) gatherSelections(program);
  tidy(program);
  updateSharing(program);
  simplifyAndInline(program, usage, release);
  if (release) improveLoops(program, usage);
  checkWidths(program, diagnostics);
  arrangeForChip(program, usage, release);
  const graph = buildValues(usage(), { refine: true });
  annotate(graph, findRanges(graph));
  const kept = shareTaskFrames(graph.usage);
  spliceWaitingCalls(program, graph.usage);
  lowerTasks(program, kept);
  return program;
}

function simplifyAndInline(program: IrProgram, usage: () => Usage, release: boolean): void {
  for (let round = 0, isGaining = true; round < MAX_ROUNDS; round++) {
    const changes = [
      lowerSimpleTasks(program),
      mergeFunctions(program, release),
      inlineCalls(program, { release, isSimplified: round > 0 }),
    ];
    if (!isGaining && !changes.includes(true)) return;
    const before = sizeOf(program);
    simplify(program, usage);
    isGaining = round === 0 || sizeOf(program) < before * (1 - WORTHWHILE_GAIN);
  }
}

/** One round: what is known going forwards, then what is needed going backwards. */
function simplify(program: IrProgram, usage: () => Usage): void {
  const before = usage();
  joinWithCopies(before);
  const forwards = buildValues(before, { refine: true, rewrite: propagation(before) });
  findRanges(forwards);
  narrowByRanges(forwards);
  foldByRanges(forwards);
  tidy(program);

  const backwards = buildValues(usage());
  findDemand(backwards);
  narrowByDemand(backwards);
  pruneByDemand(backwards);
  tidy(program);
  updateSharing(program);
}

function improveLoops(program: IrProgram, usage: () => Usage): void {
  program.functions.forEach(hoistFromArms);
  const { graph, rounds } = analyseLoops(program, usage);
  if (unrollLoops(graph, rounds)) {
    tidy(program);
    simplify(program, usage);
    rewriteLoops(analyseLoops(program, usage).graph);
  } else rewriteLoops(graph);
  biasCounters(usage());
  simplify(program, usage);
}

function analyseLoops(
  program: IrProgram,
  usage: () => Usage,
): { graph: ValueGraph; rounds: LoopBounds["rounds"] } {
  program.functions.forEach(addPreheaders);
  hoistInvariants(usage());
  const graph = buildValues(usage(), { refine: true });
  return { graph, rounds: findRanges(graph) };
}

/** These leave the IR harder to analyse, so they come last. */
function arrangeForChip(program: IrProgram, usage: () => Usage, release: boolean): void {
  const before = usage();
  joinWithCopies(before);
  trimCriticalSections(before);
  testBitsInPlace(before);
  coalesce(usage());
  if (release) program.functions.forEach(mergeTails);
  tidy(program);
  if (!release) return;
  pairShifts(usage());
  program.functions.forEach(moveTestsToBottom);
}

function tidy(program: IrProgram): void {
  program.functions.forEach(simplifyFlow);
  dropUncalledFunctions(program);
}

function sizeOf(program: IrProgram): number {
  return program.functions.reduce((words, fn) => words + wordsOfFunction(fn), 0);
}
