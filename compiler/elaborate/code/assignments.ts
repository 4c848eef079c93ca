import type { Span } from "../../../lang/source.ts";
import type {
  ArithmeticOperator,
  Assignment,
  Expression,
  Index,
  Member,
  Place as PlaceNode,
  Update,
} from "../../../lang/syntax/ast.ts";
import type { Type } from "../../../lang/types.ts";
import { registerPlace, SYSTEM_REGISTERS } from "../intrinsics/hardware.ts";
import type { Cell } from "../state/cell.ts";
import type { Frame } from "../state/frame.ts";
import { clearObstacles } from "../state/setup.ts";
import { needsRam } from "../values/content.ts";
import { nameAfterBinding } from "../values/naming.ts";
import { switchOn, withoutLiteral } from "../values/select.ts";
import { describe, int, INVALID, possibilitiesOf, type Value } from "../values/value.ts";
import { arithmetic } from "./arithmetic.ts";
import { elementPlace } from "./arrays.ts";
import { evaluateList } from "./calls.ts";
import { logical } from "./conditions.ts";
import { cellOf } from "./declarations.ts";
import { evaluate } from "./expressions.ts";
import { fieldPlace, keysOf } from "./objects.ts";
import { destructure, destructureList } from "./patterns.ts";
import { checkDefined } from "./traps.ts";

/** Something that can be assigned to, with its object and index already worked out. */
export interface Place {
  readonly type?: Type;
  read(): Value;
  /** Returns the value as it was stored. */
  write(value: Value, span: Span): Value;
  /** Whether the interrupt routine uses it too. */
  isShared(): boolean;
}

export function noPlace(value: Value = INVALID): Place {
  return { read: () => value, write: () => value, isShared: () => false };
}

export function cellPlace(frame: Frame, cell: Cell, at: Span): Place {
  return {
    type: cell.type,
    read: () => cell.read(frame, at),
    write(value, span) {
      checkKept(frame, value, span);
      return cell.present(cell.write(frame, value, span));
    },
    isShared: () => !cell.options.isCompileTime && cell.isShared(frame),
  };
}

/** Whichever of the places the index picks. */
export function chosenPlace(
  frame: Frame,
  index: Parameters<typeof switchOn>[1],
  places: readonly Place[],
): Place {
  const each = (use: (place: Place) => Value): Value =>
    switchOn(frame, index, places.length, (at) => use(places[at]));
  return {
    type: places[0].type,
    read: () => each((place) => place.read()),
    write: (value, span) => each((place) => place.write(value, span)),
    isShared: () => places.map((place) => place.isShared()).includes(true),
  };
}

export function placeOf(frame: Frame, node: PlaceNode): Place {
  if (node.kind === "Invalid") return noPlace();
  if (node.kind === "Identifier") return variablePlace(frame, node);
  const object = evaluate(frame, node.object);
  const key: Value =
    node.kind === "Member" ? { kind: "string", value: node.name } : evaluate(frame, node.index);
  return memberPlace(frame, object, key, node);
}

function variablePlace(
  frame: Frame,
  { binding, name, span }: PlaceNode & { kind: "Identifier" },
): Place {
  const cell = binding && cellOf(frame, binding, span);
  if (!cell) return noPlace();
  if (cell.isReadonly)
    return noPlace(
      frame.error(
        "not-constant",
        span,
        `\`${name}\` counts a loop that is run at compile time, so the loop's body cannot change it`,
        "Change it only in the head of the `for`.",
      ),
    );
  const place = cellPlace(frame, cell, span);
  return {
    ...place,
    write(value, at) {
      nameAfterBinding(value, binding, false);
      return place.write(value, at);
    },
  };
}

function memberPlace(frame: Frame, object: Value, key: Value, node: Member | Index): Place {
  const { span } = node;
  if (object.kind === "unknown") return noPlace(object);
  if (key.kind === "unknown") return noPlace(key);
  if (object.kind === "choice") {
    const options = checkDefined(frame, object, "assign to a field or element");
    return chosenPlace(
      frame,
      object.index,
      options.map((option) => memberPlace(frame, option, withoutLiteral(key), node)),
    );
  }
  if (object.kind === "array" && node.kind === "Index")
    return elementPlace(frame, object, key, span);
  if (object.kind === "class") return memberPlace(frame, object.statics, key, node);
  if (object.kind === "object") {
    const keys = keysOf(frame, object, key, span);
    if (!keys) return noPlace();
    return chosenPlace(
      frame,
      keys.index,
      keys.names.map((name) => fieldPlace(frame, object, name, span)),
    );
  }
  if (object === SYSTEM_REGISTERS) return registerPlace(frame, key, span);
  const help =
    object.kind === "array"
      ? "An array's length is fixed; keep a count in a variable."
      : "Assign to a variable, a field or an element.";
  return noPlace(
    frame.error(
      "assign-to-constant",
      span,
      `this part of ${describe(object)} cannot be changed`,
      help,
    ),
  );
}

