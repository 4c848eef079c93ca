// How the library checks its arguments and describes the toy.

import { defaultMaskOptions, setMaskOption } from "../../../chip/mask-options.ts";
import { findPart, PARTS } from "../../../chip/parts.ts";
import { Diagnostics } from "../../../lang/diagnostics.ts";
import { didYouMean } from "../../../lang/suggest.ts";
import { roughText } from "../emit/text.ts";
import { demandConstant } from "../state/constants.ts";
import type { Frame } from "../state/frame.ts";
import type { Invocation } from "../state/instance.ts";
import { requireSetup, specialiseLibraryCall } from "../state/obstacles.ts";
import { idOf } from "../state/scope.ts";
import type { DeclaredPart } from "../state/walk.ts";
import type { Native } from "../values/entities.ts";
import {
  bool,
  constantText,
  FALSE,
  int,
  INVALID,
  isConstant,
  isEntity,
  isScalar,
  NOTHING,
  string,
  type Value,
} from "../values/value.ts";
import { faultUnless } from "./globals.ts";
import { constantString, perCall, pure } from "./native.ts";
import { fromData, keyOfData, toData, UNSETTLED } from "./plain-data.ts";

/** One that a call being worked out at compile time may use, since there everything is constant. */
function question(name: string, answer: (frame: Frame, call: Invocation) => Value): Native {
  return pure(name, (frame, call) => {
    // Objects specialise a function by themselves; numbers only do so call by call.
    if (!frame.isEvaluating && call.args.some((arg) => isScalar(arg) || arg.kind === "choice"))
      specialiseLibraryCall(frame);
    return answer(frame, call);
  });
}

function reporter(name: "fail" | "warn"): Native {
  return perCall(name, (frame, { args, span }) => {
    const [code, message, help] = args.map(roughText);
    frame[name === "fail" ? "report" : "warn"](code, span, message, help);
  });
}

function asset(frame: Frame, { args, span, site }: Invocation): Value {
  const { walk } = frame;
  const blamed = frame.blame(span);
  const data = args.map((arg) => toData(frame, arg, span, "each option of a sound"));
  if (data.includes(UNSETTLED)) return INVALID;
  const [kind, ...rest] = data as Exclude<(typeof data)[number], typeof UNSETTLED>[];
  const key = `${idOf(blamed)} ${keyOfData([kind, ...rest])}`;
  let loaded = walk.build.assets.get(key);
  if (!loaded) {
    const diagnostics = new Diagnostics();
    loaded = {
      data: walk.build.settings.assets.load(`${kind as string}`, rest, blamed, diagnostics),
      diagnostics: diagnostics.all,
    };
    walk.build.assets.set(key, loaded);
  }
  for (const diagnostic of loaded.diagnostics) walk.diagnostics.add(diagnostic);
  return loaded.data === undefined ? INVALID : fromData(frame, loaded.data, site, span);
}

function declarePart(frame: Frame, { args: [owner, ...rest], span }: Invocation): void {
  const [kind, pins, options = {}] = rest.map((arg) =>
    toData(frame, arg, span, "each pin and option of a part"),
  );
  if (!isEntity(owner) || [kind, pins, options].includes(UNSETTLED)) return;
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  frame.walk.parts.push({
    owner,
    kind,
    pins,
    options: Object.fromEntries(given),
  } as unknown as DeclaredPart);
}

function setOption(frame: Frame, { args, span }: Invocation): void {
  const { walk } = frame;
  const [name, text] = args.map((arg) => constantString(frame, arg, span, "an option"));
  if (name === undefined || text === undefined) return;
  const value =
    args[1].kind === "bool" ? (args[1] === FALSE || text === "false" ? "off" : "on") : text;
  const blamed = frame.blame(span);
  const earlier = walk.options.get(name);
  const refuse = (message: string, help: string): void =>
    walk.diagnostics.error("bad-option", blamed, message, help);
  if (earlier && earlier.value !== value)
    return walk.diagnostics.error(
      "bad-option",
      blamed,
      `the mask option ${name} is set to both "${earlier.value}" and "${value}"`,
      "It is fixed when the chip is made: choose one.",
      [{ message: "first set here", span: earlier.span }],
    );
  if (name !== "chip") {
    const problem = setMaskOption(defaultMaskOptions(), `${name}=${value}`);
    return problem
      ? refuse(problem, "Choose one of those.")
      : void walk.options.set(name, { value, span: blamed });
  }
  const part = findPart(value);
  const names = PARTS.map((known) => known.name);
  if (!part)
    return refuse(
      `there is no part "${value}"`,
      didYouMean(value, names) ?? `The parts are ${names.join(", ")}.`,
    );
  if (earlier || walk.build.settings.part || walk.build.part === part)
    return void walk.options.set(name, { value, span: blamed });
  walk.options.set(name, { value, span: blamed });
  walk.build.part = part;
  walk.needsAnother = true;
}

export const COMPILE_TIME: readonly Native[] = [
  question("isConstant", (_, { args }) => bool(args.every(isConstant))),
  question("constant", (frame, { args: [value = NOTHING, what = string("this")], span }) => {
    return isConstant(value)
      ? value
      : demandConstant(frame, value, span, constantText(what) ?? "this");
  }),
  question("upperBound", (_, { args: [value] }) =>
    value.kind === "int" ? int(value.range.max) : INVALID,
  ),

  pure("check", (frame, { args: [condition, code, message], span }) =>
    faultUnless(frame, condition, constantText(code) ?? "", [message], span),
  ),
  perCall("requireSetup", (frame, { args: [what], span }) =>
    requireSetup(frame, span, constantText(what) ?? "This"),
  ),
  reporter("fail"),
  reporter("warn"),
  perCall("asset", asset),
  perCall("declarePart", declarePart),
  perCall("setOption", setOption),
];
