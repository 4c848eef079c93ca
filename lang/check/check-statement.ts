import { didYouMean } from "../suggest.ts";
import type { EnumDeclaration, Expression, For, ForOf, Jump, Labelled } from "../syntax/ast.ts";
import type { Statement, Switch, TypeDeclaration, VariableDeclaration } from "../syntax/ast.ts";
import type { While } from "../syntax/ast.ts";
import { namesOf } from "../syntax/read-pattern.ts";
import type { Type } from "../types.ts";
import { declaredType } from "./assignments.ts";
import { checkAssigned, checkExpression, misplaced } from "./check-expression.ts";
import { checkClass, checkDeclared, checkFunction } from "./check-function.ts";
import type { Context } from "./context.ts";
import type { LexicalScope } from "./scope.ts";
import { checkCondition, checkEffect } from "./slips.ts";

/** Their declarations must have been hoisted into `scope`. */
export function checkStatements(
  statements: readonly Statement[],
  scope: LexicalScope,
  context: Context,
): void {
  for (const statement of statements) checkStatement(statement, scope, context);
}

function checkStatement(node: Statement, scope: LexicalScope, context: Context): void {
  switch (node.kind) {
    case "ExpressionStatement":
      checkEffect(node.expression, context.diagnostics);
      return checkExpression(node.expression, scope, context);
    case "VariableDeclaration":
      return checkVariables(node, scope, context);
    case "FunctionDeclaration":
      return checkFunction(node.function, scope, context);
    case "ClassDeclaration":
      checkClass(node.class, scope, context);
      return checkDeclared(node.id, scope, context);
    case "EnumDeclaration":
      return checkEnum(node, scope, context);
    case "TypeDeclaration":
      return checkType(node, scope, context);
    case "Block": {
      const inner = scope.child();
      context.declarer.hoist(node.body, inner, node);
      return checkStatements(node.body, inner, context);
    }
    case "If":
      checkCondition(node.test, context.diagnostics);
      checkExpression(node.test, scope, context);
      checkStatement(node.consequent, scope, context);
      return node.alternate && checkStatement(node.alternate, scope, context);
    case "Switch":
      return checkSwitch(node, scope, context);
    case "While":
      checkCondition(node.test, context.diagnostics);
      checkExpression(node.test, scope, context);
      return checkBody(node, scope, context);
    case "For":
      checkCondition(node.test, context.diagnostics);
      return checkFor(node, scope.child(), context);
    case "ForOf":
      return checkForOf(node, scope.child(), context);
    case "Try":
      return checkStatements([node.body, node.finaliser], scope, context);
    case "Labelled":
      if (findLabel(node.label, scope)) context.declarer.duplicate(node.label, node.span);
      return checkBody(node, scope, context);
    case "Break":
    case "Continue":
      return checkJump(node, scope, context);
    case "Return":
      if (scope.frame.kind !== "function")
        misplaced(node, context, "`return` is outside any function.", "Use `if` to skip the rest.");
      return checkExpression(node.value, scope, context);
  }
}

function checkVariables(node: VariableDeclaration, scope: LexicalScope, context: Context): void {
  for (const { target, annotation, init } of node.declarators) {
    context.types.annotate(annotation, scope);
    checkExpression(init, scope, context);
    checkDeclared(target, scope, context);
    const variables = namesOf(target).map(({ name }) => scope.values.get(name)!);
    if (target.kind === "Identifier")
      variables[0].declaredType = once(
        () => annotation?.type ?? (init && declaredType(init, scope)),
      );
    if (node.declares === "let" || !makesSomething(init)) context.shouldBeRead.push(...variables);
  }
}

/** A part is often made only for its effect, and named for the simulator. */
function makesSomething(init: Expression | undefined): boolean {
  if (init?.kind === "Await") return makesSomething(init.argument);
  if (init?.kind === "Cast") return makesSomething(init.expression);
  if (init?.kind === "Array")
    return init.elements.some((item) => item.kind !== "Spread" && makesSomething(item));
  return init?.kind === "Call" || init?.kind === "New";
}

