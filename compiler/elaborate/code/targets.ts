// The left side of an assignment.

import type { Span } from "../../../lang/source.ts";
import type {
  Expression,
  Identifier,
  Index,
  Member,
  Place as PlaceNode,
} from "../../../lang/syntax/ast.ts";
import { cellPlace, memberPlace, slotPlace } from "../data/places.ts";
import { chosenPlace, noPlace } from "../emit/cells.ts";
import { demandConstant } from "../state/constants.ts";
import { keepAlive } from "../state/events.ts";
import type { Frame } from "../state/frame.ts";
import { decide } from "../state/shape.ts";
import type { ObjectValue, Place } from "../values/entities.ts";
import { nameAfterBinding } from "../values/naming.ts";
import { constantText, string, type Value } from "../values/value.ts";
import { cellOf } from "./variables.ts";

export function placeOf(frame: Frame, node: PlaceNode): Place {
  if (node.kind === "Invalid") return noPlace();
  if (node.kind === "Identifier") return variablePlace(frame, node);
  const object = frame.evaluate(node.object);
  const useObject = keepAlive(frame, [object], node.span);
  const key = keyOf(frame, node);
  const place =
    node.object.kind === "Super"
      ? superPlace(frame, object, key, node.span)
      : memberPlace(frame, object, key, node.span);
  return {
    ...place,
    write(value, span) {
      useObject();
      return place.write(value, span);
    },
  };
}

export function keyOf(frame: Frame, node: Member | Index): Value {
  return node.kind === "Member"
    ? string(frame.scope.slotName(node.name))
    : frame.evaluate(node.index);
}

export function constantKey(frame: Frame, key: Expression): string | undefined {
  const value = frame.early(() => frame.evaluate(key));
  const name = constantText(value);
  if (name === undefined) demandConstant(frame, value, key.span, "the name of a field");
  return name;
}

/** Where `super.name` starts its search. */
export function superObject(frame: Frame): ObjectValue | undefined {
  const self = frame.scope.findSelf();
  const parent = self?.class?.parent;
  return self?.isStatic ? parent?.statics : parent?.methods;
}

function superPlace(frame: Frame, self: Value, key: Value, span: Span): Place {
  const name = constantText(key);
  if (name === undefined) return noPlace(demandConstant(frame, key, span, "a member of `super`"));
  const of = (receiver: Value): Place =>
    receiver.kind === "object" || receiver.kind === "class"
      ? slotPlace(frame, superObject(frame), receiver, name, span)
      : noPlace();
  return self.kind === "choice" ? chosenPlace(frame, self.index, self.options.map(of)) : of(self);
}

function variablePlace(frame: Frame, { binding, span }: Identifier): Place {
  const cell = binding && cellOf(frame, binding, span);
  if (!cell) return noPlace();
  if (cell.counts) decide(frame.walk, frame.walk.build.shape.unpredictable, cell.counts);
  const place = cellPlace(frame, cell, span);
  return {
    ...place,
    write(value, at) {
      cellOf(frame, binding, span);
      nameAfterBinding(value, binding, false);
      return place.write(value, at);
    },
  };
}
