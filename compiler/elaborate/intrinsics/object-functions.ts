// `Object.keys` and its kin. Field names exist only at compile time, so that is when they are listed.

import type { Span } from "../../../lang/source.ts";
import { makeArray } from "../data/arrays.ts";
import { entriesOf, hasOwn, ownNames } from "../data/entries.ts";
import { listOf, readIndex } from "../data/indexing.ts";
import { type Entry, makeObject } from "../data/objects.ts";
import { memberPlace } from "../data/places.ts";
import { truthOf } from "../emit/comparisons.ts";
import { dispatch, when } from "../emit/select.ts";
import { demandConstant } from "../state/constants.ts";
import { keepAlive } from "../state/events.ts";
import type { Frame } from "../state/frame.ts";
import type { Invocation } from "../state/instance.ts";
import type { Native } from "../values/entities.ts";
import {
  constantOf,
  constantText,
  int,
  INVALID,
  isConstant,
  NOTHING,
  string,
  TRUE,
  type Value,
  withoutLiteral,
} from "../values/value.ts";
import { byName, namespace, pure } from "./native.ts";

/** An enum also has a field for each number, which holds that member's name. */
function entriesOfEnum({ members, namesByValue }: Native, span: Span): Entry[] {
  const byNumber = [...namesByValue!].map(([number, name]) => ({
    name: `${number}`,
    value: string(name),
    span,
  }));
  const isIndex = ({ name }: Entry): boolean => name[0] !== "-";
  const byName = [...members!].map(([name, value]) => ({ name, value: value as Value, span }));
  const indexes = byNumber.filter(isIndex).toSorted((a, b) => Number(a.name) - Number(b.name));
  const rest = byName.flatMap((entry) => [
    entry,
    ...byNumber.filter((each) => !isIndex(each) && constantText(each.value) === entry.name),
  ]);
  return [...indexes, ...rest];
}

/** Undefined after an error. With `readsValues` false, no getter is called. */
function definiteEntries(
  frame: Frame,
  value: Value,
  span: Span,
  readsValues: boolean,
): Entry[] | undefined {
  if (value.kind === "native" && value.namesByValue) return entriesOfEnum(value, span);
  if (value.kind === "array" || value.kind === "string")
    return listOf(frame, value, span, "`Object`").map((item, at) => ({
      name: `${at}`,
      value: item,
      span,
    }));
  const entries =
    readsValues || value.kind !== "object"
      ? entriesOf(frame, value, span)
      : ownNames(frame, value).map((name) => ({
          name,
          value: NOTHING,
          span,
          isPresent: hasOwn(frame, value, name, span),
        }));
  const uncertain = entries.find(({ isPresent }) => isPresent && !isConstant(isPresent));
  if (!uncertain) return entries.filter(({ isPresent = TRUE }) => constantOf(isPresent) === 1n);
  demandConstant(
    frame,
    uncertain.isPresent!,
    span,
    `whether this object has the field \`${uncertain.name}\``,
  );
  return undefined;
}

function listing(name: "keys" | "values" | "entries"): Native {
  const list = (frame: Frame, value: Value, site: string, span: Span): Value => {
    // Objects that are chosen at run time may differ in their fields, and in the order of those.
    if (value.kind === "choice")
      return dispatch(frame, value, (option, at) => list(frame, option, `${site} of ${at}`, span));
    const entries = definiteEntries(frame, value, span, name !== "keys");
    if (!entries) return INVALID;
    const items = entries.map((entry, at) => {
      if (name !== "entries") return name === "keys" ? string(entry.name) : entry.value;
      return makeArray(frame, `${site} ${at}`, [string(entry.name), entry.value], {
        span,
        isExact: true,
      });
    });
    return makeArray(frame, site, items.map(withoutLiteral), { span });
  };
  return pure(`Object.${name}`, (frame, { args: [value = NOTHING], site, span }) =>
    list(frame, value, site, span),
  );
}

function fromEntries(
  frame: Frame,
  { args: [list = NOTHING], site, span, expected }: Invocation,
): Value {
  const shape = expected?.kind === "object" ? expected : undefined;
  const entries = new Map<string, Entry>();
  for (const pair of listOf(frame, list, span, "`Object.fromEntries`")) {
    const [key, value] = [0, 1].map((at) => readIndex(frame, pair, int(at), span, true));
    const name = constantText(key);
    if (name === undefined) return demandConstant(frame, key, span, "the name of a field");
    entries.set(name, {
      name,
      value,
      span,
      type: shape?.fields.get(name)?.type ?? shape?.otherFields,
    });
  }
  return makeObject(frame, site, [...entries.values()], { span });
}

function assignAll(
  frame: Frame,
  { args: [target = NOTHING, ...sources], span }: Invocation,
): Value {
  const useAll = keepAlive(frame, [target, ...sources], span);
  for (const source of sources)
    for (const { name, value, isPresent = TRUE } of entriesOf(frame, source, span))
      when(frame, truthOf(frame, isPresent, span), () =>
        memberPlace(frame, target, string(name), span).write(value, span),
      );
  useAll();
  return target;
}

export const OBJECT_FUNCTIONS: Native = namespace(
  "Object",
  byName([
    listing("keys"),
    listing("values"),
    listing("entries"),
    pure("Object.fromEntries", fromEntries),
    pure("Object.assign", assignAll),
    pure("Object.freeze", (_, { args: [value = NOTHING] }) => {
      if (value.kind === "array") value.isReadonly = true;
      for (const slot of value.kind === "object" ? value.slots.values() : [])
        if (slot.kind === "field") slot.cell.isReadonly = true;
      return value;
    }),
  ]),
);
