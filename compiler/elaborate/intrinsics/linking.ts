// What lets the library cost nothing when unused: lists and numbers that linked code adds to.

import { callValue } from "../code/calls.ts";
import { constantText } from "../code/text.ts";
import { ANY_BITS, Fact, GREATEST, orderedSet } from "../state/fact.ts";
import { Frame } from "../state/frame.ts";
import { demandConstant, specialiseLibraryCall } from "../state/setup.ts";
import {
  identityOf,
  int,
  INVALID,
  isStatic,
  type Native,
  NOTHING,
  type Static,
  type Value,
} from "../values/value.ts";
import { byName, constantNumber, constantString, effect, namespace, perCall } from "./native.ts";

function hookList(): Native {
  const list = new Fact(orderedSet<Static>());
  return namespace("hooks", {
    count: ({ pass }) => int(list.get(pass).length),
    ...byName([
      effect("hooks.add", (frame, { args: [hook = NOTHING] }) => {
        const options = hook.kind === "choice" ? hook.options : isStatic(hook) ? [hook] : [];
        list.add(frame.pass, options);
      }),
      effect("hooks.run", (frame, call) => {
        for (const hook of list.get(frame.pass))
          callValue(frame, hook, { ...call, use: "discard", self: undefined, isDetached: true });
      }),
    ]),
  });
}

function linkNumber(combine: string): Native {
  const number = new Fact(combine === "or" ? ANY_BITS : GREATEST);
  return namespace("linkNumber", {
    value: ({ pass }) => int(number.get(pass)),
    include: perCall("include", (frame, { args, span }) => {
      const value = constantNumber(frame, args[0], span, "this number");
      number.enter(frame.pass);
      if (value !== undefined)
        number.add(frame.pass, BigInt(value) + (combine === "sum" ? number.seen : 0n));
    }),
  });
}

/** `make` runs at reset, once in each pass. */
const memo: Native = effect("memo", (frame, call) => {
  const { pass } = frame;
  const [key = NOTHING, make = NOTHING] = call.args;
  if (!isStatic(key)) specialiseLibraryCall(frame);
  const identity = isStatic(key) ? identityOf(key) : constantText(key);
  if (identity === undefined) {
    demandConstant(frame, key, call.span, "this value");
    return INVALID;
  }
  const scope = pass.world.scope.child(call.spans[0]).child(identity);
  let value: Value | undefined = pass.memos.get(scope);
  if (!value) {
    const root = new Frame(pass, {
      builder: pass.initialiser,
      scope,
      thread: "masked",
      origin: { span: call.span },
      isSetup: true,
    });
    value = callValue(root, make, {
      args: [],
      spans: [],
      span: call.span,
      site: `${scope.id}`,
      use: "value",
    });
    pass.memos.set(scope, value);
  }
  return value;
});

export const LINKING: readonly Native[] = [
  memo,
  perCall("hooks", (frame, { site }) => frame.scope.once(site, hookList)),
  perCall("linkNumber", (frame, { args, site, span }) =>
    frame.scope.once(site, () =>
      linkNumber(constantString(frame, args[0], span, "how to combine") ?? "max"),
    ),
  ),
];
