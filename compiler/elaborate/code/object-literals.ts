import type { Span } from "../../../lang/source.ts";
import { didYouMean } from "../../../lang/suggest.ts";
import type { Expression, ObjectLiteral } from "../../../lang/syntax/ast.ts";
import type { ObjectType, Type } from "../../../lang/types.ts";
import { entriesOf, overlaid } from "../data/entries.ts";
import { addSlot, type Entry, makeObject } from "../data/objects.ts";
import { keepAlive } from "../state/events.ts";
import type { Frame } from "../state/frame.ts";
import type { Slot } from "../values/entities.ts";
import { NOTHING, type Value } from "../values/value.ts";
import { branchToValue } from "./conditions.ts";
import { constantKey } from "./targets.ts";
import { makeClosure } from "./variables.ts";

export function objectLiteral(
  frame: Frame,
  node: ObjectLiteral,
  expected: Type | undefined,
): Value {
  const shape = expected?.kind === "object" ? expected : undefined;
  const typeOf = (name: string): Type | undefined =>
    frame.scope.resolve(shape?.fields.get(name)?.type ?? shape?.otherFields);
  const entries = new Map<string, Entry>();
  const accessors = new Map<string, Slot & { kind: "accessor" }>();
  const waiting = new Map<string, () => void>();
  const add = (entry: Entry): void => {
    const { name, span, isPresent } = entry;
    if (isPresent) waiting.get(name)?.();
    const merged = overlaid(frame, entries.get(name), entry);
    entries.set(name, { ...merged, type: typeOf(name) ?? merged.type });
    accessors.delete(name);
    waiting.set(name, keepAlive(frame, [merged.value], span));
  };
  for (const property of node.properties) {
    if (property.kind === "Spread") {
      const source = spreadSource(frame, property.argument);
      if (source.kind === "unknown") return source;
      entriesOf(frame, source, property.span).forEach(add);
      continue;
    }
    const name = constantKey(frame, property.key);
    if (name === undefined) continue;
    const { role, value, key } = property;
    if (shape) checkExpectedField(frame, shape, name, key.span);
    const type = typeOf(name);
    if (value.kind !== "Function")
      add({ name, value: frame.evaluate(value, type), span: value.span });
    else {
      const isAccessor = role === "get" || role === "set";
      const closure = makeClosure(frame, value, { name, expected: isAccessor ? undefined : type });
      if (!isAccessor) add({ name, value: closure, span: key.span });
      else {
        entries.delete(name);
        accessors.set(name, { ...accessors.get(name), kind: "accessor", [role]: closure });
      }
    }
  }
  for (const use of waiting.values()) use();
  const object = makeObject(frame, node, [...entries.values()], { span: node.span });
  for (const [name, slot] of accessors) addSlot(frame, object, name, slot);
  if (shape) object.seenAs.add(shape);
  for (const [name, slot] of object.slots)
    if (slot.kind === "field") slot.cell.isReadonly = shape?.fields.get(name)?.isReadonly ?? false;
  return object;
}

/** In `...(test && { a: 1 })`, what `test` is when it fails has no fields, and so is as good as undefined. */
function spreadSource(frame: Frame, node: Expression): Value {
  if (node.kind !== "Logical" || node.operator !== "&&") return frame.evaluate(node);
  return branchToValue(
    frame,
    node.left,
    () => spreadSource(frame, node.right),
    () => NOTHING,
  );
}

function checkExpectedField(frame: Frame, shape: ObjectType, name: string, span: Span): void {
  if (shape.otherFields || shape.class || shape.fields.size === 0 || shape.fields.has(name)) return;
  const known = [...shape.fields.keys()];
  const help = didYouMean(name, known) ?? `The fields are ${known.join(", ")}.`;
  frame.error("unknown-member", span, `there is no field \`${name}\` to set here`, help);
}