/** Gives undefined to a call from within itself, as `const a = b, b = a` would make. */
function once(compute: () => Type | undefined): () => Type | undefined {
  let isStarted = false;
  let type: Type | undefined;
  return () => {
    if (!isStarted) {
      isStarted = true;
      type = compute();
    }
    return type;
  };
}

function checkEnum(node: EnumDeclaration, outer: LexicalScope, context: Context): void {
  checkDeclared(node.id, outer, context);
  const scope = outer.child();
  for (const { id } of node.members) context.declarer.value(id, "enum-member", scope);
  for (const { id, init } of node.members) {
    checkExpression(init, scope, context);
    checkDeclared(id, scope, context);
  }
}

/** Resolves it even if nothing uses it, so that its mistakes are reported. */
function checkType(node: TypeDeclaration, scope: LexicalScope, context: Context): void {
  context.types.withParameters(node.typeParameters, scope);
  scope.types.get(node.id.name)?.([]);
}

function checkSwitch(node: Switch, outer: LexicalScope, context: Context): void {
  checkExpression(node.discriminant, outer, context);
  const scope = outer.child();
  const statements = node.cases.flatMap(({ body }) => body);
  context.declarer.hoist(statements, scope, node);
  scope.frame.targets.push(node);
  for (const { test, body } of node.cases) {
    checkExpression(test, scope, context);
    checkStatements(body, scope, context);
  }
  scope.frame.targets.pop();
}

function checkFor(node: For, scope: LexicalScope, context: Context): void {
  if (node.init?.kind === "VariableDeclaration") context.declarer.variables(node.init, scope);
  if (node.init) checkStatement(node.init, scope, context);
  checkExpression(node.test, scope, context);
  checkExpression(node.update, scope, context);
  checkBody(node, scope, context);
}

function checkForOf(node: ForOf, scope: LexicalScope, context: Context): void {
  const { declares, target } = node;
  if (declares)
    for (const id of namesOf(target))
      context.shouldBeRead.push(context.declarer.value(id, declares, scope));
  checkExpression(node.iterable, scope, context);
  (declares ? checkDeclared : checkAssigned)(target, scope, context);
  checkBody(node, scope, context);
}

function checkBody(
  node: While | For | ForOf | Labelled,
  scope: LexicalScope,
  context: Context,
): void {
  scope.frame.targets.push(node);
  checkStatement(node.body, scope, context);
  scope.frame.targets.pop();
}

const isLoop = (node: Statement): node is While | For | ForOf =>
  node.kind === "While" || node.kind === "For" || node.kind === "ForOf";

function findLabel(label: string, { frame }: LexicalScope): Labelled | undefined {
  return frame.targets.filter((node) => node.kind === "Labelled").find((at) => at.label === label);
}

function checkJump(node: Jump, scope: LexicalScope, context: Context): void {
  const { targets } = scope.frame;
  const isBreak = node.kind === "Break";
  if (node.label === undefined) {
    node.target = targets.findLast((at) => isLoop(at) || (isBreak && at.kind === "Switch"));
    if (node.target) return;
    const message = isBreak
      ? "`break` is outside any loop or `switch`."
      : "`continue` is outside any loop.";
    return misplaced(node, context, message, "To leave a function or a callback, write `return`.");
  }
  const labelled = findLabel(node.label, scope);
  if (!labelled) {
    const labels = targets.flatMap((at) => (at.kind === "Labelled" ? at.label : []));
    const message = `No statement around this one in the same function is labelled \`${node.label}\`.`;
    return context.diagnostics.error(
      "unknown-name",
      node.span,
      message,
      didYouMean(node.label, labels),
    );
  }
  let body = labelled.body;
  while (body.kind === "Labelled") body = body.body;
  if (isLoop(body) || (isBreak && body.kind === "Switch")) node.target = body;
  else if (isBreak) node.target = labelled;
  else misplaced(node, context, `\`${node.label}\` is not a loop, so it cannot be continued.`);
}
