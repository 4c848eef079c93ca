// Turns each task into a plain function and a state variable that says where to go on.

import type {
  Block,
  Instruction,
  IrFunction,
  IrProgram,
  Origin,
  Terminator,
  Variable,
} from "../../ir/ir.ts";
import { postorder } from "../../graphs.ts";
import { constant, successorsOf } from "../../ir/visit.ts";
import {
  calleesFirst,
  dropUncalledFunctions,
  reachedFrom,
  waitingFunctions,
} from "../../ir/call-graph.ts";
import { append } from "../../lists-by-key.ts";
import { become, copy, forEachStep, jump, removeInstructions, selector } from "../edit.ts";

type TaskOperation = Extract<Instruction, { task: IrFunction }>;

/** The operations on each task, and the function that each is in. */
type TaskUses = Map<IrFunction, { step: TaskOperation; within: IrFunction }[]>;

function findUses(program: IrProgram): TaskUses {
  const uses: TaskUses = new Map();
  for (const within of program.functions)
    forEachStep(within, (step) => "task" in step && append(uses, step.task, { step, within }));
  return uses;
}

function waitsOf(task: IrFunction): Block[] {
  return task.blocks.filter(({ terminator }) => terminator.op === "suspend");
}

/** The operations that may happen while the task itself is running. */
function usesWhileRunning(
  task: IrFunction,
  uses: TaskUses,
  program: IrProgram,
): TaskOperation["op"][] {
  const asking = uses
    .get(task)!
    .filter(({ step }) => step.op === "stopTask" || step.op === "taskIsRunning");
  if (asking.length === 0) return [];
  const inside = new Set([...reachedFrom(task), ...reachedFrom(program.interrupt)]);
  return asking.filter(({ within }) => inside.has(within)).map(({ step }) => step.op);
}

/** A task that never starts or never waits needs no state. True if there was one. */
export function lowerSimpleTasks(program: IrProgram): boolean {
  const uses = findUses(program);
  if (uses.size === 0) return false;
  const waiting = waitingFunctions(calleesFirst(program));
  const gone = new Set<Instruction>();
  let changed = false;
  for (const [task, taskUses] of uses) {
    const isStarted = taskUses.some(({ step }) => step.op === "startTask");
    if (
      isStarted &&
      (waiting.has(task) || usesWhileRunning(task, uses, program).includes("taskIsRunning"))
    )
      continue;
    changed = true;
    task.kind = "plain";
    for (const { step } of taskUses) {
      if (step.op === "startTask") become(step, { op: "call", callee: task, args: [] });
      else if (step.op === "taskIsRunning")
        become(step, { op: "copy", dest: step.dest, a: constant(0) });
      else gone.add(step);
    }
  }
  if (!changed) return false;
  for (const fn of program.functions) removeInstructions(fn, (step) => gone.has(step));
  dropUncalledFunctions(program);
  return true;
}

/** `kept` has the variables that each task holds while it waits. */
export function lowerTasks(program: IrProgram, kept: ReadonlyMap<IrFunction, Variable[]>): void {
  const uses = findUses(program);
  const interruptSide = new Set(reachedFrom(program.interrupt));
  const overlapping = new Map(
    [...uses.keys()].map((task) => [task, usesWhileRunning(task, uses, program)]),
  );
  const states = new Map<IrFunction, Variable>();
  for (const [task, taskUses] of uses) {
    const waits = waitsOf(task).map(({ terminator }) => terminator.origin);
    const state = selector(`${task.name}_state`, Math.max(1, waits.length));
    state.shared = taskUses.some(({ within }) => interruptSide.has(within));
    states.set(task, state);
    lowerBody(task, state, overlapping.get(task)!);
    program.tasks.push({ name: task.name, state, waits, locals: kept.get(task) ?? [] });
  }
  for (const fn of program.functions) lowerOperations(fn, states, !interruptSide.has(fn));
  const [entry] = program.reset.blocks;
  const origin = { span: program.reset.span };
  entry.instructions = [
    ...[...states.values()].map((state) => copy(state, constant(0), origin)),
    ...entry.instructions,
  ];
}

