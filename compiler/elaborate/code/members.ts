// Reading `a.b` and `a[b]`, on any kind of value.

import type { Span } from "../../../lang/source.ts";
import { didYouMean } from "../../../lang/suggest.ts";
import type { Expression, Index, Member } from "../../../lang/syntax/ast.ts";
import { registerPlace, SYSTEM_REGISTERS } from "../intrinsics/hardware.ts";
import type { Frame } from "../state/frame.ts";
import { helpForKind } from "../values/conversion.ts";
import { assumePresent } from "../values/maybe.ts";
import { isHeldByUser, nameOf } from "../values/naming.ts";
import { dispatch, select, switchOn } from "../values/select.ts";
import {
  type Choice,
  type Closure,
  constantOf,
  describe,
  int,
  INVALID,
  type Native,
  NOTHING,
  type ObjectValue,
  type Static,
  string,
  type Value,
} from "../values/value.ts";
import { withInts } from "./arithmetic.ts";
import { arrayMethod, explainMissingArrayMethod } from "./array-methods.ts";
import { readChosenElement, readElement } from "./arrays.ts";
import { callValue, invocationAt } from "./calls.ts";
import { evaluate } from "./expressions.ts";
import { declaredFieldType, inherited, keysOf } from "./objects.ts";
import { constantText } from "./text.ts";
import { checkDefined, checkIndex } from "./traps.ts";

/** Whether a `?.` in this chain makes all of it undefined when its object is. */
export function isOptional(node: Expression): boolean {
  if (node.kind === "Call") return node.optional || isOptional(node.callee);
  return (
    (node.kind === "Member" || node.kind === "Index") && (node.optional || isOptional(node.object))
  );
}

/** Runs `use` on the value, unless `node` is an optional chain and the value is undefined. */
export function unlessShortCircuited(
  frame: Frame,
  node: Expression,
  value: Value,
  use: (value: Value) => Value,
): Value {
  const mayBeNothing =
    value === NOTHING || (value.kind === "choice" && value.options.includes(NOTHING));
  if (!mayBeNothing || !isOptional(node)) return use(value);
  if (value.kind !== "choice") return NOTHING;
  return dispatch(frame, value, (option) => (option === NOTHING ? NOTHING : use(option)));
}

export function access(frame: Frame, node: Member | Index): Value {
  if (node.kind === "Member" && node.object.kind === "Super") return readSuper(frame, node);
  return unlessShortCircuited(frame, node, evaluate(frame, node.object), (object) =>
    node.kind === "Member"
      ? readMember(frame, object, node.name, node.nameSpan)
      : readIndex(frame, object, evaluate(frame, node.index), node.span),
  );
}

function readSuper(frame: Frame, { name, nameSpan }: Member): Value {
  const self = frame.scope.findSelf();
  const getter = inherited(self?.home?.parent, "getters", name);
  if (getter)
    return callValue(frame, getter, { ...invocationAt(frame, nameSpan, []), self: self?.value });
  return (
    inherited(self?.home?.parent, "methods", name) ??
    missing(frame, self?.value ?? NOTHING, name, nameSpan)
  );
}

/** With `mayLack`, a field that is not there is undefined. */
export function readMember(
  frame: Frame,
  object: Value,
  name: string,
  span: Span,
  mayLack: boolean = false,
): Value {
  if (object.kind === "unknown") return object;
  if (object.kind === "choice") return readChosenMember(frame, object, name, span);
  const found = findMember(frame, object, name, span);
  if (
    found?.kind === "closure" &&
    object.kind === "object" &&
    found.node.usesThis &&
    !found.node.isArrow
  )
    return bind(object, found);
  if (found) return found;
  if (object.kind === "object" && (mayLack || isAllowedToLack(frame, object, name))) return NOTHING;
  return missing(frame, object, name, span);
}

/** A method comes back without its object. */
export function findMember(
  frame: Frame,
  object: Value,
  name: string,
  span: Span,
): Value | undefined {
  switch (object.kind) {
    case "object": {
      if (isHidden(frame, object, name)) return undefined;
      const cell = object.fields.get(name);
      if (cell) return cell.read(frame, span);
      const getter = object.getters.get(name) ?? inherited(object.class, "getters", name);
      if (getter)
        return callValue(frame, getter, { ...invocationAt(frame, span, []), self: object });
      return inherited(object.class, "methods", name);
    }
    case "class":
      return (
        findMember(frame, object.statics, name, span) ??
        (object.parent && findMember(frame, object.parent, name, span))
      );
    case "array":
      object.readIn = frame.pass;
      return name === "length" ? int(object.items.length, true) : arrayMethod(frame, object, name);
    case "string":
      if (name === "length") return int(object.value.length, true);
      return name === "charCodeAt" ? characterCodes(object.value) : undefined;
    case "native": {
      if (object === SYSTEM_REGISTERS) return registerPlace(frame, string(name), span).read();
      const member = object.members?.get(name);
      return typeof member === "function" ? member(frame) : member;
    }
    default:
      return undefined;
  }
}

/** What the library does not declare is its own, and may change from release to release. */
export function isHidden({ isLibrary, pass }: Frame, object: ObjectValue, name: string): boolean {
  const isLibrarys = object.class?.node.span.file.isLibrary ?? false;
  return isLibrarys && !isLibrary && !pass.build.program.publicMembers.has(name);
}

