// Replaces calls by the code that they call, where that is smaller, or faster at little cost.

import type { Block, Instruction, IrFunction, IrProgram, Variable } from "../../ir/ir.ts";
import { forEachStorage } from "../../ir/visit.ts";
import { calleesFirst, calleesOf, dropUncalledFunctions } from "../../ir/call-graph.ts";
import { CALL_WORDS, wordsOfCall, wordsOfFunction } from "../analysis/cost.ts";
import { flowGraph, loopBody } from "../../ir/flow-graph.ts";
import { scanFunction, startsAfresh } from "../../ir/usage.ts";
import { cloneBlocks, copy, forEachStep, jump, temporary, traceThrough } from "../edit.ts";
import { simplifyFlow } from "./simplify-flow.ts";

type Call = Extract<Instruction, { op: "call" }>;

/** Beyond this a call's three words are nothing, and moving code up a long chain takes long. */
const MOST_WORDS_TO_MOVE = 3000;
/** A function up to this size is copied into a loop, to save the call on each round. */
const MOST_WORDS_IN_LOOP = 24;
/** Only a loop of up to this many blocks counts as one where speed matters. */
const TIGHT_LOOP_BLOCKS = 12;
/** What a constant argument is guessed to save, once the callee's code is folded round it. */
const WORDS_PER_CONSTANT = 2;

export interface InlineOptions {
  readonly release: boolean;
  /** Until then, sizes are overestimates and only sure gains are taken. */
  readonly isSimplified: boolean;
}

/** True if any call was replaced. A debug build keeps the user's own functions, to step through. */
export function inlineCalls(program: IrProgram, options: InlineOptions): boolean {
  const inliner = new Inliner(program, options);
  if (inliner.changed) dropUncalledFunctions(program);
  return inliner.changed;
}

class Inliner {
  changed = false;
  private readonly callCounts = new Map<IrFunction, number>();
  /** How many functions name each variable. */
  private readonly namers = new Map<Variable, number>();
  private readonly named = new Map<IrFunction, Set<Variable>>();
  private readonly words = new Map<IrFunction, number>();
  private readonly locals = new Map<IrFunction, Set<Variable>>();

  constructor(
    program: IrProgram,
    private readonly options: InlineOptions,
  ) {
    const functions = calleesFirst(program);
    for (const fn of functions) {
      this.countCalls(fn);
      this.noteNames(fn, variablesOf(fn));
    }
    for (const fn of functions) {
      this.inlineInto(fn);
      this.words.set(fn, wordsOfFunction(fn));
    }
  }

  private inlineInto(fn: IrFunction): void {
    const hot = this.options.release && this.options.isSimplified ? tightLoopBlocks(fn) : undefined;
    const blocks: Block[] = [];
    let changed = false;
    for (const block of fn.blocks) {
      const { instructions, terminator } = block;
      let current = block;
      current.instructions = [];
      blocks.push(current);
      for (const instruction of instructions) {
        if (instruction.op !== "call" || !this.isWorthIt(instruction, hot?.has(block) ?? false)) {
          current.instructions.push(instruction);
          continue;
        }
        current = this.expand(instruction, current, blocks, fn);
        changed = true;
      }
      current.terminator = terminator;
    }
    if (!changed) return;
    this.changed = true;
    fn.blocks = blocks;
    simplifyFlow(fn);
  }

  private isWorthIt({ callee, args, dest }: Call, isHot: boolean): boolean {
    if (!this.options.release && !callee.span.file.isLibrary && !isEmpty(callee)) return false;
    const words = this.words.get(callee)! - 1;
    const calls = this.callCounts.get(callee)!;
    if (calls === 1) return words <= MOST_WORDS_TO_MOVE;
    const constants = args.filter((arg) => arg.kind !== "variable").length;
    const saved = wordsOfCall(callee, dest !== undefined) + constants * WORDS_PER_CONSTANT;
    if (words <= saved) return true;
    if (!this.options.isSimplified) return false;
    if (isHot && words <= MOST_WORDS_IN_LOOP) return true;
    return calls * (words - saved) <= words + CALL_WORDS - 1;
  }

