// Tests bits where they lie: `(x >> 5) & 1` against 0 needs no shift.

import type { Instruction, Variable } from "../../ir/ir.ts";
import { fits, rangeOfType } from "../../ir/ranges.ts";
import { constant } from "../../ir/visit.ts";
import type { Usage } from "../../ir/usage.ts";
import { constantOf, temporary } from "../edit.ts";

/** True if any test was changed. */
export function testBitsInPlace(usage: Usage): boolean {
  let hasChanged = false;
  for (const { nodes, mentions } of usage.functions.values()) {
    const isPassing = (variable: Variable): boolean =>
      usage.isLocal(variable) && !usage.isPinned(variable) && mentions.get(variable)?.reads === 1;
    for (const { block } of nodes) {
      const { instructions, terminator: test } = block;
      if (
        test.op !== "branch" ||
        (test.test !== "eq" && test.test !== "ne") ||
        constantOf(test.b) !== 0n
      )
        continue;
      const last = instructions.at(-1);
      if (!last || !("b" in last) || last.dest !== test.a || !isPassing(last.dest)) continue;
      const shift: Instruction | undefined = last.op === "and" ? instructions.at(-2) : last;
      if (shift?.op !== "shr" || shift.a.kind !== "variable" || !isPassing(shift.dest)) continue;
      const places = constantOf(shift.b);
      const mask = last === shift ? -1n : last.a === shift.dest ? constantOf(last.b) : undefined;
      if (places === undefined || places % 4n === 0n || mask === undefined) continue;
      if (shift.dest.type.signed || last.dest.type.signed) continue;

      const { type } = shift.a;
      const kept = mask & rangeOfType(shift.dest.type).max & rangeOfType(last.dest.type).max;
      const bits = type.signed ? kept << places : (kept << places) & rangeOfType(type).max;
      const masked = temporary(last.dest.name, { bits: type.bits, signed: false });
      if (!fits({ min: 0n, max: bits }, masked.type)) continue;
      const step: Instruction = {
        op: "and",
        dest: masked,
        a: shift.a,
        b: constant(bits),
        origin: last.origin,
      };
      instructions.splice(instructions.lastIndexOf(shift), 2, step);
      test.a = masked;
      hasChanged = true;
    }
  }
  return hasChanged;
}