export function assign(frame: Frame, { operator, target, value, span }: Assignment): Value {
  if (target.kind === "ArrayPattern" && value.kind === "Array") {
    destructureList(frame, target, evaluateList(frame, value.elements).values, "assign");
    return { kind: "mixed" };
  }
  if (target.kind === "ArrayPattern" || target.kind === "ObjectPattern") {
    const whole = evaluate(frame, value);
    destructure(frame, target, whole, value.span, "assign");
    return whole;
  }
  const place = placeOf(frame, target);
  const store = (): Value => place.write(evaluate(frame, value, place.type), value.span);
  if (!operator) return store();
  if (operator === "&&" || operator === "||" || operator === "??")
    return logical(frame, operator, place.read(), store, span);
  return modify(frame, place, operator, value, span).after;
}

export function update(frame: Frame, { operator, prefix, target, span }: Update): Value {
  const { before, after } = modify(
    frame,
    placeOf(frame, target),
    operator === "++" ? "+" : "-",
    undefined,
    span,
  );
  return prefix ? after : before;
}

/** `place op= amount`, where the amount is 1 if absent. */
function modify(
  frame: Frame,
  place: Place,
  operator: ArithmeticOperator,
  amount: Expression | undefined,
  span: Span,
): { before: Value; after: Value } {
  const right = (): Value => (amount ? evaluate(frame, amount) : int(1));
  const change = (operand: () => Value): { before: Value; after: Value } => {
    const before = place.read();
    const result = arithmetic(frame, operator, before, operand(), span);
    return { before, after: place.write(result, span) };
  };
  if (!place.isShared()) return change(right);
  // The right side comes first here, so that interrupts are blocked for the change alone.
  const operand = right();
  return frame.atomically(() => change(() => operand));
}

/**
 * There is no heap: code that makes an object has one place for it, however often it runs.
 * Keeping such an object would show the next one's values in it.
 */
export function checkKept(frame: Frame, value: Value, span: Span): void {
  if (frame.isLibrary || frame.isEvaluating) return;
  const { pass } = frame;
  for (const kept of possibilitiesOf(value)) {
    if (!("id" in kept) || !kept.obstacles) continue;
    const { obstacles } = kept;
    pass.whenSettled.push(() => {
      if (!hasState(kept, new Set()) || clearObstacles(pass, obstacles)) return;
      frame.error(
        "not-at-top-level",
        span,
        `this keeps ${describe(kept)} that is made anew each time its code runs, and the NY6 has no heap`,
        "Make it once, at top level, and change its fields or elements here.",
      );
    });
  }
}

function hasState(value: Value | Cell, visited: Set<unknown>): boolean {
  if (visited.has(value)) return false;
  visited.add(value);
  switch (value.kind) {
    case "cell":
      return (
        needsRam(value.seen) || (value.seen.kind === "one" && hasState(value.seen.value, visited))
      );
    case "object":
      return (
        Boolean(value.obstacles) &&
        [...value.fields.values()].some((cell) => hasState(cell, visited))
      );
    case "array":
      return (
        Boolean(value.obstacles) &&
        (value.isInRam.seen || value.items.some((item) => hasState(item, visited)))
      );
    case "closure":
      return capturesState(value);
    default:
      return false;
  }
}

/** Whether the closure may use a run-time variable that is made anew with it. */
function capturesState({ node, scope, obstacles }: Value & { kind: "closure" }): boolean {
  if (!obstacles) return false;
  const { file, start, end } = node.span;
  const words = new Set(file.text.slice(start, end).split(/[^\p{ID_Continue}$]+/u));
  return [...scope.cells].some(([binding, cell]) => {
    const isRenewed = binding.owner !== undefined || !binding.module?.bindings.includes(binding);
    return binding.isCaptured && isRenewed && words.has(binding.name) && needsRam(cell.seen);
  });
}
