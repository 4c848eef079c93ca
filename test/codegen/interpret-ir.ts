// What an IR program writes to port E, by the IR's own rules.

import { SFR } from "../../chip/registers.ts";
import { evaluateBinary, evaluateComparison } from "../../compiler/ir/evaluate.ts";
import type { Block, Instruction, IrFunction, IrProgram, Operand } from "../../compiler/ir/ir.ts";
import type { RamArray, Variable } from "../../compiler/ir/ir.ts";
import { wrap } from "../../compiler/ir/ranges.ts";
import { isBinary } from "../../compiler/ir/visit.ts";

/** One hex digit for each write. Every port reads as 15, and the run ends at a HALT. */
export function interpret({ reset }: IrProgram): string {
  const values = new Map<Variable, bigint>();
  const arrays = new Map<RamArray, bigint[]>();
  let shown = "";
  const read = (operand: Operand) =>
    operand.kind === "constant" ? operand.value : values.get(operand as Variable)!;
  const write = (dest: Variable, value: bigint) => values.set(dest, wrap(value, dest.type));

  function execute(step: Instruction) {
    if (isBinary(step))
      return write(step.dest, evaluateBinary(step.op, read(step.a), read(step.b)));
    switch (step.op) {
      case "copy":
        return write(step.dest, read(step.a));
      case "compare":
        return write(step.dest, BigInt(evaluateComparison(step.test, read(step.a), read(step.b))));
      case "load": {
        const { array, dest } = step;
        const index = Number(read(step.index));
        return write(
          dest,
          array.kind === "table" ? read(array.values[index]) : arrays.get(array)![index],
        );
      }
      case "store":
        return (arrays.get(step.array)![Number(read(step.index))] = wrap(
          read(step.value),
          step.array.type,
        ));
      case "fill":
        return arrays.set(
          step.array,
          Array(step.array.length).fill(wrap(read(step.value), step.array.type)),
        );
      case "call": {
        const args = step.args.map(read);
        step.callee.parameters.forEach((parameter, at) => write(parameter, args[at]));
        const result = run(step.callee);
        return step.dest && write(step.dest, result!);
      }
      case "readRegister":
        return write(step.dest, 15n);
      case "writeRegister":
        return step.register === SFR.PE && (shown += (read(step.value) & 15n).toString(16));
      default:
        throw new Error(`no rule for ${step.op}`);
    }
  }

  function run(fn: IrFunction): bigint | undefined {
    for (let block: Block = fn.blocks[0]; ;) {
      for (const step of block.instructions) {
        if (step.op === "chip") return undefined;
        execute(step);
      }
      const exit = block.terminator;
      if (exit.op === "jump") block = exit.target;
      else if (exit.op === "branch")
        block = evaluateComparison(exit.test, read(exit.a), read(exit.b))
          ? exit.ifTrue
          : exit.ifFalse;
      else if (exit.op === "switch")
        block =
          exit.cases.find(({ value }) => value === read(exit.value))?.target ?? exit.otherwise;
      else
        return exit.op === "return" && exit.value ? wrap(read(exit.value), fn.result!) : undefined;
    }
  }

  run(reset);
  return shown;
}
