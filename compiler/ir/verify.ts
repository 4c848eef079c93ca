// Checks the invariants of the IR: those that ir.ts states, and those that passes rely on.

import { INSTRUCTIONS } from "../../chip/instructions.ts";
import { SYSTEM_REGISTERS } from "../../chip/registers.ts";
import { nodeOnCycle } from "../graphs.ts";
import { calleesOf, reachedFrom } from "./call-graph.ts";
import type { FlowNode } from "./flow-graph.ts";
import type { Block, Instruction, IrFunction, IrProgram, RamArray } from "./ir.ts";
import { type Terminator, type Variable, WIDE } from "./ir.ts";
import { fits } from "./ranges.ts";
import { readsRom, romReaders } from "./rom-readers.ts";
import { isWrittenFirst, type Usage } from "./usage.ts";
import { forEachStorage, successorsOf } from "./visit.ts";

/** How far the optimiser has come. Each stage has invariants of its own. */
export type IrStage = "elaborated" | "optimising" | "spliced" | "lowered";

type Report = (problem: string) => void;

/** One verifier follows one program, since some invariants compare it with what it was. */
export class IrVerifier {
  stage: IrStage = "elaborated";
  /** The variables that some function of the elaborated program may read before it writes them. */
  private readonly inherited = new Set<Variable>();

  /** Gives what is broken. `usage` is asked for only once the program is fit to be analysed. */
  verify(program: IrProgram, usage: () => Usage): string[] {
    const problems: string[] = [];
    const reportIn =
      (fn: IrFunction): Report =>
      (problem) =>
        problems.push(`In ${fn.name}, ${problem}.`);
    const listed = new Set(program.functions);
    const owned = new Set<object>();
    for (const fn of listed) {
      checkSignature(fn, program, reportIn(fn));
      checkBlocks(fn, owned, reportIn(fn));
      for (const { instructions, terminator } of fn.blocks) {
        for (const step of instructions) this.checkInstruction(step, listed, reportIn(fn));
        this.checkTerminator(terminator, fn, reportIn(fn));
      }
    }
    if (problems.length === 0) checkCallGraph(program, listed, reportIn);
    if (problems.length > 0) return problems;

    checkWaiting(usage(), reportIn);
    checkCursor(usage(), reportIn);
    this.checkVariables(usage(), reportIn);
    return problems;
  }

  private checkInstruction(step: Instruction, listed: Set<IrFunction>, report: Report): void {
    forEachStorage(step, (storage) => checkType(storage, report));
    if (step.op === "call") checkCall(step, listed, report);
    else if ("task" in step) {
      if (this.stage === "lowered") report(`${step.op} is left after tasks were lowered`);
      else if (step.task.kind !== "task")
        report(`${step.op} names ${step.task.name}, which is no task`);
    } else if ("register" in step) {
      if (!SYSTEM_REGISTERS[step.register]) report(`there is no register ${step.register}`);
    } else if (step.op === "chip") {
      if (["jump", "call", "return"].includes(INSTRUCTIONS[step.mnemonic].flow))
        report(`${step.mnemonic} would leave its block`);
    } else if (step.op === "asm" && step.text.length !== step.operands.length + 1)
      report("inline assembly has lost or gained an operand");
  }

  private checkTerminator(exit: Terminator, fn: IrFunction, report: Report): void {
    if (exit.op === "return" && exit.value && !fn.result)
      report("a value is returned, but there is no result type");
    if (exit.op === "suspend" && this.stage === "lowered")
      report("suspend is left after tasks were lowered");
    if (exit.op !== "switch") return;
    if (new Set(exit.cases.map(({ value }) => value)).size < exit.cases.length)
      report("a switch has one value twice");
    const isCounting = exit.cases.every(({ value }, at) => value === BigInt(at));
    if (exit.isSelection && this.stage === "elaborated" && !isCounting)
      report("the cases of a selection are not 0, 1, 2 and so on");
  }

  private checkVariables(usage: Usage, reportIn: (fn: IrFunction) => Report): void {
    const inInterrupt = new Set<Variable>();
    // The interrupt routine's functions come first.
    for (const [fn, { mentions }] of usage.functions)
      for (const [variable, uses] of mentions) {
        if (usage.isLocal(variable)) continue;
        if (usage.interruptSide.has(fn)) inInterrupt.add(variable);
        else if (inInterrupt.has(variable) && !variable.shared && this.stage !== "elaborated")
          reportIn(fn)(
            `${variable.name} is used by the interrupt routine too, but is not marked shared`,
          );

        // Lowering tasks joins paths that never run, and such a path may well skip a write.
        if (this.stage === "spliced" || this.stage === "lowered") continue;
        if (this.inherited.has(variable) || isWrittenFirst(uses)) continue;
        if (this.stage === "elaborated") this.inherited.add(variable);
        else reportIn(fn)(`${variable.name} may now be read before it is written`);
      }
  }
}

function checkSignature(fn: IrFunction, { reset, interrupt }: IrProgram, report: Report): void {
  if ((fn.kind === "reset") !== (fn === reset) || (fn.kind === "interrupt") !== (fn === interrupt))
    report(`the kind "${fn.kind}" does not match its place in the program`);
  if (fn.kind !== "plain" && (fn.parameters.length > 0 || fn.result))
    report("there is a parameter or a result, which only a plain function may have");
  if (new Set(fn.parameters).size < fn.parameters.length) report("a parameter is listed twice");
}