/** Around the main program's use of a state that the interrupt routine uses too. */
function guard(mnemonic: "CLI" | "SEI", state: Variable, origin: Origin): Instruction[] {
  return state.shared ? [{ op: "chip", mnemonic, origin }] : [];
}

function setState(state: Variable, value: number, origin: Origin, isMain = true): Instruction[] {
  const write = copy(state, constant(value), origin);
  if (!isMain || state.type.bits <= 4) return [write];
  return [...guard("CLI", state, origin), write, ...guard("SEI", state, origin)];
}

function ifWaiting(state: Variable, ifTrue: Block, ifFalse: Block, origin: Origin): Terminator {
  return { op: "branch", test: "ne", a: state, b: constant(0), ifTrue, ifFalse, origin };
}

function lowerBody(task: IrFunction, state: Variable, whileRunning: TaskOperation["op"][]): void {
  const [entry] = task.blocks;
  const start: Origin = { span: task.span };
  const cases = waitsOf(task).map(({ terminator }, at) => ({
    value: BigInt(at + 1),
    target: successorsOf(terminator)[0],
  }));
  const afterWait = new Set(
    postorder(
      cases.map(({ target }) => target),
      (block) => successorsOf(block.terminator),
    ),
  );
  // Whoever asks during the first run must find a state other than 0.
  const isMarked = whileRunning.length > 0;
  if (isMarked) entry.instructions = [...setState(state, 1, start), ...entry.instructions];
  let count = 0;
  task.blocks = task.blocks.flatMap((block) => {
    const { op, origin } = block.terminator;
    if (op === "return" && (isMarked || afterWait.has(block)))
      block.instructions.push(...setState(state, 0, origin));
    if (op !== "suspend") return [block];
    count++;
    if (whileRunning.includes("stopTask")) return suspendUnlessStopped(block, state, count);
    block.instructions.push(...setState(state, count, origin));
    block.terminator = { op: "return", origin };
    return [block];
  });
  task.kind = "plain";
  if (cases.length === 0) return;
  const dispatch: Terminator =
    cases.length === 1
      ? ifWaiting(state, cases[0].target, entry, start)
      : { op: "switch", value: state, cases, otherwise: entry, origin: start };
  task.blocks.unshift({ hint: "resume", instructions: [], terminator: dispatch });
}

function suspendUnlessStopped(block: Block, state: Variable, wait: number): Block[] {
  const { origin } = block.terminator;
  const leave: Block = {
    hint: "leave",
    instructions: guard("SEI", state, origin),
    terminator: { op: "return", origin },
  };
  const mark: Block = {
    hint: "wait",
    instructions: [copy(state, constant(wait), origin)],
    terminator: jump(leave, origin),
  };
  block.instructions.push(...guard("CLI", state, origin));
  block.terminator = ifWaiting(state, mark, leave, origin);
  return [block, mark, leave];
}

function lowerOperations(fn: IrFunction, states: Map<IrFunction, Variable>, isMain: boolean): void {
  fn.blocks = fn.blocks.flatMap((first) => {
    const { instructions, terminator } = first;
    const blocks = [first];
    let block = first;
    block.instructions = [];
    for (const step of instructions) {
      if (!("task" in step)) {
        block.instructions.push(step);
        continue;
      }
      const { origin } = step;
      const state = states.get(step.task)!;
      const call: Instruction = { op: "call", callee: step.task, args: [], origin };
      if (step.op === "taskIsRunning")
        block.instructions.push({
          op: "compare",
          test: "ne",
          dest: step.dest,
          a: state,
          b: constant(0),
          origin,
        });
      else if (step.op === "resumeTask") {
        const after: Block = { hint: "resumed", instructions: [], terminator };
        const resume: Block = {
          hint: "resume",
          instructions: [call],
          terminator: jump(after, origin),
        };
        block.terminator = ifWaiting(state, resume, after, origin);
        blocks.push(resume, (block = after));
      } else
        block.instructions.push(
          ...setState(state, 0, origin, isMain),
          ...(step.op === "startTask" ? [call] : []),
        );
    }
    return blocks;
  });
}
