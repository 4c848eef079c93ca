import type { Declarator, EnumMember, Identifier, Statement, VariableDeclaration } from "./ast.ts";
import type { Cst } from "./cst.ts";
import { readClass } from "./read-class.ts";
import { readOptional } from "./read-expression.ts";
import { readFunction } from "./read-function.ts";
import { readIdentifier } from "./read-literal.ts";
import { namesOf, readTarget } from "./read-pattern.ts";
import { readObjectType, readOptionalAnnotation } from "./read-type.ts";
import { readType, readTypeParameters } from "./read-type.ts";

/** `unnamed` is the name for a function or class that has none, after `export default`. */
export function readDeclaration(node: Cst, unnamed?: Identifier): Statement | undefined {
  if (node.rule === "VariableStatement") return readVariables(node.first);
  if (node.rule === "Declare") return readAmbient(node.last);
  const { span } = node;
  const name = node.find("name");
  if (node.rule === "Namespace" || node.rule === "ImportAlias") {
    if (name) node.reading.assumedNames.push(name.text);
    return node.first.refuse(node.rule === "Namespace" ? "namespace" : "importAlias");
  }
  const id = name ? readIdentifier(name) : unnamed;
  if (!id) return node.first.error(`This ${node.rule.toLowerCase()} needs a name.`);
  switch (node.rule) {
    case "Function":
      if (!node.has("Block")) return undefined;
      return { kind: "FunctionDeclaration", span, id, function: { ...readFunction(node), id } };
    case "Class":
      return { kind: "ClassDeclaration", span, id, class: readClass(node) };
    case "Enum":
      return {
        kind: "EnumDeclaration",
        span,
        id,
        members: Array.from(node.items("EnumMember"), readMember),
      };
    default: {
      const isInterface = node.rule === "Interface";
      const definition = isInterface
        ? readObjectType(node.last, node.all("TypeName").map(readType))
        : readType(node.get("Type"));
      const typeParameters = readTypeParameters(node);
      return { kind: "TypeDeclaration", span, id, isInterface, typeParameters, definition };
    }
  }
}

export function readVariables(node: Cst, isLoopVariable = false): VariableDeclaration {
  const keyword = node.first;
  const declares = keyword.rule === "let" || keyword.rule === "var" ? "let" : "const";
  const declarators = node.all("Declarator").map((part): Declarator => {
    const target = readTarget(part.first);
    const init = readOptional(part.find("Initializer"));
    const declarator = { kind: "Declarator", span: part.span, target, init } as const;
    if (init || isLoopVariable || (declares === "let" && target.kind === "Identifier"))
      return { ...declarator, annotation: readOptionalAnnotation(part) };
    const help = "Give it one with `=`, or declare a plain `let`.";
    return { ...declarator, init: part.first.error(`\`${part.first.text}\` needs a value.`, help) };
  });
  if (keyword.rule === "Using") keyword.refuse("using");
  if (keyword.rule === "var") {
    keyword.refuse("var");
    for (const { target } of declarators)
      for (const { name } of namesOf(target)) node.reading.assumedNames.push(name);
  }
  return { kind: "VariableDeclaration", span: node.span, declares, declarators };
}

function readMember(node: Cst): EnumMember {
  const id = readIdentifier(node.first);
  return { kind: "EnumMember", span: id.span, id, init: readOptional(node.find("Initializer")) };
}

/** After `declare`, only types and enums say anything that the compiler can use. */
function readAmbient(node: Cst): Statement | undefined {
  const isKept = ["Interface", "TypeAlias", "Enum"].includes(node.first.rule);
  return isKept ? readDeclaration(node.first) : undefined;
}
