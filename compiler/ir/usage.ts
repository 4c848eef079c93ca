// Who reads and writes each variable, which variables are local, and what a call can touch.

import type { Exit, IrFunction, IrProgram, Operation, RamArray, Variable } from "./ir.ts";
import { MAX_BITS } from "./ir.ts";
import { postorder } from "../graphs.ts";
import { calleeOf, destOf, forEachUse } from "./visit.ts";
import { reachedFrom, waitingFunctions } from "./call-graph.ts";
import { flowGraph, type FlowNode } from "./flow-graph.ts";

/** How one function's own code uses a variable. */
export interface Mentions {
  reads: number;
  /** A parameter counts as written at the entry. */
  writes: number;
  readonly writtenIn: FlowNode[];
  /** The blocks that read it before they write it. */
  readonly neededIn: FlowNode[];
}

export interface FunctionUsage {
  readonly nodes: FlowNode[];
  readonly mentions: Map<Variable, Mentions>;
  readonly callees: Set<IrFunction>;
  readonly asmOperands: (Variable | RamArray)[];
}

export function scanFunction(fn: IrFunction): FunctionUsage {
  const nodes = flowGraph(fn);
  const usage: FunctionUsage = { nodes, mentions: new Map(), callees: new Set(), asmOperands: [] };
  let node = nodes[0];
  const mention = (variable: Variable): Mentions => {
    let mentions = usage.mentions.get(variable);
    if (!mentions) {
      mentions = { reads: 0, writes: 0, writtenIn: [], neededIn: [] };
      usage.mentions.set(variable, mentions);
    }
    return mentions;
  };
  const read = (variable: Variable): void => {
    const mentions = mention(variable);
    mentions.reads++;
    if (mentions.writtenIn.at(-1) !== node && mentions.neededIn.at(-1) !== node)
      mentions.neededIn.push(node);
  };
  const write = (variable: Variable): void => {
    const mentions = mention(variable);
    mentions.writes++;
    if (mentions.writtenIn.at(-1) !== node) mentions.writtenIn.push(node);
  };
  fn.parameters.forEach(write);
  for (node of nodes) {
    for (const instruction of node.block.instructions) {
      forEachUse(instruction, read);
      const dest = destOf(instruction);
      if (dest) write(dest);
      const callee = calleeOf(instruction);
      if (callee) usage.callees.add(callee);
      if (instruction.op !== "asm") continue;
      forEachUse(instruction, write);
      for (const operand of instruction.operands)
        if (operand.kind === "variable" || operand.kind === "array")
          usage.asmOperands.push(operand);
    }
    forEachUse(node.block.terminator, read);
  }
  return usage;
}

/** Whether nothing outlives a call in this variable, given that only one function names it. */
export function startsAfresh(variable: Variable, mentions: Mentions): boolean {
  return !variable.shared && !isReserved(variable) && isWrittenFirst(mentions);
}

/** Whether every way from the function's entry to a read passes a write. */
export function isWrittenFirst({ writtenIn, neededIn }: Mentions): boolean {
  const first = writtenIn.at(0);
  if (neededIn.every((node) => first !== node && first?.dominates(node))) return true;
  const written = new Set(writtenIn);
  const needed = new Set(neededIn);
  for (const node of needed) {
    if (node.index === 0) return false;
    for (const from of node.predecessors) if (!written.has(from)) needed.add(from);
  }
  return true;
}

/** Its contents matter before the program starts, or after a reset. */
function isReserved(storage: Variable | RamArray): boolean {
  return storage.uninitialised === true || storage.fixedAt !== undefined;
}

/** The variables that are not local, and that a call of a function may touch. */
export interface Effects {
  readonly touches: Set<Variable>;
  readonly writes: Set<Variable>;
}

/** A snapshot, which is out of date once a read or write is moved, added or renamed. */
export class Usage {
  /** Callees first. */
  readonly functions = new Map<IrFunction, FunctionUsage>();
  readonly interruptSide: ReadonlySet<IrFunction>;
  readonly waiting: ReadonlySet<IrFunction>;
  private readonly nonLocals = new Set<Variable>();
  private readonly asmOperands = new Set<Variable | RamArray>();
  private readonly effects = new Map<IrFunction, Effects>();

  constructor(
    program: IrProgram,
    /** False for a debug build, which keeps the user's variables for the debugger. */
    readonly release: boolean = true,
  ) {
    this.interruptSide = new Set(reachedFrom(program.interrupt));
    const named = new Set<Variable>();
    for (const fn of [...this.interruptSide, ...reachedFrom(program.reset)]) {
      const usage = scanFunction(fn);
      this.functions.set(fn, usage);
      for (const operand of usage.asmOperands) this.asmOperands.add(operand);
      for (const [variable, mentions] of usage.mentions) {
        if (named.has(variable) || !startsAfresh(variable, mentions)) this.nonLocals.add(variable);
        named.add(variable);
      }
    }
    this.waiting = waitingFunctions(this.functions.keys());
    for (const [fn, usage] of this.functions) this.effects.set(fn, this.summarise(usage));
  }

  of(fn: IrFunction): FunctionUsage {
    return this.functions.get(fn)!;
  }

  /** One function names it, and writes it before reading it. */
  isLocal(variable: Variable): boolean {
    return !this.nonLocals.has(variable);
  }

  effectsOf(fn: IrFunction): Effects {
    return this.effects.get(fn)!;
  }

  /** Whether any other code may run before the step is over. */
  waitsAt(step: Operation | Exit): boolean {
    return step.op === "suspend" || (step.op === "call" && this.waiting.has(step.callee));
  }

  /** A task and the functions within which it waits, each before those that it calls. */
  partsOf(task: IrFunction): IrFunction[] {
    const waitingCallees = (fn: IrFunction): IrFunction[] =>
      [...this.of(fn).callees].filter(
        (callee) => callee.kind === "plain" && this.waiting.has(callee),
      );
    return postorder([task], waitingCallees).toReversed();
  }

  /** The interrupt routine may read or write it between any two steps of `fn`. */
  isVolatile(storage: Variable | RamArray, fn: IrFunction): boolean {
    return storage.shared === true && !this.interruptSide.has(fn);
  }

  /** Something other than IR code reads and writes it: it keeps its type, and may hold anything. */
  isOpaque(storage: Variable | RamArray): boolean {
    return isReserved(storage) || this.asmOperands.has(storage);
  }

  /** Every write to it must happen, whole and in its place. */
  isPinned(storage: Variable | RamArray): boolean {
    return this.isOpaque(storage) || (!this.release && isWatched(storage));
  }

  private summarise({ mentions, callees }: FunctionUsage): Effects {
    const effects: Effects = { touches: new Set(), writes: new Set() };
    for (const [variable, { writes }] of mentions) {
      if (this.isLocal(variable)) continue;
      effects.touches.add(variable);
      if (writes > 0) effects.writes.add(variable);
    }
    for (const callee of callees) {
      const { touches, writes } = this.effectsOf(callee);
      for (const variable of touches) effects.touches.add(variable);
      for (const variable of writes) effects.writes.add(variable);
    }
    return effects;
  }
}

/** One of the user's own, which the debugger shows. */
function isWatched({ declaration, type }: Variable | RamArray): boolean {
  return declaration !== undefined && !declaration.span.file.isLibrary && type.bits <= MAX_BITS;
}
