// The whole program as one graph of straight runs, with a number for every point in it, and the
// points at which each RAM object is touched.

import { append } from "../../lists-by-key.ts";
import { EFFECTS, calleeOf, nibblesInProbe, successorsOf } from "../../machine/effects.ts";
import type {
  MachineBlock,
  MachineFunction,
  MachineInstruction,
  MachineProbe,
  RamObject,
} from "../../machine/machine.ts";
import { type Code } from "../code.ts";

/** Keeps guessed frequencies finite however deeply loops and calls nest. */
const MOST_FREQUENCY = 1e12;
/** How often the interrupt routine is guessed to run for each reset. */
const INTERRUPT_FREQUENCY = 64;

/** The points [start, end) of a block, up to and including its next call or its exit. */
export interface Run {
  readonly index: number;
  readonly routine: Routine;
  readonly start: number;
  end: number;
  readonly predecessors: Run[];
  /** What its last point calls. */
  callee?: Routine;
  callMayBeSkipped: boolean;
  /** How often it is guessed to run. */
  readonly frequency: number;
}

export interface Routine {
  readonly index: number;
  readonly fn: MachineFunction;
  readonly inInterrupt: boolean;
  start: number;
  end: number;
  /** Its entry first. */
  readonly runs: Run[];
  readonly returns: Run[];
  /** The runs that end by calling it. */
  readonly calls: Run[];
  readonly callers: Set<Routine>;
  readonly callees: Set<Routine>;
}

export interface Access {
  readonly point: number;
  readonly run: Run;
  /** Absent if it may be any of the object's nibbles. */
  readonly offset?: number;
  readonly reads: boolean;
  readonly writes: boolean;
  /** What the nibble at `offset`, or else the whole object, held before is certainly gone. */
  readonly kills: boolean;
}

export interface Flow {
  routines: Routine[];
  runCount: number;
  points: (MachineInstruction | undefined)[];
  /** In order of point. */
  accesses: Map<RamObject, Access[]>;
}

export function buildFlow(code: Code): Flow {
  const routines = code.functions.map((fn, index): Routine => ({
    index,
    fn,
    inInterrupt: code.inInterrupt.has(fn),
    start: 0,
    end: 0,
    runs: [],
    returns: [],
    calls: [],
    callers: new Set(),
    callees: new Set(),
  }));
  const flow: Flow = { routines, runCount: 0, points: [], accesses: new Map() };
  const routineOf = new Map(routines.map((routine) => [routine.fn, routine]));
  for (const routine of routines) addRoutine(flow, routine, routineOf);
  return flow;
}

function addRoutine(flow: Flow, routine: Routine, routineOf: Map<MachineFunction, Routine>): void {
  const { fn, calls } = routine;
  const called = calls.reduce((sum, call) => sum + call.frequency, 0);
  const entries = fn.kind === "plain" ? called : fn.kind === "reset" ? 1 : INTERRUPT_FREQUENCY;
  const newRun = (block: MachineBlock, predecessors: Run[]): Run => {
    const run: Run = {
      index: flow.runCount++,
      routine,
      start: flow.points.length,
      end: 0,
      predecessors,
      callee: undefined,
      callMayBeSkipped: false,
      frequency: Math.min(entries * block.weight, MOST_FREQUENCY),
    };
    routine.runs.push(run);
    return run;
  };

  routine.start = flow.points.length;
  const arrivals = new Map(fn.blocks.map((block): [MachineBlock, Run[]] => [block, []]));
  for (const block of fn.blocks) {
    let run = newRun(block, arrivals.get(block)!);
    for (const instruction of block.instructions) {
      noteAccesses(flow, run, instruction);
      run.end = flow.points.push(instruction);
      const callee = calleeOf(instruction);
      if (!callee) continue;
      run.callee = routineOf.get(callee)!;
      run.callMayBeSkipped = instruction.unless !== undefined;
      run.callee.calls.push(run);
      run.callee.callers.add(routine);
      routine.callees.add(run.callee);
      run = newRun(block, [run]);
    }
    if (block.exit.kind === "fault") noteProbe(flow, run, block.exit.probe);
    if (block.exit.kind === "return") routine.returns.push(run);
    run.end = flow.points.push(undefined);
    for (const next of successorsOf(block)) arrivals.get(next)!.push(run);
  }
  routine.end = flow.points.length;
}

function noteAccesses(flow: Flow, run: Run, instruction: MachineInstruction): void {
  const { mnemonic, operand, through, unless, probe, renews } = instruction;
  const point = flow.points.length;
  const note = (
    object: RamObject,
    offset: number | undefined,
    reads: boolean,
    writes: boolean,
    kills: boolean,
  ): void => append(flow.accesses, object, { point, run, offset, reads, writes, kills });

  noteProbe(flow, run, probe);
  for (const object of renews ?? []) note(object, undefined, false, true, true);
  if (through) note(through, undefined, mnemonic === "MVTA", mnemonic !== "MVTA", false);
  if (operand?.kind === "ramAddress") note(operand.nibble.object, undefined, false, false, false);
  if (operand?.kind === "ram") {
    const { readsOperand, writesOperand } = EFFECTS[mnemonic];
    const { object, offset } = operand.nibble;
    note(object, offset, readsOperand, writesOperand, !readsOperand && !unless);
  }
}

function noteProbe(flow: Flow, run: Run, probe: MachineProbe | undefined): void {
  if (!probe) return;
  const read = { point: flow.points.length, run, reads: true, writes: false, kills: false };
  for (const { object, offset } of nibblesInProbe(probe))
    append(flow.accesses, object, { ...read, offset });
}
