// Everything that the compiler itself provides, by name.

import type { Span } from "../../../lang/source.ts";
import type { Frame } from "../state/frame.ts";
import type { Native } from "../values/entities.ts";
import type { Value } from "../values/value.ts";
import { ARRAY_MAKERS } from "./array-makers.ts";
import { arrayMethod } from "./array-methods.ts";
import { COMPILE_TIME } from "./compile-time.ts";
import { COROUTINES } from "./coroutines.ts";
import { COUNTED_LISTS } from "./counted-lists.ts";
import { GLOBALS } from "./globals.ts";
import { HARDWARE } from "./hardware.ts";
import { LINKING } from "./linking.ts";
import { MATH } from "./math.ts";
import { byName } from "./native.ts";
import { OBJECT_FUNCTIONS } from "./object-functions.ts";
import { PROMISE, promiseMethod } from "./promises.ts";
import { PARSERS, primitiveMethod, STRING_FUNCTION } from "./string-methods.ts";

const INTRINSICS: Record<string, Native | undefined> = byName([
  ...GLOBALS,
  ...ARRAY_MAKERS,
  ...PARSERS,
  STRING_FUNCTION,
  OBJECT_FUNCTIONS,
  MATH,
  PROMISE,
  ...HARDWARE,
  ...LINKING,
  ...COROUTINES,
  ...COUNTED_LISTS,
  ...COMPILE_TIME,
]);

export function findIntrinsic(frame: Frame, name: string, span: Span): Value {
  return (
    INTRINSICS[name] ??
    frame.error("unknown-name", span, `\`${name}\` cannot be used here`, "Check its declaration.")
  );
}

export function builtInMethod(frame: Frame, value: Value, name: string, span: Span): Value {
  if (value.kind === "array") return arrayMethod(frame, value, name, span);
  if (value.kind === "promise") return promiseMethod(frame, value, name, span);
  return primitiveMethod(frame, value, name, span);
}
