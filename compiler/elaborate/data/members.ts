// Reading `a.b`, on any kind of value.

import type { Span } from "../../../lang/source.ts";
import { didYouMean } from "../../../lang/suggest.ts";
import { peekCell } from "../emit/cells.ts";
import { helpForKind, refuseText } from "../emit/refusals.ts";
import { select, switchOn } from "../emit/select.ts";
import { checkDefined } from "../emit/traps.ts";
import type { Frame } from "../state/frame.ts";
import { takesThis } from "../state/instance.ts";
import type { ObjectValue } from "../values/entities.ts";
import { isHeldByUser, isPrivateSlot, nameOf, writtenName } from "../values/naming.ts";
import {
  type Choice,
  describe,
  int,
  isEntity,
  NOTHING,
  string,
  type Value,
} from "../values/value.ts";
import { loadElement } from "./elements.ts";
import { rowsOf } from "./entries.ts";
import { lengthOf } from "./growth.ts";
import { declaredFieldType, isHiddenMember, ownerOf, readSlot } from "./objects.ts";

/** With `mayLack`, a field that is not there is undefined. */
export function readMember(
  frame: Frame,
  object: Value,
  name: string,
  span: Span,
  mayLack: boolean = false,
): Value {
  if (object.kind === "choice") return readChosenMember(frame, object, name, span, mayLack);
  return bound(object, readMethod(frame, object, name, span, mayLack));
}

/** As `readMember`, for a call: a method comes back without its object. */
export function readMethod(
  frame: Frame,
  object: Value,
  name: string,
  span: Span,
  mayLack: boolean = false,
): Value {
  if (object.kind === "unknown") return object;
  const found = findMember(frame, object, name, span);
  if (found) return found;
  if (object.kind === "object" && (mayLack || isAllowedToLack(frame, object, name))) return NOTHING;
  return missingMember(frame, object, name, span);
}

function findMember(frame: Frame, object: Value, name: string, span: Span): Value | undefined {
  if (object.kind === "object")
    return isHiddenMember(frame, object, name)
      ? undefined
      : readSlot(frame, object, object, name, span);
  if (object.kind === "class") return readSlot(frame, object.statics, object, name, span);
  if (object.kind === "native") {
    if (object.place) return object.place(frame, string(name), span).read();
    const member = object.members?.get(name);
    return typeof member === "function" ? member(frame) : member;
  }
  if (name === "length" && object.kind === "array") return lengthOf(frame, object, span);
  if (name === "length" && object.kind === "string") return int(object.value.length, true);
  const hasMethods = ["array", "string", "promise", "int", "fraction"].includes(object.kind);
  return hasMethods
    ? frame.walk.build.interpreter.builtInMethod(frame, object, name, span)
    : undefined;
}

/** Constant fields become a table in ROM; anything else takes a branch for each object. */
function readChosenMember(
  frame: Frame,
  choice: Choice,
  name: string,
  span: Span,
  mayLack: boolean,
): Value {
  const options = checkDefined(frame, choice, `read \`${writtenName(name)}\``);
  const rows = rowsOf(frame, choice);
  const column = rows?.records.columns.get(name);
  if (rows && column) return loadElement(frame, column, rows.index, span);
  const constants = options.map((option) => constantMember(frame, option, name, span));
  if (!constants.includes(undefined)) {
    const values = constants.map((value, at) => bound(options[at], value!));
    return select(frame, values, choice.index, writtenName(name));
  }
  const isInSome = options.some((option) => option.kind === "object" && ownerOf(option, name));
  return switchOn(frame, choice.index, options.length, (at) =>
    readMember(frame, options[at], name, span, mayLack || isInSome),
  );
}

/** A member whose value never changes, so that finding it runs no code. */
export function constantMember(
  frame: Frame,
  object: Value,
  name: string,
  span: Span,
): Value | undefined {
  const hasFixedLength = object.kind === "string" || (object.kind === "array" && !object.growth);
  if (name === "length" && hasFixedLength) return findMember(frame, object, name, span);
  if (object.kind !== "object" || isHiddenMember(frame, object, name)) return undefined;
  const slot = ownerOf(object, name)?.slots.get(name);
  if (slot?.kind === "method") return slot.closure;
  if (slot?.kind !== "field" || slot.presence || object.construction) return undefined;
  return peekCell(frame, slot.cell, span);
}

/** The library reads options that may be absent; the user's code needs a type that allows it. */
function isAllowedToLack(frame: Frame, object: ObjectValue, name: string): boolean {
  return (frame.isLibrary && !object.class) || declaredFieldType(object, name) !== undefined;
}

/** A method that is read as a value keeps its `this`. */
export function bound(self: Value, method: Value): Value {
  const object = self.kind === "class" ? self.statics : self;
  if (method.kind !== "closure" || !takesThis(method) || object.kind !== "object") return method;
  let native = object.boundMethods?.get(method);
  if (!native) {
    native = {
      kind: "native",
      name: method.name ?? "method",
      boundTo: self,
      method,
      isPure: true,
      call: (frame, invocation) => frame.call(method, { ...invocation, self }),
    };
    (object.boundMethods ??= new Map()).set(method, native);
  }
  return native;
}

export function missingMember(frame: Frame, object: Value, slot: string, span: Span): Value {
  const name = writtenName(slot);
  const called =
    isEntity(object) && isHeldByUser(object)
      ? `\`${nameOf(object)}\``
      : object.kind === "object"
        ? "this object"
        : describe(object);
  if (object.kind === "text") return refuseText(frame, object, span);
  if (object === NOTHING) {
    const message = `this is always undefined, so it has no \`${name}\``;
    return frame.error("unknown-member", span, message, "Give it a value first, or write `?.`.");
  }
  const known = memberNames(object).filter(
    (each) => object.kind !== "object" || !isHiddenMember(frame, object, each),
  );
  let help = didYouMean(name, known);
  if (frame.isLibrary) help = "Check the arguments of this call against its declaration.";
  help ??=
    known.length > 0 && known.length <= 12
      ? `It has ${known.join(", ")}.`
      : helpForKind(object, "Check the name.");
  return frame.error("unknown-member", span, `${called} has no \`${name}\``, help);
}

function memberNames(object: Value | undefined): string[] {
  if (object?.kind === "native") return [...(object.members?.keys() ?? [])];
  if (object?.kind === "class") return memberNames(object.statics);
  if (object?.kind !== "object") return [];
  const own = [...object.slots.keys()].filter((name) => !isPrivateSlot(name));
  return [...new Set([...own, ...memberNames(object.prototype)])];
}
