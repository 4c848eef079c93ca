import type { Span } from "../../../lang/source.ts";
import type { Frame } from "../state/frame.ts";
import type { Native, Value } from "../values/value.ts";
import { COMPILE_TIME } from "./compile-time.ts";
import { COROUTINES } from "./coroutines.ts";
import { GLOBALS } from "./globals.ts";
import { HARDWARE } from "./hardware.ts";
import { LINKING } from "./linking.ts";
import { MATH } from "./math.ts";
import { byName } from "./native.ts";
import { PROMISE } from "./promises.ts";

let intrinsics: Record<string, Native | undefined> | undefined;

export function findIntrinsic(frame: Frame, name: string, span: Span): Value {
  // On first use, since these modules and the elaborator import each other.
  intrinsics ??= byName([
    ...GLOBALS,
    MATH,
    PROMISE,
    ...HARDWARE,
    ...LINKING,
    ...COROUTINES,
    ...COMPILE_TIME,
  ]);
  return (
    intrinsics[name] ??
    frame.error("unknown-name", span, `\`${name}\` cannot be used here`, "Check its declaration.")
  );
}