/** Passes change blocks and steps in place, so each must have one owner. `owned` collects them. */
function checkBlocks(fn: IrFunction, owned: Set<object>, report: Report): void {
  if (fn.blocks.length === 0) return report("there is no block");
  const own = (thing: Block | Instruction | Terminator, block: Block): void => {
    if (owned.size === owned.add(thing).size)
      report(
        `${"op" in thing ? `a ${thing.op} of ` : ""}the block "${block.hint}" is listed twice`,
      );
  };
  const blocks = new Set(fn.blocks);
  for (const block of fn.blocks) {
    own(block, block);
    for (const step of block.instructions) own(step, block);
    own(block.terminator, block);
    for (const next of successorsOf(block.terminator)) {
      if (!blocks.has(next)) report(`"${block.hint}" leads to a block that is not in the function`);
      else if (next === fn.blocks[0]) report(`"${block.hint}" leads back to the entry block`);
    }
    if (block.maxRounds !== undefined && !(block.maxRounds >= 1))
      report(`the loop at "${block.hint}" is said to run ${block.maxRounds} rounds`);
  }
}

function checkType({ name, type, range }: Variable | RamArray, report: Report): void {
  if (!Number.isInteger(type.bits) || type.bits < 1 || type.bits > WIDE.bits)
    report(`${name} has a type of ${type.bits} bits`);
  else if (range && (range.min > range.max || !fits(range, type)))
    report(`the range of ${name} does not lie within its type`);
}

function checkCall(
  { callee, args, dest }: Extract<Instruction, { op: "call" }>,
  listed: Set<IrFunction>,
  report: Report,
): void {
  const { name, kind, parameters, result } = callee;
  if (!listed.has(callee)) report(`${name} is called, but is not in the program`);
  if (kind !== "plain") report(`${name} is called, but is no plain function`);
  if (args.length !== parameters.length)
    report(`${name} is given ${args.length} arguments for ${parameters.length} parameters`);
  if (dest && !result) report(`the result of ${name} is used, but it has none`);
  // Arguments are stored one by one.
  args.forEach((arg, at) => {
    const stored = parameters.indexOf(arg as Variable);
    if (stored >= 0 && stored < at && args[stored] !== arg)
      report(`an argument of ${name} is a parameter that an earlier argument overwrites`);
  });
}

function checkCallGraph(
  { reset, interrupt, functions }: IrProgram,
  listed: Set<IrFunction>,
  reportIn: (fn: IrFunction) => Report,
): void {
  if (listed.size < functions.length) reportIn(reset)("the program lists a function twice");
  const recursive = nodeOnCycle(interrupt ? [reset, interrupt] : [reset], calleesOf);
  if (recursive) reportIn(recursive)("a call leads back to the function itself");
  const interruptSide = reachedFrom(interrupt);
  const mainSide = new Set(reachedFrom(reset));
  for (const fn of interruptSide)
    if (mainSide.has(fn)) reportIn(fn)("both the main program and the interrupt routine arrive");
  for (const fn of [...mainSide, ...interruptSide])
    if (!listed.has(fn)) reportIn(fn)("code can run that the program does not list");
}

/** A function that waits is spliced into its task, so exactly one task must lead to it. */
function checkWaiting(usage: Usage, reportIn: (fn: IrFunction) => Report): void {
  const spliced = new Set<IrFunction>();
  for (const [fn, { nodes }] of usage.functions) {
    if (fn.kind === "reset" && nodes.some(({ block }) => block.terminator.op === "return"))
      reportIn(fn)("there is a return, with nowhere to return to");
    if (fn.kind === "plain" || !usage.waiting.has(fn)) continue;
    if (fn.kind !== "task") reportIn(fn)("code waits outside any task");
    for (const part of usage.partsOf(fn))
      if (spliced.size === spliced.add(part).size) reportIn(part)("two tasks can wait");
  }
}

/** On every way to a `loadNext`, the last step to touch ROM must have been for the same table. */
function checkCursor(usage: Usage, reportIn: (fn: IrFunction) => Report): void {
  let readers: Set<IrFunction> | undefined;
  for (const [fn, { nodes }] of usage.functions)
    for (const node of nodes)
      for (const step of node.block.instructions) {
        if (step.op !== "loadNext") continue;
        if (!isCursorSet(step, node, (readers ??= romReaders(usage))))
          reportIn(fn)(`the cursor may not point into ${step.table.name} where that is read`);
      }
}

function isCursorSet(
  read: Extract<Instruction, { op: "loadNext" }>,
  start: FlowNode,
  readers: ReadonlySet<IrFunction>,
): boolean {
  const earlier = new Set<FlowNode>();
  const isSetBy = (steps: (Instruction | Terminator)[], node: FlowNode): boolean => {
    const last = steps.findLast((step) => readsRom(step, readers));
    if (last) return "table" in last && last.table === read.table;
    for (const from of node.predecessors) earlier.add(from);
    return node.index > 0;
  };
  const { instructions } = start.block;
  if (!isSetBy(instructions.slice(0, instructions.indexOf(read)), start)) return false;
  for (const node of earlier)
    if (!isSetBy([...node.block.instructions, node.block.terminator], node)) return false;
  return true;
}