/** Constant fields become a table in ROM; anything else takes a branch for each object. */
function readChosenMember(frame: Frame, choice: Choice, name: string, span: Span): Value {
  const options = checkDefined(frame, choice, `read \`${name}\``);
  const constants = options.map((option) => constantMember(frame, option, name));
  if (!constants.includes(undefined))
    return select(frame, constants as Value[], choice.index, name);
  const mayLack = options.some((option) => option.kind === "object" && option.fields.has(name));
  return switchOn(frame, choice.index, options.length, (at) =>
    readMember(frame, options[at], name, span, mayLack),
  );
}

function constantMember(frame: Frame, object: Static, name: string): Value | undefined {
  if (name === "length" && (object.kind === "array" || object.kind === "string"))
    return findMember(frame, object, name, frame.origin.span);
  if (object.kind !== "object" || isHidden(frame, object, name)) return undefined;
  const value = object.fields.get(name)?.peek(frame);
  return value?.kind === "closure" && value.node.usesThis ? undefined : value;
}

/** The library reads options that may be absent; the user's code needs a type that allows it. */
function isAllowedToLack(frame: Frame, object: ObjectValue, name: string): boolean {
  return (frame.isLibrary && !object.class) || declaredFieldType(object, name) !== undefined;
}

function bind(object: ObjectValue, method: Closure): Native {
  let bound = object.boundMethods.get(method);
  if (!bound) {
    bound = {
      kind: "native",
      name: method.name ?? "method",
      call: (frame, invocation) => callValue(frame, method, { ...invocation, self: object }),
    };
    object.boundMethods.set(method, bound);
  }
  return bound;
}

function characterCodes(text: string): Native {
  const codes = text.split("").map((character) => int(character.charCodeAt(0)));
  return {
    kind: "native",
    name: "charCodeAt",
    isPure: true,
    call: (frame, { args, span }) => pick(frame, codes, args[0] ?? int(0), span),
  };
}

function pick(frame: Frame, values: readonly Value[], index: Value, span: Span): Value {
  return withInts(frame, [index], span, "an index", (at) => {
    checkIndex(frame, at, int(values.length), "the string", span);
    return values.length > 0 ? select(frame, values, at.operand, "text") : int(0);
  });
}

export function readIndex(frame: Frame, object: Value, key: Value, span: Span): Value {
  if (object.kind === "unknown") return object;
  if (key.kind === "unknown") return key;
  if (key.kind === "maybe") return readIndex(frame, object, assumePresent(frame, key), span);
  if (key.kind === "string") return readMember(frame, object, key.value, span);
  if (key.kind === "choice")
    return dispatch(frame, key, (option) => readIndex(frame, object, option, span));
  switch (object.kind) {
    case "array":
      return readElement(frame, object, key, span);
    case "choice":
      return readChosenElement(frame, object, key, span);
    case "string":
      return pick(frame, object.value.split("").map(string), key, span);
    case "object": {
      const keys = keysOf(frame, object, key, span);
      if (!keys) return INVALID;
      return switchOn(frame, keys.index, keys.names.length, (at) =>
        readMember(frame, object, keys.names[at], span),
      );
    }
    default:
      if (object.kind === "native" && object.namesByValue && key.kind === "int") {
        const names = Object.fromEntries(object.namesByValue);
        if (constantOf(key) !== undefined)
          return string(names[constantText(key) ?? ""] ?? "undefined");
        return { kind: "text", parts: [{ value: key.operand, format: { names } }] };
      }
      return frame.error(
        "type-mismatch",
        span,
        `${describe(object)} cannot be indexed`,
        helpForKind(object, "Index an array."),
      );
  }
}

export function missing(frame: Frame, object: Value, name: string, span: Span): Value {
  if (object.kind === "array") return explainMissingArrayMethod(frame, name, span);
  const called =
    "id" in object && isHeldByUser(object)
      ? `\`${nameOf(object)}\``
      : object.kind === "object"
        ? "this object"
        : describe(object);
  const known = memberNames(object).filter(
    (each) => object.kind !== "object" || !isHidden(frame, object, each),
  );
  let help = didYouMean(name, known);
  if (object.kind === "promise")
    help = "Write `await` before the call instead of chaining to its promise.";
  else if (object.kind === "string")
    help = "Strings exist only at compile time: they have `length`, `charCodeAt`, `+` and `===`.";
  else if (frame.isLibrary) help = "Check the arguments of this call against its declaration.";
  help ??=
    known.length > 0 && known.length <= 12
      ? `It has ${known.join(", ")}.`
      : helpForKind(object, "Check the name.");
  return frame.error("unknown-member", span, `${called} has no \`${name}\``, help);
}

function memberNames(object: Value): string[] {
  if (object.kind === "native") return [...(object.members?.keys() ?? [])];
  if (object.kind === "class") return memberNames(object.statics);
  if (object.kind !== "object") return [];
  const names = [...object.fields.keys(), ...object.getters.keys()];
  for (let of = object.class; of; of = of.parent)
    names.push(...of.methods.keys(), ...of.getters.keys());
  return names;
}