  /** Ends `before` with a copy of the callee's blocks, and gives the block that follows them. */
  private expand(call: Call, before: Block, blocks: Block[], caller: IrFunction): Block {
    const { callee, origin } = call;
    const locals = this.localsOf(callee);
    const renamed = new Map(
      callee.parameters.map((each) => [each, locals.has(each) ? { ...each } : each]),
    );
    const copies = cloneBlocks(callee.blocks, (variable) => locals.has(variable), renamed);
    traceThrough({ caller: origin }, copies);
    const after: Block = {
      hint: `after_${callee.name}`,
      instructions: [],
      terminator: before.terminator,
    };
    const result = call.dest && callee.result && temporary(callee.name, callee.result);
    if (result) after.instructions.push(copy(call.dest!, result, origin));
    callee.parameters.forEach((parameter, at) =>
      before.instructions.push(copy(renamed.get(parameter)!, call.args[at], origin)),
    );
    before.terminator = jump(copies[0], origin);
    copies[0].hint = callee.name;
    for (const block of copies) {
      const exit = block.terminator;
      blocks.push(block);
      if (exit.op !== "return") continue;
      if (result && exit.value) block.instructions.push(copy(result, exit.value, exit.origin));
      block.terminator = jump(after, exit.origin);
    }
    blocks.push(after);
    this.noteNames(caller, [...renamed.values()].concat(result ?? []));
    this.noteCallGone(callee);
    return after;
  }

  private noteCallGone(callee: IrFunction): void {
    const calls = this.callCounts.get(callee)! - 1;
    this.callCounts.set(callee, calls);
    if (calls > 0) this.countCalls(callee);
    else
      for (const each of this.named.get(callee)!) this.namers.set(each, this.namers.get(each)! - 1);
  }

  private countCalls(fn: IrFunction): void {
    for (const callee of calleesOf(fn))
      this.callCounts.set(callee, (this.callCounts.get(callee) ?? 0) + 1);
  }

  private noteNames(fn: IrFunction, variables: Iterable<Variable>): void {
    const named = this.named.get(fn) ?? new Set();
    this.named.set(fn, named);
    for (const variable of variables) {
      if (!named.has(variable)) this.namers.set(variable, (this.namers.get(variable) ?? 0) + 1);
      named.add(variable);
    }
  }

  /** Found late, since a variable that a closure uses turns local once the closure is inlined. */
  private localsOf(fn: IrFunction): Set<Variable> {
    if (!this.locals.has(fn)) {
      const locals = new Set<Variable>();
      for (const [variable, mentions] of scanFunction(fn).mentions)
        if (this.namers.get(variable) === 1 && startsAfresh(variable, mentions))
          locals.add(variable);
      this.locals.set(fn, locals);
    }
    return this.locals.get(fn)!;
  }
}

function isEmpty({ blocks: [entry], parameters }: IrFunction): boolean {
  return (
    parameters.length === 0 && entry.instructions.length === 0 && entry.terminator.op === "return"
  );
}

function variablesOf(fn: IrFunction): Set<Variable> {
  const variables = new Set(fn.parameters);
  forEachStep(fn, (step) =>
    forEachStorage(step, (storage) => storage.kind === "variable" && variables.add(storage)),
  );
  return variables;
}

function tightLoopBlocks(fn: IrFunction): Set<Block> {
  const blocks = new Set<Block>();
  if (fn.blocks.length === 1) return blocks;
  for (const head of flowGraph(fn)) {
    const body = head.isLoopHead ? [...(loopBody(head, TIGHT_LOOP_BLOCKS) ?? [])] : [];
    const hasExit = body.some((node) => node.successors.some((next) => !body.includes(next)));
    if (hasExit && body.every(({ block }) => block.terminator.op !== "suspend"))
      for (const { block } of body) blocks.add(block);
  }
  return blocks;
}
