// Calling the library from the compiler.

import type { Span } from "../../../lang/source.ts";
import type { Frame } from "../state/frame.ts";
import type { Invocation } from "../state/instance.ts";
import type { Value } from "../values/value.ts";
import { readBinding } from "./variables.ts";

/** `name` is exported by one of the modules that `lang/check/check-program.ts` lists as support. */
export function libraryFunction(frame: Frame, name: string, span: Span): Value | undefined {
  for (const { exports } of frame.walk.build.program.support) {
    const binding = exports.get(name);
    if (binding) return readBinding(frame, binding, span);
  }
  return undefined;
}

export function callLibrary(frame: Frame, name: string, invocation: Invocation): Value {
  const callee =
    libraryFunction(frame, name, invocation.span) ??
    frame.error(
      "unsupported",
      invocation.span,
      `this needs the library's \`${name}\`, which is linked only where it is spelled out`,
      "Write `Math.random()` or `random(n)` as it stands.",
    );
  return frame.call(callee, invocation);
}
