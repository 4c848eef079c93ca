// Pairs of IR steps that the chip does at once, through its carry.

import { NEGATED, SWAPPED } from "../../ir/evaluate.ts";
import type { Block, Instruction, Operand, Origin, Terminator, Variable } from "../../ir/ir.ts";
import { fits, type Range, rangeOfBinary, rangeOfOperand, union } from "../../ir/ranges.ts";
import { type Binary, destOf, forEachStorage, isBinary, predecessorsOf } from "../../ir/visit.ts";
import type { MachineBlock } from "../../machine/machine.ts";
import { add, addWithCarry, subtract } from "./arithmetic.ts";
import type { Frame } from "./frame.ts";
import { CARRY, NO_CARRY } from "./operands.ts";
import { carryFrom, rotateLeft, rotateRight } from "./shift.ts";
import { extend, unsignedWord } from "./words.ts";

export type Branch = Extract<Terminator, { op: "branch" }>;
export type Labels = (block: Block) => MachineBlock;
export type Step = Instruction | { op: "fused"; origin: Origin; lower: () => void };

/** How far back the other half of a pair is looked for. */
const FARTHEST = 12;

export class Idioms {
  /** The subtractions that are done by the branch that leads to them. */
  private readonly subtractions = new Map<Block, Binary>();
  private readonly taken = new Set<Step>();

  constructor(private readonly frame: Frame) {
    if (frame.context.release) this.findSubtractions();
  }

  stepsOf(block: Block): Step[] {
    const steps: Step[] = block.instructions.filter((step) => !this.taken.has(step));
    for (let at = 0; at < steps.length; at++) {
      const step = steps[at];
      if (step.op !== "or" && step.op !== "xor" && step.op !== "add") continue;
      const lower =
        this.fuse(steps, at, step, step.a, step.b) ?? this.fuse(steps, at, step, step.b, step.a);
      if (lower) steps[at] = { op: "fused", origin: step.origin, lower };
    }
    return steps.filter((step) => !this.taken.has(step));
  }

  private rangeOf(operand: Operand): Range {
    const { variables } = this.frame.context;
    return operand.kind === "variable" ? variables.rangeOf(operand) : rangeOfOperand(operand);
  }

  private isBit(operand: Operand): boolean {
    const { min, max } = this.rangeOf(operand);
    return min >= 0n && max === 1n;
  }

  /** `(x << 1) | bit`, `(x >> 1) | (bit << top)` and `a + b + bit`. */
  private fuse(
    steps: Step[],
    at: number,
    step: Binary,
    made: Operand,
    other: Operand,
  ): (() => void) | undefined {
    const { frame } = this;
    const { out } = frame;
    const { dest } = step;
    const first = made === other ? undefined : this.onlyForStep(steps, at, made, dest);
    if (!first) return undefined;
    const exact = rangeOfBinary(first.op, this.rangeOf(first.a), this.rangeOf(first.b));
    if (first.dest.type.bits < dest.type.bits && !fits(exact, first.dest.type)) return undefined;
    const isByOne = first.b.kind === "constant" && first.b.value === 1n;
    if (
      this.isBit(other) &&
      (first.op === "shl" ? isByOne : first.op === "add" && step.op === "add")
    ) {
      // After a step of 1, increments are shorter than a sum.
      if (first.op === "add" && first.b.kind === "constant") return undefined;
      this.taken.add(first);
      return () => {
        const [a, b, bit] = [first.a, first.b, other].map((operand) => frame.read(operand));
        frame.assign(dest, { min: exact.min, max: exact.max + 1n }, (cells) => {
          if (first.op === "add") return addWithCarry(out, cells, a, b, bit);
          const nibbles = extend(out, a, cells.length);
          carryFrom(out, bit.nibbles[0], "lowest");
          rotateLeft(out, cells, nibbles);
        });
      };
    }
    const second =
      first.op === "shr" && isByOne ? this.onlyForStep(steps, at, other, dest) : undefined;
    const { bits, signed } = dest.type;
    const fillsTop =
      second?.op === "shl" &&
      second.b.kind === "constant" &&
      second.b.value === BigInt(bits - 1) &&
      second.dest.type.bits >= bits;
    if (!fillsTop || signed || bits % 4 !== 0 || !fits(this.rangeOf(first.a), dest.type))
      return undefined;
    if (frame.widthOf(dest) !== bits / 4) return undefined;
    this.taken.add(first).add(second);
    return () => {
      const [word, bit] = [first.a, second.a].map((operand) => frame.read(operand));
      frame.assign(dest, union(exact, rangeOfOperand(dest)), (cells) => {
        carryFrom(out, bit.nibbles[0], "lowest");
        rotateRight(out, cells, extend(out, word, cells.length));
      });
    };
  }

