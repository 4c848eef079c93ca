// The grammar reads `[a, b = 1]` as an array whatever follows it. Here it becomes a pattern.
import type { Span } from "../source.ts";
import type { Expression, Identifier, Invalid, Pattern, PatternElement } from "./ast.ts";
import type { Place, Property, Spread } from "./ast.ts";
import type { Cst, Reading } from "./cst.ts";
import { readExpression } from "./read-expression.ts";

/** What a variable declaration or a parameter declares. */
export function readTarget(node: Cst): Pattern {
  return toPattern(readExpression(node), node.reading, true);
}

export function toPlace(target: Expression | Pattern, reading: Reading): Place {
  if (target.kind === "Identifier" || target.kind === "Invalid") return target;
  if ((target.kind === "Member" || target.kind === "Index") && !target.optional) return target;
  const help = "Only a variable, a field or an element can. To compare, write `===`.";
  return report(reading, target.span, "This cannot be assigned to.", help);
}

export function toPattern(
  target: Expression | Pattern,
  reading: Reading,
  isDeclaration: boolean,
): Pattern {
  const convert = (inner: Expression | Pattern): Pattern =>
    toPattern(inner, reading, isDeclaration);
  const element = (value: Expression): PatternElement => {
    reading.patternOnly.delete(value);
    return value.kind === "Assignment" && !value.operator
      ? { target: convert(value.target), fallback: value.value }
      : { target: convert(value) };
  };
  const { span } = target;
  switch (target.kind) {
    case "Array": {
      const { items, rest } = splitRest(target.elements, reading);
      const elements = items.map((item) =>
        item.kind === "Invalid" && reading.patternOnly.delete(item) ? null : element(item),
      );
      return { kind: "ArrayPattern", span, elements, rest: rest && convert(rest) };
    }
    case "Object": {
      const { items, rest } = splitRest(target.properties, reading);
      const properties = items.map(({ key, value }) => ({ key, ...element(value) }));
      return { kind: "ObjectPattern", span, properties, rest: rest && convert(rest) };
    }
    case "ArrayPattern":
    case "ObjectPattern":
      // Already converted, as the left side of a default.
      if (isDeclaration) placesOf(target).forEach(convert);
      return target;
    case "Identifier":
    case "Invalid":
      return target;
    default:
      return isDeclaration ? report(reading, span, "Expected a name.") : toPlace(target, reading);
  }
}

/** The leaves of a pattern, from left to right. */
function placesOf(pattern: Pattern): Place[] {
  if (pattern.kind !== "ArrayPattern" && pattern.kind !== "ObjectPattern") return [pattern];
  const elements = pattern.kind === "ArrayPattern" ? pattern.elements : pattern.properties;
  const targets = [...elements.map((element) => element?.target), pattern.rest];
  return targets.flatMap((target) => (target ? placesOf(target) : []));
}

export function namesOf(pattern: Pattern): Identifier[] {
  return placesOf(pattern).filter((place) => place.kind === "Identifier");
}

function splitRest<Item extends Expression | Property>(
  list: readonly (Item | Spread)[],
  reading: Reading,
): { items: Item[]; rest?: Expression } {
  const items: Item[] = [];
  let rest: Expression | undefined;
  for (const item of list) {
    if (item.kind !== "Spread") items.push(item);
    else if (item === list.at(-1)) rest = item.argument;
    else report(reading, item.span, "`...` must come last in a pattern.");
  }
  return { items, rest };
}

function report(reading: Reading, span: Span, message: string, help?: string): Invalid {
  reading.diagnostics.error("syntax", span, message, help);
  return { kind: "Invalid", span };
}
