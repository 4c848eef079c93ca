// `array`, `Array` and the typed arrays.

import type { Span } from "../../../lang/source.ts";
import { type IntType, type Type, TYPED_ARRAYS } from "../../../lang/types.ts";
import { LONGEST_ARRAY, makeArray } from "../data/arrays.ts";
import { charactersOf, readIndex } from "../data/indexing.ts";
import { readMember } from "../data/members.ts";
import { testOptions } from "../emit/comparisons.ts";
import { emptyValueOf } from "../emit/conversion.ts";
import { dispatch, valueOfTest } from "../emit/select.ts";
import { keepAlive } from "../state/events.ts";
import type { Frame } from "../state/frame.ts";
import type { Invocation } from "../state/instance.ts";
import type { Native } from "../values/entities.ts";
import { int, INVALID, NOTHING, possibilitiesOf, type Value } from "../values/value.ts";
import { mapEach, mappedArray } from "./mapping.ts";
import { constantNumber, type Implementation, membersOf, pure } from "./native.ts";

function requestedLength(frame: Frame, value: Value | undefined, span: Span): number | undefined {
  const length = constantNumber(frame, value, span, "an array's length");
  if (length === undefined || (length >= 0 && length <= LONGEST_ARRAY)) return length;
  frame.error(
    "out-of-range",
    span,
    `an array cannot have ${length} elements`,
    `Give it 0 to ${LONGEST_ARRAY}.`,
  );
  return undefined;
}

function elementTypeOf(
  { scope }: Frame,
  { typeArguments, expected }: Invocation,
): Type | undefined {
  return (
    typeArguments?.[0] ?? (expected?.kind === "array" ? scope.resolve(expected.element) : undefined)
  );
}

function emptyArray(frame: Frame, call: Invocation): Value {
  const length = requestedLength(frame, call.args[0], call.span);
  if (length === undefined) return INVALID;
  const element = elementTypeOf(frame, call);
  const zero = element ? emptyValueOf(frame, element) : int(0);
  return makeArray(
    frame,
    call.site,
    Array.from({ length }, () => zero),
    { span: call.span, element },
  );
}

function arrayOf(frame: Frame, call: Invocation): Value {
  const { args, site, span, spans } = call;
  return makeArray(frame, site, args, { span, spans, element: elementTypeOf(frame, call) });
}

/** One number is a length, and anything else the elements. */
function arrayConstructor(frame: Frame, call: Invocation): Value {
  const isLength = call.args.length === 1 && call.args[0].kind === "int";
  return (isLength ? emptyArray : arrayOf)(frame, call);
}

function arrayFrom(frame: Frame, call: Invocation): Value {
  const [source = NOTHING, callback] = call.args;
  const { span, site } = call;
  if (source.kind === "choice")
    return dispatch(frame, source, (option, at) =>
      arrayFrom(frame, { ...call, args: call.args.with(0, option), site: `${site} of ${at}` }),
    );
  const characters = source.kind === "string" ? charactersOf(source.value) : undefined;
  const length =
    characters?.length ?? requestedLength(frame, readMember(frame, source, "length", span), span);
  if (length === undefined) return INVALID;
  const useSource = keepAlive(frame, [source], span);
  const itemAt = (at: number): Value => {
    useSource();
    return characters?.[at] ?? readIndex(frame, source, int(at), span, true);
  };
  if (callback)
    return mappedArray(
      frame,
      mapEach(frame, length, (at) => [itemAt(at), int(at)], callback, call),
      callback,
      call,
    );
  const own = source.kind === "array" && !source.isTyped ? source.element.type : undefined;
  const items = Array.from({ length }, (_, at) => itemAt(at));
  return makeArray(frame, site, items, { span, element: elementTypeOf(frame, call) ?? own });
}

function typedArray([name, element]: [string, IntType]): Native {
  const typed =
    (make: (frame: Frame, call: Invocation) => Value): Implementation =>
    (frame, call) => {
      const expected: Type = { kind: "array", element, isReadonly: false };
      const made = make(frame, { ...call, expected, typeArguments: [] });
      for (const each of possibilitiesOf(made)) if (each.kind === "array") each.isTyped = true;
      return made;
    };
  const construct = typed((frame, call) => {
    const [first = int(0)] = call.args;
    return first.kind === "int"
      ? emptyArray(frame, { ...call, args: [first] })
      : arrayFrom(frame, call);
  });
  return {
    kind: "native",
    name,
    construct: (frame, call) => construct(frame, call) ?? NOTHING,
    members: membersOf([
      pure(`${name}.from`, typed(arrayFrom)),
      pure(`${name}.of`, typed(arrayOf)),
    ]),
  };
}

const isArray = pure("Array.isArray", (frame, { args: [value = NOTHING] }) => {
  const holds = (option: Value): boolean => option.kind === "array" && !option.isTyped;
  return valueOfTest(
    frame,
    value.kind === "choice" ? testOptions(frame, value, holds) : holds(value),
  );
});

export const ARRAY_MAKERS: readonly Native[] = [
  pure("array", emptyArray),
  {
    ...pure("Array", arrayConstructor),
    construct: arrayConstructor,
    members: membersOf([pure("Array.from", arrayFrom), pure("Array.of", arrayOf), isArray]),
  },
  ...[...TYPED_ARRAYS].map(typedArray),
];
