// Each call in the list is already a task; these only say when the wait is over.

import { makeArray } from "../code/array-creation.ts";
import { elementsOf } from "../code/arrays.ts";
import { makePromise } from "../code/awaiting.ts";
import type { Invocation } from "../code/calls.ts";
import { truthOf } from "../code/comparisons.ts";
import { choose } from "../code/conditions.ts";
import type { Frame } from "../state/frame.ts";
import { describe, FALSE, type Native, NOTHING, TRUE, type Value } from "../values/value.ts";
import { byName, effect, namespace } from "./native.ts";

function isSettled(frame: Frame, value: Value): Value {
  return value.kind === "promise" ? value.isSettled(frame) : TRUE;
}

function resultOf(frame: Frame, value: Value): Value {
  return value.kind === "promise" ? value.result(frame) : value;
}

function combine(name: "all" | "race"): Native {
  return effect(`Promise.${name}`, (frame, { args: [list = NOTHING], span, site }: Invocation) => {
    const members = list.kind === "array" ? elementsOf(frame, list, span) : [];
    if (list.kind !== "array" || members.some(({ kind }) => kind === "choice"))
      return frame.error(
        "not-constant",
        span,
        `\`Promise.${name}\` needs a list that is known at compile time, not ${describe(list)}`,
        `Write the calls out, as in \`Promise.${name}([blink(), delay(500)])\`.`,
      );
    /** Goes through the members until one has, or has not, settled. */
    const first = (
      reader: Frame,
      settled: boolean,
      found: (member: Value) => Value,
      none: () => Value,
      at: number = 0,
    ): Value => {
      if (at === members.length) return none();
      const [here, next] = [
        (): Value => found(members[at]),
        (): Value => first(reader, settled, found, none, at + 1),
      ];
      return choose(
        reader,
        truthOf(reader, isSettled(reader, members[at]), span),
        settled ? here : next,
        settled ? next : here,
      );
    };
    const last = members.at(-1) ?? NOTHING;
    return makePromise(frame, `promise ${site}`, {
      isSettled: (reader) =>
        name === "all"
          ? first(
              reader,
              false,
              () => FALSE,
              () => TRUE,
            )
          : first(
              reader,
              true,
              () => TRUE,
              () => FALSE,
            ),
      result: (reader) =>
        name === "all"
          ? makeArray(
              reader,
              `results ${site}`,
              members.map((member) => resultOf(reader, member)),
              { span, isExact: true },
            )
          : first(
              reader,
              true,
              (member) => resultOf(reader, member),
              () => resultOf(reader, last),
            ),
      calls: members.flatMap((member) => (member.kind === "promise" ? member.calls : [])),
      leavesLosers:
        name === "race" ||
        members.some((member) => member.kind === "promise" && member.leavesLosers),
    });
  });
}

export const PROMISE: Native = namespace(
  "Promise",
  byName([combine("all"), combine("race"), effect("Promise.resolve", (_, { args }) => args[0])]),
);
