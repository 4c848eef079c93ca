// The methods of strings and numbers. They run at compile time, where JavaScript's own do the work.

import type { Span } from "../../../lang/source.ts";
import { didYouMean } from "../../../lang/suggest.ts";
import { makeArray } from "../data/arrays.ts";
import { pickFromString } from "../data/indexing.ts";
import { finite, isConstantNumber, realOf } from "../emit/ratios.ts";
import { asChoiceIfText, dispatch } from "../emit/select.ts";
import { checkedString, concatenate } from "../emit/text.ts";
import { demandConstant } from "../state/constants.ts";
import type { Frame } from "../state/frame.ts";
import type { Invocation } from "../state/instance.ts";
import type { Native } from "../values/entities.ts";
import {
  bool,
  type Choice,
  describe,
  int,
  isConstant,
  NOTHING,
  string,
  type Value,
} from "../values/value.ts";
import { membersOf, pure } from "./native.ts";

/** Those whose results the language fixes, so that they are the same on every engine. */
const STRING_METHODS = (
  "at charAt charCodeAt codePointAt concat endsWith includes indexOf lastIndexOf padEnd padStart " +
  "repeat replace replaceAll slice split startsWith substring toLowerCase toString toUpperCase " +
  "trim trimEnd trimStart"
).split(" ");
const NUMBER_METHODS = ["toFixed", "toString"];
/** A length beyond this is refused before the engine tries to make the string. */
const LARGEST_ARGUMENT = 1_000_000;

export function primitiveMethod(frame: Frame, self: Value, name: string, span: Span): Value {
  const known = self.kind === "string" ? STRING_METHODS : NUMBER_METHODS;
  if (!known.includes(name)) {
    const help = didYouMean(name, [...known, "length"]) ?? `It has ${known.join(", ")}.`;
    return frame.error("unknown-member", span, `${describe(self)} has no \`${name}\``, help);
  }
  return pure(name, (caller, call) => {
    const [first = int(0)] = call.args;
    if (name === "toString" && call.args.length === 0)
      return concatenate(caller, [self], call.span);
    if (self.kind === "string" && first.kind === "int" && !isConstant(first)) {
      const units = self.value.split("");
      if (name === "charCodeAt")
        return pickFromString(
          caller,
          units.map((unit) => int(unit.charCodeAt(0))),
          first,
          call.span,
        );
      if (name === "charAt") return pickFromString(caller, units.map(string), first, call.span);
    }
    return onConstants(caller, [self, ...call.args], call, name, ([own, ...args]) =>
      (own as unknown as Record<string, (...args: unknown[]) => unknown>)[name](...args),
    );
  });
}

/** Calls `compute` on the values as JavaScript has them, in a branch for each string that one may be. */
export function onConstants(
  frame: Frame,
  given: readonly Value[],
  call: Invocation,
  name: string,
  compute: (values: (string | number | undefined)[]) => unknown,
): Value {
  const { span, site } = call;
  const values = given.map((value) => asChoiceIfText(frame, value));
  const chosen = values.findIndex(({ kind }) => kind === "choice");
  if (chosen >= 0)
    return dispatch(frame, values[chosen] as Choice, (option, at) =>
      onConstants(
        frame,
        values.with(chosen, option),
        { ...call, site: `${site} with ${at}` },
        name,
        compute,
      ),
    );
  const odd = values.find(
    (value) => value.kind !== "string" && value !== NOTHING && !isConstantNumber(value),
  );
  if (odd && !isConstant(odd)) return demandConstant(frame, odd, span, `what \`${name}\` works on`);
  if (odd)
    return frame.error(
      "type-mismatch",
      span,
      `\`${name}\` takes strings and numbers, not ${describe(odd)}`,
      "Give it a string or a number.",
    );
  const plain = values.map((value) =>
    value.kind === "string" ? value.value : realOf(frame, value),
  );
  const makesString = ["repeat", "padStart", "padEnd"].includes(name);
  try {
    if (
      makesString &&
      Number(plain[1]) * (name === "repeat" ? `${plain[0]}`.length : 1) > LARGEST_ARGUMENT
    )
      throw new RangeError("The string is too long");
    return fromPlain(frame, compute(plain), call);
  } catch (thrown) {
    if (!(thrown instanceof RangeError)) throw thrown;
    return frame.error(
      "impossible-operation",
      span,
      `\`${name}\` cannot work with a number of this size`,
      "Check its arguments.",
    );
  }
}

function fromPlain(frame: Frame, plain: unknown, call: Invocation): Value {
  const { span, site } = call;
  if (typeof plain === "string") return checkedString(frame, plain, span);
  if (typeof plain === "number") return finite(frame, plain, span, false);
  if (typeof plain === "boolean") return bool(plain);
  return Array.isArray(plain) ? makeArray(frame, site, plain.map(string), { span }) : NOTHING;
}

function parser(name: string, parse: (text: string, radix?: number) => number): Native {
  return pure(name, (frame, call) =>
    onConstants(frame, call.args, call, name, ([text, radix]) => parse(`${text}`, radix as number)),
  );
}

export const PARSERS: readonly Native[] = [
  parser("parseInt", parseInt),
  parser("parseFloat", parseFloat),
];

export const STRING_FUNCTION: Native = {
  ...pure("String", (frame, { args, span }) => concatenate(frame, args.slice(0, 1), span)),
  members: membersOf([
    pure("String.fromCharCode", (frame, call) =>
      onConstants(frame, call.args, call, "fromCharCode", (codes) =>
        String.fromCharCode(...(codes as number[])),
      ),
    ),
  ]),
};
