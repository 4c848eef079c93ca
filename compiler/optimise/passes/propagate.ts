// Reads a value where it first was, in place of a copy of it or a second computation of it.

import type { Instruction, Operand, Variable } from "../../ir/ir.ts";
import { ADDRESS_TYPE, fits, rangeOfOperand, wrap } from "../../ir/ranges.ts";
import { calleeOf, constant, replaceUses, usesOf } from "../../ir/visit.ts";
import type { Position, Rewriter } from "../analysis/build-values.ts";
import { isExact } from "../analysis/type-ranges.ts";
import type { Usage } from "../../ir/usage.ts";
import type { Value, ValueBlock } from "../analysis/values.ts";
import { append } from "../../lists-by-key.ts";
import { become, type Step } from "../edit.ts";
import { combine } from "./combine.ts";

/** How many earlier computations on one value are looked at. */
const MAX_CANDIDATES = 8;
/** Worth a variable's RAM across calls and joins. */
const COSTLY: ReadonlySet<string> = new Set(["mul", "div", "floorDiv", "mod"]);

/** Stretches of straight code, in which keeping a value costs little. */
interface Era {
  /** Changes at each call, join or wait. */
  readonly run: number;
  /** Changes at each store as well. */
  readonly memory: number;
}

interface Computed {
  readonly step: Instruction;
  readonly inputs: Value[];
  readonly era: Era;
}

export function propagation(usage: Usage): Rewriter {
  const propagator = new Propagator(usage);
  return (step, here) => propagator.rewrite(step, here);
}

class Propagator {
  /** A lasting variable that a temporary's value was copied to. */
  private readonly homes = new Map<Value, Variable>();
  /** By their first variable operand. */
  private readonly computed = new Map<Value, Computed[]>();
  private readonly erasAtEnd = new Map<ValueBlock, Era>();
  private era: Era = { run: 0, memory: 0 };
  private eras = 0;

  constructor(private readonly usage: Usage) {}

  rewrite(step: Step, here: Position): void {
    const { sites, edgesIn, node } = here.block;
    if (sites.length === 0)
      this.era = (edgesIn.length === 1 && this.erasAtEnd.get(edgesIn[0].from)) || this.newEra();
    replaceUses(step, (operand) => {
      const better = operand.kind === "variable" ? this.bestSource(operand, here) : operand;
      // Arguments are stored one by one, so none may be read from a parameter.
      return step.op === "call" && step.callee.parameters.includes(better as Variable)
        ? operand
        : better;
    });
    combine(step, here, this.usage);
    if (step === node.block.terminator) {
      if (step.op !== "suspend") this.erasAtEnd.set(here.block, this.era);
    } else this.noteInstruction(step as Instruction, here);
  }

  private bestSource(variable: Variable, here: Position): Operand {
    const value = here.read(variable).root;
    const step = value.site?.step;
    if (step?.op === "copy") {
      if (step.a.kind === "constant") return constant(wrap(step.a.value, variable.type));
      if (step.a.kind === "address")
        return variable.type.bits >= ADDRESS_TYPE.bits ? step.a : variable;
      if (this.isPassing(variable, here) && isExact(step) && here.holds(value.inputs[0]))
        return step.a;
    }
    const home = this.homes.get(value);
    const held = home && here.read(home).root;
    return held?.site?.step.op === "copy" && held.inputs[0].root === value ? home! : variable;
  }

  /** Whether the variable vanishes once nothing reads it. */
  private isPassing(variable: Variable, { fn }: Position): boolean {
    const { usage } = this;
    if (!usage.isLocal(variable) || usage.isPinned(variable)) return false;
    return usage.of(fn).mentions.get(variable)!.writes === 1;
  }

  private noteInstruction(step: Instruction, here: Position): void {
    if (calleeOf(step) || step.op === "asm") this.era = this.newEra();
    else if (step.op === "store" || step.op === "fill")
      this.era = { run: this.era.run, memory: ++this.eras };
    if (step.op === "load" || step.op === "store" || "b" in step) this.reuseOrRecord(step, here);
    else if (step.op === "copy" && step.a.kind === "variable" && isExact(step)) {
      if (this.isPassing(step.a, here) && !this.isPassing(step.dest, here))
        this.homes.set(here.read(step.a).root, step.dest);
    }
  }

  private reuseOrRecord(step: Instruction, here: Position): void {
    if ("array" in step && step.array.kind === "array" && step.array.shared) return;
    const inputs = usesOf(step).map((operand) => here.read(operand).root);
    const key = inputs.find(({ kind }) => kind !== "literal");
    if (!key) return;
    if (step.op !== "store" && "dest" in step)
      for (const earlier of this.computed.get(key)?.slice(-MAX_CANDIDATES) ?? []) {
        const source = this.sourceOfSame(step, inputs, earlier, here);
        if (source) return become(step, { op: "copy", dest: step.dest!, a: source });
      }
    append(this.computed, key, { step, inputs, era: this.era });
  }

  /** Where the value that `step` would compute already is, thanks to `earlier`. */
  private sourceOfSame(
    step: Instruction,
    inputs: Value[],
    earlier: Computed,
    here: Position,
  ): Operand | undefined {
    const other = earlier.step;
    if (!inputs.every((input, at) => input === earlier.inputs.at(at))) return undefined;
    if (step.op === "load") {
      if (!("array" in other) || other.array !== step.array) return undefined;
      if (step.array.kind === "array" && earlier.era.memory !== this.era.memory) return undefined;
      if (other.op === "store") {
        const isWhole = fits(rangeOfOperand(other.value), other.array.type);
        return isWhole && here.holds(earlier.inputs[1]) ? other.value : undefined;
      }
    } else if (
      other.op !== step.op ||
      (step.op === "compare" && step.test !== (other as typeof step).test)
    )
      return undefined;
    const mayLinger =
      (COSTLY.has(step.op) || step.op === "load") && !this.usage.waiting.has(here.fn);
    if (!mayLinger && earlier.era.run !== this.era.run) return undefined;
    const [holder, dest] = [other, step].map((each) => (each as { dest: Variable }).dest);
    if (holder.type.bits < dest.type.bits && !isExact(other)) return undefined;
    return here.read(holder).root.site?.step === other ? holder : undefined;
  }

  private newEra(): Era {
    return { run: ++this.eras, memory: this.eras };
  }
}
