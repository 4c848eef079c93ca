import type { FunctionNode, Parameter } from "./ast.ts";
import { joinSpans, type Cst } from "./cst.ts";
import { readExpression, readOptional } from "./read-expression.ts";
import { readIdentifier } from "./read-literal.ts";
import { readTarget } from "./read-pattern.ts";
import { readBlock } from "./read-statement.ts";
import { readAnnotation, readOptionalAnnotation, readTypeParameters } from "./read-type.ts";

const PROPERTY_MODIFIERS = ["public", "private", "protected", "readonly", "override"];

/** Any function that has a body. A method's `async` is among its modifiers, so it is passed in. */
export function readFunction(
  node: Cst,
  isAsync = node.has("async"),
  isConstructor = false,
): FunctionNode {
  if (node.has("*")) node.parts.find((part) => part.text === "*")!.refuse("generator");
  const isArrow = node.rule === "Arrow";
  const name = node.find("name");
  const signature = node.find("Signature");
  const result = signature?.find("Result");
  return {
    kind: "Function",
    span: node.span,
    id: name && !isArrow ? readIdentifier(name) : undefined,
    isArrow,
    isAsync,
    typeParameters: signature ? readTypeParameters(signature.first) : [],
    params: signature ? readParameters(signature.first, isConstructor) : [bareParameter(name!)],
    result: result && readAnnotation(result),
    body: node.last.rule === "Block" ? readBlock(node.last) : readExpression(node.last),
    usesThis: false,
  };
}

/** The words before a member or parameter. Decorators stand there too, and are refused. */
export function readModifiers(node: Cst, allowed: readonly string[]): ReadonlySet<string> {
  for (const decorator of node.all("Decorator")) decorator.refuse("decorator");
  const words = new Set<string>();
  for (const modifier of node.all("modifier")) {
    if (allowed.includes(modifier.text)) words.add(modifier.text);
    else modifier.error(`\`${modifier.text}\` cannot be used here.`, "Remove it.");
  }
  return words;
}

function bareParameter(name: Cst): Parameter {
  const target = readIdentifier(name);
  return { kind: "Parameter", span: target.span, target, optional: false, rest: false };
}

function readParameters(list: Cst, isConstructor: boolean): Parameter[] {
  const nodes = list.all("Parameter").filter((node) => !node.has("this"));
  return nodes.map((node) => {
    const modifiers = readModifiers(node, isConstructor ? PROPERTY_MODIFIERS : []);
    const rest = node.has("...");
    if (rest && node !== nodes.at(-1)) node.error("A rest parameter must come last.");
    return {
      kind: "Parameter",
      span: joinSpans(node.span, node.parts.at(-2)!.span),
      target: readTarget(node.get("Target")),
      annotation: readOptionalAnnotation(node),
      fallback: readOptional(node.find("Initializer")),
      optional: node.has("?"),
      rest,
      property: modifiers.has("readonly") ? "readonly" : modifiers.size ? "mutable" : undefined,
    };
  });
}
