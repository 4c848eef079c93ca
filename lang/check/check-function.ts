import type { Span } from "../source.ts";
import type { ClassMember, ClassNode, FunctionNode, Pattern } from "../syntax/ast.ts";
import { namesOf } from "../syntax/read-pattern.ts";
import { checkExpression, checkPattern } from "./check-expression.ts";
import { checkStatements } from "./check-statement.ts";
import type { Context } from "./context.ts";
import type { ClassContext, Frame, LexicalScope } from "./scope.ts";

export function checkFunction(
  node: FunctionNode,
  outer: LexicalScope,
  context: Context,
  member?: ClassContext,
): void {
  const { types, declarer } = context;
  const frame: Frame = {
    kind: "function",
    parent: outer.frame,
    function: node,
    member,
    targets: [],
  };
  const scope = types.withParameters(node.typeParameters, outer).child(frame);
  for (const { target, annotation } of node.params) {
    for (const id of namesOf(target)) {
      const own = id === target ? annotation : undefined;
      declarer.value(id, "param", scope, { annotation: own }).declaredType = () => own?.type;
    }
  }
  for (const { target, annotation, fallback } of node.params) {
    types.annotate(annotation, scope);
    checkExpression(fallback, scope, context);
    checkDeclared(target, scope, context);
  }
  types.annotate(node.result, scope);
  if (node.body.kind !== "Block") return checkExpression(node.body, scope, context);
  declarer.hoist(node.body.body, scope, node.body);
  checkStatements(node.body.body, scope, context);
}

/** Checks a declaration's pattern, after which its names can be used. */
export function checkDeclared(pattern: Pattern, scope: LexicalScope, context: Context): void {
  checkPattern(pattern, scope, context, (leaf) => {
    if (leaf.kind === "Identifier") scope.values.get(leaf.name)!.isReady = true;
  });
}

export function checkClassExpression(node: ClassNode, outer: LexicalScope, context: Context): void {
  const scope = outer.child();
  const type = context.types.instances(node, node.id?.name ?? "class", scope);
  if (node.id) {
    context.declarer.value(node.id, "class", scope);
    scope.types.set(node.id.name, type);
  }
  checkClass(node, scope, context);
}

export function checkClass(node: ClassNode, outer: LexicalScope, context: Context): void {
  const { types } = context;
  const scope = types.withParameters(node.typeParameters, outer);
  checkExpression(node.superclass, scope, context);
  for (const annotation of [...node.superTypeArguments, ...node.implemented])
    types.annotate(annotation, scope);
  checkDistinct(node.members, context);
  for (const member of node.members) {
    const isStatic = member.kind === "StaticBlock" || member.isStatic;
    const isConstructor = member.kind === "Method" && member.role === "constructor";
    const place: ClassContext = { class: node, isStatic, isConstructor };
    if (member.kind !== "StaticBlock") checkExpression(member.key, scope, context);
    if (member.kind === "Method") {
      checkFunction(member.function, scope, context, place);
      continue;
    }
    const parent = scope.frame;
    const inner = scope.child({
      ...parent,
      kind: "initialiser",
      parent,
      member: place,
      targets: [],
    });
    if (member.kind === "StaticBlock") checkStatements([member.body], inner, context);
    else {
      types.annotate(member.annotation, scope);
      checkExpression(member.init, inner, context);
    }
  }
}

/** Only a getter and a setter may share a name. */
function checkDistinct(members: readonly ClassMember[], { declarer }: Context): void {
  const seen = new Map<string, Span>();
  const claim = (name: string, span: Span, slots: readonly string[]): void => {
    const earlier = slots.map((slot) => seen.get(`${slot} ${name}`)).find(Boolean);
    if (earlier) declarer.duplicate(name, span, earlier);
    for (const slot of slots) seen.set(`${slot} ${name}`, span);
  };
  for (const member of members) {
    if (member.kind === "StaticBlock" || member.key.kind !== "String") continue;
    const role = member.kind === "Method" ? member.role : "field";
    const slots = role === "get" || role === "set" ? [role] : ["get", "set"];
    const side = member.isStatic ? "static-" : "";
    claim(
      member.key.value,
      member.key.span,
      slots.map((slot) => side + slot),
    );
    for (const { property, target } of member.kind === "Method" ? member.function.params : [])
      if (property && target.kind === "Identifier") claim(target.name, target.span, slots);
  }
}
