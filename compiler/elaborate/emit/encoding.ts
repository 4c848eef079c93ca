// From a value to the number that stands for it in RAM. `decode` in `values/content.ts` goes back.

import type { Operand } from "../../ir/ir.ts";
import { greatest, least, typeFor } from "../../ir/ranges.ts";
import { constant } from "../../ir/visit.ts";
import type { Frame } from "../state/frame.ts";
import { absentOf, type Content, positionsOf } from "../values/content.ts";
import { identityOf, int, isScalar, isStatic, type Static, type Value } from "../values/value.ts";
import { lookUp } from "./tables.ts";

/** What to store so that a place with this content holds `value`. */
export function encode(frame: Frame, content: Content, value: Value): Operand {
  if (isScalar(value)) return value.operand;
  if (content.kind === "maybe") return encodeOptional(frame, absentOf(content.present), value);
  if (content.kind !== "options") return constant(0);
  const known = positionsOf(content.options);
  const position = (option: Static): number => known.get(identityOf(option)) ?? 0;
  if (value.kind !== "choice") return constant(isStatic(value) ? position(value) : 0);
  const renumbered = value.options.map((option) => int(position(option)));
  return lookUp(frame, renumbered, value.index, "references").operand;
}

function encodeOptional(frame: Frame, absent: bigint, value: Value): Operand {
  if (value.kind !== "maybe") return constant(absent);
  const { operand, kind } = value.present;
  if (value.absent === absent) return operand;
  const min = kind === "int" ? least(value.present.range.min, 0n) : 0n;
  const dest = frame.temporary(typeFor({ min, max: greatest(absent, value.absent) }));
  const [ifTrue, ifFalse] = [frame.builder.block("undefined"), frame.builder.block("merge")];
  frame.emit({ op: "copy", dest, a: operand });
  frame.exit({ op: "branch", test: "eq", a: operand, b: constant(value.absent), ifTrue, ifFalse });
  frame.place(ifTrue);
  frame.emit({ op: "copy", dest, a: constant(absent) });
  frame.place(ifFalse);
  return dest;
}
