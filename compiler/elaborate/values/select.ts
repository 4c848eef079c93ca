// Values that depend on which way the program went.

import type { Block, Operand } from "../../ir/ir.ts";
import type { Frame } from "../state/frame.ts";
import {
  type Content,
  contentOf,
  CONTENTS,
  decode,
  encode,
  needsRam,
  positionsOf,
  storageTypeOf,
} from "./content.ts";
import { lookUp } from "./tables.ts";
import {
  type Choice,
  identityOf,
  int,
  INVALID,
  isConstant,
  isScalar,
  isStatic,
  MIXED,
  NOTHING,
  type Static,
  type Value,
} from "./value.ts";

export interface Arm {
  readonly start: Block;
  readonly run: () => Value;
}

/** Elaborates each arm that can be reached, and goes on after all of them with the value of one. */
export function merge(frame: Frame, arms: readonly Arm[]): Value {
  const { builder } = frame;
  const live = arms.filter((arm) => builder.isReached(arm.start));
  if (live.length === 1) {
    frame.place(live[0].start);
    return live[0].run();
  }
  const ends = live.flatMap((arm) => {
    frame.place(arm.start);
    const value = frame.within({ isConditional: true }, arm.run);
    const end = builder.leave();
    return end ? [{ end, value }] : [];
  });
  const values = ends.map(({ value }) => value);
  const content = joinAll(values);
  const dest = frame.temporary(storageTypeOf(content));
  const done = builder.block("merge");
  for (const { end, value } of ends) {
    builder.reopen(end);
    if (needsRam(content)) frame.emit({ op: "copy", dest, a: encode(frame, content, value) });
    frame.jump(done);
  }
  frame.place(done);
  if (values.length === 0) return NOTHING;
  if (values.includes(INVALID)) return INVALID;
  if (values.some(({ kind }) => kind === "text"))
    return frame.error(
      "unsupported",
      frame.origin.span,
      "text with run-time values in it cannot itself be chosen at run time",
      "Write an `if` with a `console.log` in each branch, or log an array's elements in a loop.",
    );
  if (content.kind === "invalid") return MIXED;
  return withoutLiteral(decode(content, () => dest));
}

/** Runs `arm(i)` for whichever i below `count` the index is. */
export function switchOn(
  frame: Frame,
  index: Operand,
  count: number,
  arm: (at: number) => Value,
): Value {
  if (index.kind === "constant") return arm(index.value < count ? Number(index.value) : 0);
  if (count === 1) return arm(0);
  const arms = Array.from({ length: count }, (_, at) => ({
    start: frame.builder.block("case"),
    run: () => arm(at),
  }));
  const cases = arms.slice(0, -1).map(({ start }, at) => ({ value: BigInt(at), target: start }));
  const otherwise = arms[count - 1].start;
  frame.exit({ op: "switch", value: index, cases, otherwise, isSelection: true });
  return merge(frame, arms);
}

/** Runs `arm` on whichever option is chosen. */
export function dispatch(frame: Frame, choice: Choice, arm: (option: Static) => Value): Value {
  return switchOn(frame, choice.index, choice.options.length, (at) => arm(choice.options[at]));
}

/** `values[index]`, without a branch if they are all constants. */
export function select(
  frame: Frame,
  values: readonly Value[],
  index: Operand,
  name: string,
): Value {
  if (!values.every(isConstant)) return switchOn(frame, index, values.length, (at) => values[at]);
  if (values.every(isStatic)) return selectStatic(frame, values, index);
  const [{ kind }] = values;
  if (!values.every(isScalar) || values.some((value) => value.kind !== kind))
    return switchOn(frame, index, values.length, (at) => values[at]);
  const found = lookUp(frame, values, index, name);
  return kind === "int" ? found : { kind: "bool", operand: found.operand };
}

function selectStatic(frame: Frame, values: readonly Static[], index: Operand): Value {
  const options = [...new Map(values.map((value) => [identityOf(value), value])).values()];
  if (options.length === 1) return options[0];
  const known = positionsOf(options);
  const numbers = values.map((value) => int(known.get(identityOf(value)) ?? 0));
  const chosen = lookUp(frame, numbers, index, "references").operand;
  if (chosen.kind === "constant") return options[Number(chosen.value)];
  return { kind: "choice", options, index: chosen };
}

function joinAll(values: readonly Value[]): Content {
  return values.reduce((all, value) => CONTENTS.join(all, contentOf(value)), CONTENTS.bottom);
}

/** The same value, as something that the program computed rather than spelled out. */
export function withoutLiteral(value: Value): Value {
  if (value.kind !== "int" || !(value.isLiteral || value.hint)) return value;
  const hint = value.hint?.kind === "enum" ? value.hint : undefined;
  return { kind: "int", operand: value.operand, range: value.range, hint };
}
