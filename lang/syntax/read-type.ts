import { UNKNOWN, type TypeParameter } from "../types.ts";
import type { FunctionTypeSyntax, ObjectTypeSyntax, TypeAnnotation } from "./ast.ts";
import type { TypeMember, TypeName, TypeSyntax } from "./ast.ts";
import { checkChain, type Cst } from "./cst.ts";
import { readNumber, readString } from "./read-literal.ts";

export function readAnnotation(node: Cst): TypeAnnotation {
  const syntax = readType(node);
  return { kind: "TypeAnnotation", span: syntax.span, syntax, type: UNKNOWN };
}

/** The `: Type` among the parts of `parent`. */
export function readOptionalAnnotation(parent: Cst): TypeAnnotation | undefined {
  const node = parent.find("Annotation");
  return node && readAnnotation(node);
}

export function readTypeArguments(parent: Cst): TypeAnnotation[] {
  return parent.find("TypeArguments")?.all("Type").map(readAnnotation) ?? [];
}

export function readTypeParameters(parent: Cst): TypeParameter[] {
  const nodes = parent.find("TypeParameters")?.all("TypeParameter") ?? [];
  return nodes.map((node) => {
    const [constraint, fallback] = [node.find("Constraint"), node.find("TypeDefault")];
    return {
      name: node.all("name").at(-1)!.text,
      constraint: constraint && readType(constraint.last),
      fallback: fallback && readType(fallback.last),
    };
  });
}

export function readType(node: Cst): TypeSyntax {
  switch (node.rule) {
    case "Type":
    case "Result":
    case "PrimaryType":
      return readType(node.first);
    case "Annotation":
    case "ParenthesisedType":
      return readType(node.get("Type"));
    case "PlainType":
      return named(node, node.first.text);
    case "TypeName":
      return readTypeName(node);
    case "TypeQuery":
      return { kind: "TypeQuery", span: node.span, path: readTypeName(node.last).path };
    case "Predicate":
      return named(node, "boolean");
    case "Assertive":
      return named(node, "void");
    case "templateType":
      return named(node, "string");
    case "string":
      return { kind: "LiteralType", span: node.span, value: readString(node).value };
    case "NumberType": {
      const number = readNumber(node.last);
      if (number.kind !== "Integer") return computed(node);
      const value = node.has("-") ? -number.value : number.value;
      return { kind: "LiteralType", span: node.span, value };
    }
    case "Combination":
      return node.has("Condition") ? computed(node) : readCombination(node);
    case "FunctionType":
    case "Signature":
      return readFunctionType(node);
    case "ObjectType":
      return node.all("TypeMember").some((member) => member.has("Mapped"))
        ? computed(node)
        : readObjectType(node, []);
    case "TupleType":
      return readTuple(node);
    default:
      return computed(node);
  }
}

export function readObjectType(node: Cst, bases: readonly TypeSyntax[]): ObjectTypeSyntax {
  const members = Array.from(node.items("TypeMember"), readTypeMember).filter((member) => !!member);
  return { kind: "ObjectType", span: node.span, bases, members };
}

const named = (node: Cst, name: string): TypeName => ({
  kind: "TypeName",
  span: node.span,
  path: [name],
  args: [],
});
const computed = (node: Cst): TypeSyntax => ({ kind: "ComputedType", span: node.span });

function readTypeName(node: Cst): TypeName {
  const path = node.all("word").map((word) => word.text);
  const args = node.find("TypeArguments")?.all("Type").map(readType) ?? [];
  return { kind: "TypeName", span: node.span, path, args };
}

/** `&` binds tighter than `|`. */
function readCombination(node: Cst): TypeSyntax {
  const groups = [[readTypeOperand(node.get("TypeOperand"))]];
  for (const step of node.all("Combined")) {
    if (step.has("|")) groups.push([]);
    groups.at(-1)!.push(readTypeOperand(step.last));
  }
  const join = (kind: "UnionType" | "IntersectionType", parts: TypeSyntax[]): TypeSyntax =>
    parts.length === 1 ? parts[0] : { kind, span: node.span, parts };
  const alternatives = groups.map((group) => join("IntersectionType", group));
  return join("UnionType", alternatives);
}

function readTypeOperand(node: Cst): TypeSyntax {
  const { span } = node;
  const indexes = node.all("TypeIndex");
  if (checkChain(indexes, "brackets")) return computed(node);
  let type = readType(node.get("PrimaryType"));
  for (const brackets of indexes) {
    const index = brackets.find("Type");
    type = index
      ? { kind: "IndexedType", span, object: type, index: readType(index) }
      : { kind: "ArrayType", span, element: type, isReadonly: false };
  }
  const prefix = node.find("typePrefix")?.text;
  if (!prefix) return type;
  if (prefix === "readonly" && (type.kind === "ArrayType" || type.kind === "TupleType"))
    return { ...type, isReadonly: true };
  return computed(node);
}

function readTuple(node: Cst): TypeSyntax {
  const elements = [...node.items("TupleElement")];
  if (elements.some((element) => element.has("...")))
    return { kind: "ArrayType", span: node.span, element: computed(node), isReadonly: false };
  const types = elements.map((element) => readType(element.get("Type")));
  return { kind: "TupleType", span: node.span, elements: types, isReadonly: false };
}

function readFunctionType(node: Cst): FunctionTypeSyntax {
  const list = node.get("Parameters");
  const result = node.find("Result");
  const params = list.all("Parameter").filter((parameter) => !parameter.has("this"));
  return {
    kind: "FunctionType",
    span: node.span,
    typeParameters: readTypeParameters(list).map(({ name }) => name),
    params: params.map((parameter) => readType(parameter.find("Annotation") ?? parameter)),
    result: result ? readType(result) : computed(node),
  };
}

function readTypeMember(member: Cst): TypeMember | undefined {
  const node = member.last;
  const modifiers = member.all("modifier").map((modifier) => modifier.text);
  const isReadonly = modifiers.includes("readonly");
  if (node.rule === "IndexSignature") return { type: readType(node.last), isReadonly };
  const key = node.find("Key")?.first;
  if (!key || key.rule === "ComputedKey" || modifiers.includes("set")) return undefined;
  const name = key.rule === "string" ? readString(key).value : key.text;
  const type = readType(node.last);
  const isGetter = modifiers.includes("get") && type.kind === "FunctionType";
  return { name, type: isGetter ? type.result : type, isReadonly };
}