  /** The step that makes `operand` for the one at `at` alone, if it could wait until then. */
  private onlyForStep(
    steps: Step[],
    at: number,
    operand: Operand,
    dest: Variable,
  ): Binary | undefined {
    const { usage, variables } = this.frame.context;
    if (operand.kind !== "variable" || operand.shared || variables.isWatched(operand))
      return undefined;
    const { reads } = usage.of(this.frame.fn).mentions.get(operand)!;
    if (operand !== dest && (reads > 1 || !usage.isLocal(operand))) return undefined;
    const written = new Set<Operand | undefined>();
    for (const step of steps.slice(Math.max(0, at - FARTHEST), at).toReversed()) {
      if (step.op === "fused" || step.op === "call" || step.op === "asm") return undefined;
      if (this.taken.has(step)) continue;
      if (destOf(step) === operand) {
        const isSteady = (input: Operand): boolean =>
          !written.has(input) && !(input.kind === "variable" && input.shared);
        return isBinary(step) && isSteady(step.a) && isSteady(step.b) ? step : undefined;
      }
      if (names(step, operand)) return undefined;
      written.add(destOf(step));
    }
    return undefined;
  }

  /** `while (a >= b) a -= b` subtracts to compare, and adds back once at the end. */
  private findSubtractions(): void {
    const { fn } = this.frame;
    const positions = new Map(fn.blocks.map((block, at) => [block, at]));
    const predecessors = predecessorsOf(fn);
    for (const block of fn.blocks) {
      const exit = block.terminator;
      if (exit.op !== "branch") continue;
      for (const body of [exit.ifTrue, exit.ifFalse]) {
        if (positions.get(body)! > positions.get(block)! || predecessors.get(body)!.length > 1)
          continue;
        const test = body === exit.ifTrue ? exit.test : NEGATED[exit.test];
        const step =
          this.subtractionIn(body, test, exit.a, exit.b) ??
          this.subtractionIn(body, SWAPPED[test], exit.b, exit.a);
        if (!step || this.subtractions.has(block)) continue;
        this.subtractions.set(block, step);
        this.taken.add(step);
      }
    }
  }

  private subtractionIn(
    body: Block,
    test: Branch["test"],
    a: Operand,
    b: Operand,
  ): Binary | undefined {
    if (a.kind !== "variable" || a.shared || a === b || (b.kind === "variable" && b.shared))
      return undefined;
    const [from, amount] = [this.rangeOf(a), this.rangeOf(b)];
    const width = this.frame.widthOf(a);
    const most = test === "gt" ? amount.max + 1n : amount.max;
    if (from.min < 0n || amount.min < 0n || most >> BigInt(4 * width) > 0n) return undefined;
    const step = body.instructions.find(
      (each) => names(each, a) || destOf(each) === b || each.op === "call" || each.op === "asm",
    );
    if (step?.op !== "sub" || step.dest !== a || step.a !== a || width < 2) return undefined;
    if (b.kind !== "constant") return test === "ge" && step.b === b ? step : undefined;
    const least = test === "ge" ? b.value : test === "gt" ? b.value + 1n : 0n;
    return least > 0n && step.b.kind === "constant" && step.b.value === least ? step : undefined;
  }

  /** What lowers the branch, if it is half of a pair; the other half is taken out of `steps`. */
  fuseExit(block: Block, exit: Branch, steps: Step[]): ((labels: Labels) => void) | undefined {
    const step = this.subtractions.get(block);
    if (!step) return this.countToCarry(exit, steps);
    const { frame } = this;
    const { out } = frame;
    return (labels) => {
      const cells = frame.context.variables.cellsOf(step.dest);
      const amount = frame.read(step.b);
      const isTrue = exit.ifTrue.instructions.includes(step);
      const [body, after] = isTrue ? [exit.ifTrue, exit.ifFalse] : [exit.ifFalse, exit.ifTrue];
      subtract(out, cells, unsignedWord(cells), amount);
      out.leaveUnless(NO_CARRY, labels(body));
      add(out, cells, unsignedWord(cells), amount);
      out.jump(labels(after));
    };
  }

  /** A step of 1 and a test for wrapping round: each nibble's carry is the test. */
  private countToCarry(
    { test, a, b, ifTrue, ifFalse }: Branch,
    steps: Step[],
  ): ((labels: Labels) => void) | undefined {
    const { out, context } = this.frame;
    const step = steps.at(-1);
    if (step?.op !== "add" && step?.op !== "sub") return undefined;
    if ((test !== "eq" && test !== "ne") || b.kind !== "constant") return undefined;
    const { dest } = step;
    if (step.a !== dest || a !== dest || step.b.kind !== "constant" || dest.shared)
      return undefined;
    const { bits, signed } = dest.type;
    if (4 * this.frame.widthOf(dest) !== bits) return undefined;
    const by = BigInt.asIntN(bits, step.op === "add" ? step.b.value : -step.b.value);
    const allOnes = signed ? -1n : (1n << BigInt(bits)) - 1n;
    if (!(by === 1n && b.value === 0n) && !(by === -1n && b.value === allOnes)) return undefined;
    steps.pop();
    return (labels) => {
      const [wrapped, within] = test === "eq" ? [ifTrue, ifFalse] : [ifFalse, ifTrue];
      out.origin = step.origin;
      for (const cell of context.variables.cellsOf(dest)) {
        out.emit(by === 1n ? "INCM" : "DECM", cell);
        out.leaveUnless(by === 1n ? CARRY : NO_CARRY, labels(within));
      }
      out.jump(labels(wrapped));
    };
  }
}

function names(step: Instruction, variable: Variable): boolean {
  let isNamed = false;
  forEachStorage(step, (storage) => (isNamed ||= storage === variable));
  return isNamed;
}
