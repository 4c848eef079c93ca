import type { Expression, Property, PropertyKey, Spread, Template } from "./ast.ts";
import { joinSpans, type Cst } from "./cst.ts";
import { readClass } from "./read-class.ts";
import { readFunction, readModifiers } from "./read-function.ts";
import { readIdentifier, readNumber, readString, readTemplateText } from "./read-literal.ts";
import { readCompound, readOperand } from "./read-operators.ts";
import { readTypeArguments } from "./read-type.ts";

export function readExpression(node: Cst): Expression {
  switch (node.rule) {
    case "Assignment":
    case "Atom":
    case "Primary":
    case "Target":
    case "ForTest":
    case "ForUpdate":
      return readExpression(node.first);
    case "Initializer":
    case "CaseTest":
    case "Parenthesised":
    case "ComputedKey":
      return readExpression(node.parts[1]);
    case "Expression": {
      if (node.parts.length === 1) return readExpression(node.first);
      const expressions = node.all("Assignment").map(readExpression);
      return { kind: "Sequence", span: node.span, expressions };
    }
    case "Compound":
      return readCompound(node);
    case "Operand":
      return readOperand(node);
    case "name":
      return node.text === "undefined"
        ? { kind: "Nothing", span: node.span }
        : readIdentifier(node);
    case "number":
      return readNumber(node);
    case "string":
      return readString(node);
    case "template":
      return readTemplate(node);
    case "true":
    case "false":
      return { kind: "Boolean", span: node.span, value: node.rule === "true" };
    case "null":
      return { kind: "Nothing", span: node.span };
    case "this":
      return { kind: "This", span: node.span };
    case "super":
      return { kind: "Super", span: node.span };
    case "ArrayLiteral":
      return { kind: "Array", span: node.span, elements: readElements(node) };
    case "ObjectLiteral": {
      const items = node.items("Pair", "Shorthand", "ObjectMethod", "Spread");
      const properties = Array.from(items, readProperty);
      return { kind: "Object", span: node.span, properties };
    }
    case "Arrow":
    case "FunctionExpression":
      return readFunction(node);
    case "Class":
      return readClass(node);
    case "New":
      return readNew(node);
    case "Yield":
      return node.first.refuse("generator");
    case "regex":
      return node.refuse("regex");
    case "DynamicImport":
      return node.refuse("dynamicImport");
    case "MetaProperty":
      return node.refuse(node.has("new") ? "newTarget" : "importMeta");
    default:
      return node.error(`\`${node.text}\` needs an object.`, `Write \`this.${node.text}\`.`);
  }
}

export function readOptional(node: Cst | undefined): Expression | undefined {
  return node && readExpression(node);
}

/** Applies `.name`, `[index]`, `(arguments)` or a template to what stands before it. */
export function readSuffix(object: Expression, objectNode: Cst, node: Cst): Expression {
  const span = joinSpans(objectNode.span, node.span);
  const optional = node.first.rule === "_terminal" && node.first.text === "?.";
  switch (node.rule) {
    case "Member": {
      const { text: name, span: nameSpan } = node.last;
      return { kind: "Member", span, object, name, nameSpan, optional };
    }
    case "Index": {
      const index = readExpression(node.get("Expression"));
      return { kind: "Index", span, object, index, optional };
    }
    case "Call": {
      const [typeArguments, args] = [readTypeArguments(node), readElements(node.last)];
      return { kind: "Call", span, callee: object, typeArguments, args, optional };
    }
    case "Tagged":
      return { kind: "TaggedTemplate", span, tag: object, template: readTemplate(node.last) };
    default:
      return node.refuse("instantiation");
  }
}

export function readKey(key: Cst): PropertyKey {
  const node = key.first;
  const value = ["word", "privateName"].includes(node.rule) ? undefined : readExpression(node);
  if (value && (node.rule !== "number" || value.kind !== "Integer")) return value;
  return { kind: "String", span: node.span, value: value ? String(value.value) : node.text };
}

function readNew(node: Cst): Expression {
  const primary = node.get("Primary");
  let callee = readExpression(primary);
  for (const suffix of node.all("Member", "Index")) callee = readSuffix(callee, primary, suffix);
  const list = node.find("Arguments");
  const args = list ? readElements(list) : [];
  return { kind: "New", span: node.span, callee, typeArguments: readTypeArguments(node), args };
}

function readTemplate(node: Cst): Template {
  const texts = node.all("templateText").map(readTemplateText);
  const expressions = node.all("applySyntactic").map((part) => readExpression(part.first));
  return { kind: "Template", span: node.span, texts, expressions };
}

function readElements(list: Cst): (Expression | Spread)[] {
  return Array.from(list.items("Element", "Hole"), (node) => {
    if (node.rule === "Element")
      return node.first.rule === "Assignment" ? readExpression(node.first) : readSpread(node);
    const hole: Expression = { kind: "Invalid", span: node.span };
    node.reading.patternOnly.set(hole, () => node.refuse("hole"));
    return hole;
  });
}

function readSpread(node: Cst): Spread {
  const argument = node.get("Assignment");
  const span = joinSpans(node.span, argument.span);
  return { kind: "Spread", span, argument: readExpression(argument) };
}

function readProperty(node: Cst): Property | Spread {
  if (node.rule === "Spread") return readSpread(node);
  const { span } = node;
  if (node.rule === "Shorthand") {
    const key: PropertyKey = { kind: "String", span: node.first.span, value: node.first.text };
    return { kind: "Property", span, role: "value", key, value: readShorthandValue(node) };
  }
  const key = readKey(node.get("Key"));
  if (node.rule === "Pair")
    return { kind: "Property", span, role: "value", key, value: readExpression(node.last) };
  const modifiers = readModifiers(node, ["async", "get", "set"]);
  const role = modifiers.has("get") ? "get" : modifiers.has("set") ? "set" : "method";
  return { kind: "Property", span, role, key, value: readFunction(node, modifiers.has("async")) };
}

function readShorthandValue(node: Cst): Expression {
  const target = readIdentifier(node.first);
  const initializer = node.find("Initializer");
  if (!initializer) return target;
  const value = readExpression(initializer);
  const assignment: Expression = { kind: "Assignment", span: node.span, target, value };
  node.reading.patternOnly.set(assignment, () =>
    initializer.first.error("A field gets its value with `:`.", `Write \`${target.name}: ...\`.`),
  );
  return assignment;
}
