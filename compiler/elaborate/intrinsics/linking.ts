// What lets the library cost nothing when unused: lists and numbers that linked code adds to.

import { demandConstant } from "../state/constants.ts";
import { ANY_BITS, Fact, GREATEST, orderedSet } from "../state/fact.ts";
import { Frame } from "../state/frame.ts";
import { specialiseLibraryCall } from "../state/obstacles.ts";
import type { Native } from "../values/entities.ts";
import {
  constantText,
  identityOf,
  int,
  INVALID,
  isStatic,
  NOTHING,
  type Static,
  type Value,
} from "../values/value.ts";
import { byName, constantNumber, constantString, effect, namespace, perCall } from "./native.ts";

function hookList(): Native {
  const list = new Fact(orderedSet<Static>());
  return namespace("hooks", {
    count: ({ walk }) => int(list.get(walk).length),
    ...byName([
      effect("hooks.add", (frame, { args: [hook = NOTHING] }) => {
        const options = hook.kind === "choice" ? hook.options : isStatic(hook) ? [hook] : [];
        list.add(frame.walk, options);
      }),
      effect("hooks.run", (frame, call) => {
        for (const hook of list.get(frame.walk))
          frame.call(hook, { ...call, use: "discard", self: undefined, isDetached: true });
      }),
    ]),
  });
}

function linkNumber(combine: string): Native {
  const number = new Fact(combine === "or" ? ANY_BITS : GREATEST);
  return namespace("linkNumber", {
    value: ({ walk }) => int(number.get(walk)),
    include: perCall("include", (frame, { args, span }) => {
      const value = constantNumber(frame, args[0], span, "this number");
      number.enter(frame.walk);
      if (value !== undefined)
        number.add(frame.walk, BigInt(value) + (combine === "sum" ? number.seen : 0n));
    }),
  });
}

/** `make` runs at reset, once in each walk. */
const memo: Native = effect("memo", (frame, call) => {
  const { walk } = frame;
  const [key = NOTHING, make = NOTHING] = call.args;
  if (!isStatic(key)) specialiseLibraryCall(frame);
  const identity = isStatic(key) ? identityOf(key) : constantText(key);
  if (identity === undefined) {
    demandConstant(frame, key, call.span, "this value");
    return INVALID;
  }
  const scope = walk.world.scope.child(call.spans[0]).child(identity);
  let value: Value | undefined = walk.memos.get(scope);
  if (!value) {
    const root = new Frame(walk, {
      builder: walk.initialiser,
      scope,
      thread: "masked",
      origin: { span: call.span },
      isSetup: true,
    });
    value = root.call(make, {
      args: [],
      spans: [],
      span: call.span,
      site: `${scope.id}`,
      use: "value",
    });
    walk.memos.set(scope, value);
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
