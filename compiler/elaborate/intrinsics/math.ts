import type { Span } from "../../../lang/source.ts";
import type { Call } from "../../../lang/syntax/ast.ts";
import { NUMBER } from "../../../lang/types.ts";
import { greatest, least } from "../../ir/ranges.ts";
import { binary, checkedBinary, negate, power, withInts } from "../code/arithmetic.ts";
import { compare } from "../code/comparisons.ts";
import { choose } from "../code/conditions.ts";
import { evaluate } from "../code/expressions.ts";
import type { Frame } from "../state/frame.ts";
import { wrapTo } from "../values/conversion.ts";
import { int, type IntValue, type Native, runtimeInt, type Value } from "../values/value.ts";
import { byName, namespace, pure } from "./native.ts";

type Compute = (frame: Frame, span: Span, ...ints: IntValue[]) => Value;

function math(name: string, count: number, compute: Compute): Native {
  return pure(`Math.${name}`, (frame, { args, span }) => {
    if (args.length < count)
      return frame.error(
        "argument-count",
        span,
        `\`Math.${name}\` takes ${count === 1 ? "a number" : "two numbers"}`,
        "Add what is missing.",
      );
    return withInts(frame, args, span, `\`Math.${name}\``, (...ints) =>
      compute(frame, span, ...ints),
    );
  });
}

function extreme(name: "min" | "max"): Native {
  const pick = name === "min" ? least : greatest;
  return math(name, 1, (frame, span, ...ints) =>
    ints.reduce((a, b) => {
      const chosen = choose(
        frame,
        compare(frame, name === "min" ? "le" : "ge", a, b, span),
        () => a,
        () => b,
      );
      if (chosen.kind !== "int") return a;
      const range = { min: pick(a.range.min, b.range.min), max: pick(a.range.max, b.range.max) };
      return { ...runtimeInt(chosen.operand, range), isLiteral: a.isLiteral && b.isLiteral };
    }),
  );
}

const absolute: Compute = (frame, span, a) => {
  const chosen = choose(
    frame,
    compare(frame, "lt", a, int(0), span),
    () => negate(frame, a),
    () => a,
  );
  if (chosen.kind !== "int" || chosen.range.min >= 0n) return chosen;
  return runtimeInt(chosen.operand, { min: 0n, max: chosen.range.max });
};

const sign: Compute = (frame, span, a) =>
  choose(
    frame,
    compare(frame, "gt", a, int(0), span),
    () => int(1),
    () =>
      choose(
        frame,
        compare(frame, "lt", a, int(0), span),
        () => int(-1),
        () => int(0),
      ),
  );

const FRACTIONAL = [
  "sqrt",
  "cbrt",
  "hypot",
  "sin",
  "cos",
  "tan",
  "asin",
  "acos",
  "atan",
  "atan2",
  "exp",
  "log",
  "log2",
  "log10",
  "fround",
  "PI",
  "E",
  "SQRT2",
  "LN2",
  "LN10",
];

function refused(name: string, why: string, help: string): [string, (frame: Frame) => Value] {
  return [
    name,
    (frame) =>
      frame.error(
        "unsupported",
        frame.origin.span,
        `\`Math.${name}\` ${why}, and the NY6 has no floating point`,
        help,
      ),
  ];
}

export const MATH: Native = namespace("Math", {
  ...byName([
    extreme("min"),
    extreme("max"),
    math("abs", 1, absolute),
    math("sign", 1, sign),
    math("pow", 2, (frame, span, a, b) => power(frame, a, b, span)),
    math("imul", 2, (frame, _, a, b) => wrapTo(frame, binary(frame, "mul", a, b), NUMBER)),
    ...["floor", "ceil", "round", "trunc"].map((name) => math(name, 1, (_, __, a) => a)),
  ]),
  ...Object.fromEntries([
    refused("random", "gives a fraction", "Write `random(n)` for a whole number below n."),
    ...FRACTIONAL.map((name) =>
      refused(name, "needs fractions", "Work the values out beforehand, and keep them in a table."),
    ),
  ]),
});

/** `Math.floor(a / b)` and its kin round the exact quotient, as they do in JavaScript. */
export function roundedDivision(frame: Frame, { callee, args, span }: Call): Value | undefined {
  const [quotient] = args;
  if (callee.kind !== "Member" || !["floor", "ceil", "round"].includes(callee.name))
    return undefined;
  const binding = callee.object.kind === "Identifier" ? callee.object.binding : undefined;
  if (binding?.kind !== "intrinsic" || binding.name !== "Math") return undefined;
  if (quotient?.kind !== "Binary" || quotient.operator !== "/") return undefined;
  const operands = [evaluate(frame, quotient.left), evaluate(frame, quotient.right)];
  return withInts(frame, operands, span, "`/`", (a, b) => {
    if (callee.name === "floor") return checkedBinary(frame, "floorDiv", a, b, span);
    const twice = (value: IntValue): IntValue => binary(frame, "mul", value, int(2, true));
    if (callee.name === "round")
      return checkedBinary(frame, "floorDiv", binary(frame, "add", twice(a), b), twice(b), span);
    if (a.range.min >= 0n && b.range.min > 0n)
      return binary(
        frame,
        "div",
        binary(frame, "add", a, binary(frame, "sub", b, int(1, true))),
        b,
      );
    const floored = checkedBinary(frame, "floorDiv", negate(frame, a), b, span);
    return floored.kind === "int" ? negate(frame, floored) : floored;
  });
}
