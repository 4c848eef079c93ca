// Values that depend on which way the program went.

import { NEGATED } from "../../ir/evaluate.ts";
import { type Block, BOOLEAN, type Comparison, type Operand } from "../../ir/ir.ts";
import { typeFor } from "../../ir/ranges.ts";
import { constant } from "../../ir/visit.ts";
import type { Frame } from "../state/frame.ts";
import {
  contentOf,
  decode,
  joinContents,
  needsRam,
  NO_CONTENT,
  positionsOf,
  storageTypeOf,
} from "../values/content.ts";
import { simplestRatio } from "../values/fractions.ts";
import {
  bool,
  type BoolValue,
  type Choice,
  constantOf,
  constantText,
  identityOf,
  int,
  type IntValue,
  INVALID,
  isConstant,
  isScalar,
  isStatic,
  type Maybe,
  MIXED,
  NOTHING,
  possibilitiesOf,
  type Static,
  string,
  type UnknownValue,
  type Value,
  withoutLiteral,
} from "../values/value.ts";
import { encode } from "./encoding.ts";
import { lookUp } from "./tables.ts";

/** A truth that is known, or the comparison that will decide it at run time. */
export type Test =
  boolean | UnknownValue | { kind: "test"; test: Comparison; a: Operand; b: Operand };

export interface Arm {
  readonly start: Block;
  readonly run: () => Value;
}

export function branchOnTest(frame: Frame, test: Test, ifTrue: Block, ifFalse: Block): void {
  if (typeof test === "boolean") return frame.jump(test ? ifTrue : ifFalse);
  if (test.kind === "test")
    return frame.exit({ op: "branch", test: test.test, a: test.a, b: test.b, ifTrue, ifFalse });
  // After an error both ways are checked. A value that is still pending must link nothing.
  if (test.isPending) frame.jump(ifFalse);
  else frame.exit({ op: "branch", test: "eq", a: constant(0), b: constant(0), ifTrue, ifFalse });
}

export function valueOfTest(frame: Frame, test: Test): Value {
  if (typeof test === "boolean") return bool(test);
  if (test.kind === "unknown") return test;
  const dest = frame.temporary(BOOLEAN);
  frame.emit({ op: "compare", test: test.test, dest, a: test.a, b: test.b });
  return { kind: "bool", operand: dest };
}

export function negated(test: Test): Test {
  if (typeof test === "boolean") return !test;
  return test.kind === "test" ? { ...test, test: NEGATED[test.test] } : test;
}

export function isSet(flag: Operand): Test {
  return flag.kind === "constant"
    ? flag.value !== 0n
    : { kind: "test", test: "ne", a: flag, b: constant(0) };
}

/** `test ? whenTrue() : whenFalse()`. */
export function choose(
  frame: Frame,
  test: Test,
  whenTrue: () => Value,
  whenFalse: () => Value,
): Value {
  if (typeof test === "boolean") return test ? whenTrue() : whenFalse();
  if (test.kind === "unknown" && test.isPending) return test;
  const [yes, no] = [frame.builder.block("then"), frame.builder.block("else")];
  branchOnTest(frame, test, yes, no);
  return merge(frame, [
    { start: yes, run: whenTrue },
    { start: no, run: whenFalse },
  ]);
}

/** `if (test) body()`. */
export function when(frame: Frame, test: Test, body: () => void): void {
  choose(
    frame,
    test,
    () => (body(), NOTHING),
    () => NOTHING,
  );
}

/** `value === undefined ? otherwise() : use(value)`. */
export function ifPresent(
  frame: Frame,
  { present, absent }: Maybe,
  use: (present: IntValue | BoolValue) => Value,
  otherwise: () => Value = () => NOTHING,
): Value {
  const test: Test = { kind: "test", test: "ne", a: present.operand, b: constant(absent) };
  return choose(frame, test, () => use(present), otherwise);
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
    const value = asChoiceIfText(frame, frame.within({ isConditional: true }, arm.run));
    const end = builder.leave();
    return end ? [{ end, value }] : [];
  });
  const values = alike(ends.map(({ value }) => value));
  const isRatio = values.some(({ kind }) => kind === "ratio");
  const parts = isRatio ? values.map(partsOfRatio) : values.map((value) => [value]);
  const columns = (parts[0] ?? []).map((_, at) => {
    const content = parts.reduce((all, part) => joinContents(all, contentOf(part[at])), NO_CONTENT);
    return { content, dest: frame.temporary(storageTypeOf(content)) };
  });
  const done = builder.block("merge");
  ends.forEach(({ end }, arm) => {
    builder.reopen(end);
    columns.forEach(({ content, dest }, at) => {
      if (needsRam(content))
        frame.emit({ op: "copy", dest, a: encode(frame, content, parts[arm][at]) });
    });
    frame.jump(done);
  });
  frame.place(done);
  if (values.length === 0) return NOTHING;
  if (values.includes(INVALID)) return INVALID;
  if (values.some(({ kind }) => kind === "text"))
    return frame.error(
      "unsupported",
      frame.origin.span,
      "text with run-time numbers in it cannot itself be chosen at run time",
      "Write an `if` with a `console.log` in each branch, or log an array's elements in a loop.",
    );
  const [first, second] = columns.map(({ content, dest }) => decode(content, () => dest));
  if (!isRatio) return withoutLiteral(first);
  if (first.kind !== "int" || second.kind !== "int") return MIXED;
  return { kind: "ratio", numerator: first, denominator: second };
}

