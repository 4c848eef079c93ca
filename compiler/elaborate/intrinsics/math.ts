// All of `Math` works on constants. On run-time numbers, those functions do whose results are whole.

import type { Span } from "../../../lang/source.ts";
import { NUMBER } from "../../../lang/types.ts";
import type { Comparison } from "../../ir/ir.ts";
import { greatest, least } from "../../ir/ranges.ts";
import { callLibrary } from "../code/library.ts";
import { binary } from "../emit/arithmetic.ts";
import { compare } from "../emit/comparisons.ts";
import { asNamedType, isFractional, requireInt, withInts, wrapTo } from "../emit/conversion.ts";
import { arithmetic } from "../emit/operators.ts";
import {
  finite,
  isConstantNumber,
  ratio,
  realOf,
  type Rounding,
  roundRatio,
  withRatios,
} from "../emit/ratios.ts";
import { choose, type Test } from "../emit/select.ts";
import { warnIfAlreadyTruncated } from "../emit/truncation.ts";
import { reportUnlessConstant } from "../state/constants.ts";
import type { Frame } from "../state/frame.ts";
import { invocationAt } from "../state/instance.ts";
import type { Native } from "../values/entities.ts";
import { MATH_FUNCTIONS, portableMath } from "../values/portable-math.ts";
import {
  int,
  isConstant,
  NOTHING,
  numeric,
  runtimeInt,
  type Value,
  withTraits,
} from "../values/value.ts";
import { byName, effect, namespace, pure } from "./native.ts";

type Compute = (frame: Frame, span: Span, args: readonly Value[]) => Value;

const CONSTANTS = ["E", "LN10", "LN2", "LOG10E", "LOG2E", "PI", "SQRT1_2", "SQRT2"] as const;
/** `Math.random()` is one of this many evenly spaced fractions. */
const RANDOM_STEPS = 0x10000;

function extreme(name: "min" | "max"): Compute {
  const pick = name === "min" ? least : greatest;
  return (frame, span, args) =>
    args.reduce((a, b) => {
      const test = compare(frame, name === "min" ? "le" : "ge", a, b, span);
      const chosen = choose(
        frame,
        test,
        () => a,
        () => b,
      );
      if (chosen.kind !== "int" || a.kind !== "int" || b.kind !== "int") return chosen;
      const range = { min: pick(a.range.min, b.range.min), max: pick(a.range.max, b.range.max) };
      return withTraits(runtimeInt(chosen.operand, range), chosen.traits ?? 0);
    });
}

const absolute: Compute = (frame, span, [a]) => {
  const isNegative = compare(frame, "lt", a, int(0), span);
  const chosen = choose(
    frame,
    isNegative,
    () => arithmetic(frame, "-", int(0), a, span),
    () => a,
  );
  if (chosen.kind !== "int" || chosen.range.min >= 0n) return chosen;
  return { ...chosen, range: { min: 0n, max: chosen.range.max } };
};

const sign: Compute = (frame, span, [a]) => {
  const is = (test: Comparison): Test => compare(frame, test, a, int(0), span);
  return choose(
    frame,
    is("gt"),
    () => int(1),
    () =>
      choose(
        frame,
        is("lt"),
        () => int(-1),
        () => int(0),
      ),
  );
};

function rounding(how: Rounding): Compute {
  return (frame, span, [a]) => {
    const seesFraction = how === "round" || how === "ceil" || a.kind === "ratio";
    if (seesFraction && !frame.isLibrary) warnIfAlreadyTruncated(frame, a, `\`Math.${how}\``, span);
    return withRatios(frame, [a], span, `\`Math.${how}\``, (value) =>
      roundRatio(frame, how, value),
    );
  };
}

const ON_THE_CHIP: Record<string, Compute | undefined> = {
  min: extreme("min"),
  max: extreme("max"),
  abs: absolute,
  sign,
  floor: rounding("floor"),
  ceil: rounding("ceil"),
  round: rounding("round"),
  trunc: rounding("trunc"),
  pow: (frame, span, [a, b]) => arithmetic(frame, "**", a, b, span),
  imul: (frame, span, args) =>
    withInts(frame, args, span, "`Math.imul`", (a, b) =>
      asNamedType(wrapTo(frame, binary(frame, "mul", a, b), NUMBER), NUMBER),
    ),
};

/** These give whole numbers for whole numbers, so `/` truncates in their arguments as elsewhere. */
const KEEP_WHOLE = ["min", "max", "abs", "sign", "pow", "imul"];
const TAKE_TWO = ["pow", "imul", "atan2"];

function mathFunction(name: string): Native {
  const title = `\`Math.${name}\``;
  const native = pure(`Math.${name}`, (frame, { args: given, span }) => {
    const fewest = TAKE_TWO.includes(name) ? 2 : 1;
    if (given.length < fewest)
      return frame.error(
        "argument-count",
        span,
        `${title} takes ${fewest === 1 ? "a number" : "two numbers"}`,
        "Add what is missing.",
      );
    const args = given.map((arg) =>
      isFractional(arg) ? arg : requireInt(frame, arg, span, title),
    );
    const failed = args.find(({ kind }) => kind === "unknown");
    if (failed) return failed;
    const onTheChip = ON_THE_CHIP[name];
    const areWhole = args.every(
      (arg) => arg.kind === "int" && (!arg.untruncated || KEEP_WHOLE.includes(name)),
    );
    const isLiteral = args.every((arg) => arg.kind !== "int" || arg.isLiteral);
    if (args.every(isConstantNumber) && !(onTheChip && areWhole))
      return finite(
        frame,
        portableMath(
          name,
          args.map((arg) => realOf(frame, arg)!),
        ),
        span,
        isLiteral,
      );
    if (onTheChip) {
      const result = onTheChip(frame, span, args);
      return result.kind === "int" && isLiteral && isConstant(result)
        ? { ...result, isLiteral }
        : result;
    }
    return reportUnlessConstant(
      frame,
      NOTHING,
      "fraction",
      span,
      `${title} needs floating point, which the NY6 does not have, so it works on constants only`,
      `Make a table, as in \`Array.from({ length: 16 }, (_, i) => Math.round(Math.${name}(i)))\`, and index it.`,
    );
  });
  return { ...native, exactness: KEEP_WHOLE.includes(name) ? "inherited" : "always" };
}

const randomFraction = effect("Math.random", (frame, { span }) => {
  const step = callLibrary(frame, "random", invocationAt(frame, span, [int(RANDOM_STEPS)]));
  if (step.kind !== "int") return step;
  return ratio(
    runtimeInt(step.operand, { min: 0n, max: BigInt(RANDOM_STEPS - 1) }),
    int(RANDOM_STEPS),
  );
});

export const MATH: Native = namespace("Math", {
  ...byName([...MATH_FUNCTIONS.map(mathFunction), randomFraction]),
  ...Object.fromEntries(CONSTANTS.map((name) => [name, numeric(Math[name])])),
});
