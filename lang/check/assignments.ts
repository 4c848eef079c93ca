// Assignments that the declarations alone show to be wrong.
import { type Diagnostics, type Fix, replacement } from "../diagnostics.ts";
import type { Expression, Identifier, Index, Member } from "../syntax/ast.ts";
import type { Type } from "../types.ts";
import type { Binding } from "./program.ts";
import { memberType } from "./resolve-type.ts";
import { thisFrame, type LexicalScope } from "./scope.ts";

const DESCRIPTIONS: Partial<Record<Binding["kind"], string>> = {
  const: "a `const`",
  function: "a function",
  class: "a class",
  enum: "an enum",
  "enum-member": "a member of an enum",
  namespace: "a module",
  intrinsic: "built in",
};

export function checkVariableStore(
  { name, span, binding }: Identifier,
  scope: LexicalScope,
  diagnostics: Diagnostics,
): void {
  if (!binding) return;
  const isOwn = binding.module === scope.module;
  if (isOwn && (binding.kind === "let" || binding.kind === "param")) {
    binding.isReassigned = true;
    return;
  }
  const isBuiltIn = !binding.span || (!isOwn && binding.span.file.isLibrary);
  const description = isBuiltIn ? "built in" : isOwn ? DESCRIPTIONS[binding.kind] : "imported";
  let help = "Declare a variable of your own with `let`.";
  if (isOwn && binding.kind === "const") help = "Declare it with `let`.";
  if (description === "imported") help = "Change it through a function that its module exports.";
  const notes = isBuiltIn ? [] : [{ message: "It is declared here.", span: binding.span }];
  const message = `\`${name}\` is ${description}, so it cannot be assigned.`;
  const fixes = isOwn && binding.kind === "const" ? constToLet(binding) : undefined;
  diagnostics.add({
    severity: "error",
    code: "assign-to-constant",
    span,
    message,
    help,
    notes,
    fixes,
  });
}

/** Only where the name follows its `const` directly. */
function constToLet({ span, name }: Binding): Fix[] {
  const { file, start: end } = span!;
  const start = file.text.lastIndexOf("const", end);
  if (!/^const\s+$/.test(file.text.slice(start, end))) return [];
  const fix = replacement({ file, start, end: start + "const".length }, "let");
  return [{ ...fix, title: `Declare \`${name}\` with \`let\`` }];
}

export function checkMemberStore(
  target: Member | Index,
  scope: LexicalScope,
  diagnostics: Diagnostics,
): void {
  const report = (message: string, help: string): void =>
    diagnostics.error("assign-to-constant", target.span, message, help);
  const { object } = target;
  const holder = object.kind === "Identifier" ? object.binding : undefined;
  if (holder?.kind === "enum" || holder?.kind === "namespace") {
    const message = `\`${holder.name}\` is ${DESCRIPTIONS[holder.kind]}, so its members cannot be assigned.`;
    return report(message, "Keep the value in a `let` variable.");
  }
  const type = declaredType(object, scope);
  const key = keyOf(target);
  if (type?.kind === "array" && type.isReadonly)
    report("This array is `readonly`.", "Remove `readonly` from its type; it then takes RAM.");
  if (type?.kind !== "object" || !type.fields.get(key)?.isReadonly) return;
  if (object.kind !== "This" || !thisFrame(scope.frame).member?.isConstructor)
    report(`The field \`${key}\` is \`readonly\`.`, "Remove `readonly` from its declaration.");
}

/** The type of an expression where annotations spell it out. Nothing is inferred. */
export function declaredType(node: Expression, scope: LexicalScope): Type | undefined {
  switch (node.kind) {
    case "Identifier":
      return scope.declaring(node.name, "values")?.meaningOf(node.name)?.value?.declaredType?.();
    case "This": {
      const { member } = thisFrame(scope.frame);
      return member?.isStatic ? undefined : member?.class.type;
    }
    case "New": {
      const name = node.callee.kind === "Identifier" ? node.callee.name : "";
      return scope.declaring(name, "types")?.meaningOf(name)?.type?.([]);
    }
    case "Cast":
      return node.annotation?.type;
    case "Member":
    case "Index": {
      const type = declaredType(node.object, scope);
      return type && memberType(type, keyOf(node));
    }
    default:
      return undefined;
  }
}

function keyOf(node: Member | Index): string {
  if (node.kind === "Member") return node.name;
  const { index } = node;
  return index.kind === "String" || index.kind === "Integer" ? String(index.value) : "";
}