function partsOfRatio(value: Value): Value[] {
  if (value.kind === "ratio") return [value.numerator, value.denominator];
  if (value.kind !== "fraction") return [value, int(1)];
  return simplestRatio(value.value).map((part) => int(part));
}

/** Among fractions, whole constants count as fractions, and any other number makes all ratios. */
function alike(values: readonly Value[]): readonly Value[] {
  const isFractional = (value: Value): boolean =>
    possibilitiesOf(value).some(({ kind }) => kind === "fraction");
  if (!values.some(isFractional)) return values;
  return values.map((value): Value => {
    if (value.kind !== "int") return value;
    const whole = constantOf(value);
    return whole === undefined
      ? { kind: "ratio", numerator: value, denominator: int(1) }
      : { kind: "fraction", value: Number(whole) };
  });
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
export function dispatch(
  frame: Frame,
  { options, index }: Choice,
  arm: (option: Static, at: number) => Value,
): Value {
  return switchOn(frame, index, options.length, (at) => arm(options[at], at));
}

/** `values[index]`, without a branch if they are all constants. */
export function select(
  frame: Frame,
  values: readonly Value[],
  index: Operand,
  name: string,
): Value {
  const branch = (): Value => switchOn(frame, index, values.length, (at) => values[at]);
  if (index.kind === "constant" || !values.every(isConstant)) return withoutLiteral(branch());
  const [{ kind }] = values;
  if (values.every(isScalar) && values.every((value) => value.kind === kind)) {
    const found = lookUp(frame, values, index, name);
    return kind === "int" ? found : { kind: "bool", operand: found.operand };
  }
  const options = alike(values);
  return options.every(isStatic) ? selectStatic(frame, options, index) : branch();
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

/** For where the value is known not to be undefined. */
export function withoutNothing(frame: Frame, value: Value): Value {
  if (value.kind === "maybe") return value.present;
  if (value.kind !== "choice" || !value.options.includes(NOTHING)) return value;
  return select(frame, definedOptions(value), value.index, "references");
}

/** The options, with a neighbour standing in for undefined. */
export function definedOptions({ options }: Choice): readonly Static[] {
  const at = positionsOf(options).get(NOTHING);
  return at === undefined ? options : options.with(at, options[at === 0 ? 1 : at - 1] ?? NOTHING);
}

/** More strings than this are not worth a table. */
const MOST_COMBINED_STRINGS = 64;

/** Text whose run-time pieces are all chosen strings or booleans is itself a choice among strings. */
export function asChoiceIfText(frame: Frame, value: Value): Value {
  if (value.kind !== "text") return value;
  const texts = value.pieces.map((piece) =>
    piece.kind === "bool" ? ["false", "true"] : possibilitiesOf(piece).map(constantText),
  );
  const count = texts.reduce((product, { length }) => product * length, 1);
  if (count > MOST_COMBINED_STRINGS || texts.flat().includes(undefined)) return value;
  let strings = [""];
  let index: Operand = constant(0);
  value.pieces.forEach((piece, at) => {
    const chosen = piece.kind === "choice" ? piece.index : piece.kind === "bool" && piece.operand;
    if (chosen && strings.length > 1) {
      const dest = frame.temporary(typeFor({ min: 0n, max: BigInt(count - 1) }));
      frame.emit({ op: "mul", dest, a: index, b: constant(texts[at].length) });
      frame.emit({ op: "add", dest, a: dest, b: chosen });
      index = dest;
    } else if (chosen) index = chosen;
    strings = strings.flatMap((before) => texts[at].map((text) => before + text));
  });
  return select(frame, strings.map(string), index, "strings");
}
