import type { ClassMember, ClassNode, Expression, Method } from "./ast.ts";
import type { Cst } from "./cst.ts";
import { readExpression, readKey, readOptional, readSuffix } from "./read-expression.ts";
import { readFunction, readModifiers } from "./read-function.ts";
import { readIdentifier } from "./read-literal.ts";
import { readBlock } from "./read-statement.ts";
import { readAnnotation, readOptionalAnnotation } from "./read-type.ts";
import { readTypeArguments, readTypeParameters } from "./read-type.ts";

const COMMON_MODIFIERS = ["public", "private", "protected", "static", "override", "abstract"];
const METHOD_MODIFIERS = [...COMMON_MODIFIERS, "async", "get", "set"];
const FIELD_MODIFIERS = [...COMMON_MODIFIERS, "readonly", "declare", "accessor"];

export function readClass(node: Cst): ClassNode {
  readModifiers(node, []);
  const name = node.find("name");
  const heritage = node.find("Extends");
  const members = Array.from(node.items("ClassMember", "broken"), readMember);
  return {
    kind: "Class",
    span: node.span,
    id: name && readIdentifier(name),
    isAbstract: node.has("abstract"),
    typeParameters: readTypeParameters(node),
    superclass: heritage && readSuperclass(heritage),
    superTypeArguments: heritage ? readTypeArguments(heritage) : [],
    implemented: node.find("Implements")?.all("TypeName").map(readAnnotation) ?? [],
    members: members.filter((member) => member !== undefined),
  };
}

function readSuperclass(node: Cst): Expression {
  const primary = node.get("Primary");
  let value = readExpression(primary);
  for (const suffix of node.all("Suffix")) value = readSuffix(value, primary, suffix.first);
  return value;
}

function readMember(member: Cst): ClassMember | undefined {
  if (member.rule === "broken") {
    member.reading.reportBroken(member, "ClassMember");
    return undefined;
  }
  const { span, last: node } = member;
  const modifiers = readModifiers(
    member,
    node.rule === "Method" ? METHOD_MODIFIERS : FIELD_MODIFIERS,
  );
  if (modifiers.has("abstract") || modifiers.has("declare")) return undefined;
  const isStatic = modifiers.has("static");
  if (node.rule === "Block") {
    if (!isStatic) node.first.error("Statements in a class belong in a method or the constructor.");
    return { kind: "StaticBlock", span, body: readBlock(node) };
  }
  if (node.rule === "Field") {
    return {
      kind: "Field",
      span,
      key: readKey(node.first),
      isStatic,
      isReadonly: modifiers.has("readonly"),
      isOptional: /^\s*[?!]/.test(node.text.slice(node.first.span.end - node.span.start)),
      annotation: readOptionalAnnotation(node),
      init: readOptional(node.find("Initializer")),
    };
  }
  if (node.rule !== "Method" || !node.has("Block")) return undefined;
  const key = readKey(node.get("Key"));
  const isConstructor = key.kind === "String" && key.value === "constructor" && !isStatic;
  if (isConstructor && modifiers.has("async"))
    node.first.error("A constructor cannot be `async`.", "Do the waiting in a method.");
  const accessor = (["get", "set"] as const).find((word) => modifiers.has(word));
  const role: Method["role"] = isConstructor ? "constructor" : (accessor ?? "method");
  const method = readFunction(node, modifiers.has("async"), isConstructor);
  return { kind: "Method", span, role, key, isStatic, function: method };
}
