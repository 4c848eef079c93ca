import { type Fix, insertion } from "../diagnostics.ts";
import type {
  Await,
  Expression,
  FunctionNode,
  Identifier,
  Node,
  Pattern,
  Spread,
} from "../syntax/ast.ts";
import { textOf } from "../source.ts";
import { checkMemberStore, checkVariableStore } from "./assignments.ts";
import { checkClassExpression, checkFunction } from "./check-function.ts";
import type { Context } from "./context.ts";
import type { Binding } from "./program.ts";
import { type Frame, thisFrame, type LexicalScope, type Variable } from "./scope.ts";
import { checkCondition } from "./slips.ts";

export function checkExpression(
  node: Expression | Spread | undefined,
  scope: LexicalScope,
  context: Context,
): void {
  if (!node) return;
  const check = (part: Expression | Spread | undefined): void =>
    checkExpression(part, scope, context);
  switch (node.kind) {
    case "Identifier": {
      const variable = resolve(node, scope, context);
      if (variable) variable.isRead = true;
      return;
    }
    case "This":
      return checkThis(node, scope, context);
    case "Super":
      return misplaced(node, context, "`super` must be called, or followed by a member's name.");
    case "Template":
    case "Sequence":
      return node.expressions.forEach(check);
    case "TaggedTemplate":
      check(node.tag);
      return check(node.template);
    case "Array":
      return node.elements.forEach(check);
    case "Object":
      for (const property of node.properties)
        if (property.kind === "Spread") check(property);
        else [property.key, property.value].forEach(check);
      return;
    case "Function":
      return checkFunction(node, withOwnName(node, scope, context), context);
    case "Class":
      return checkClassExpression(node, scope, context);
    case "Member":
    case "Index":
      if (node.object.kind === "Super") checkSuper(node.object, false, scope, context);
      else check(node.object);
      if (textOf(node.span) === "Math.random") context.names.link("random");
      return node.kind === "Index" ? check(node.index) : undefined;
    case "Call":
    case "New":
      if (node.callee.kind === "Super") checkSuper(node.callee, true, scope, context);
      else check(node.callee);
      for (const argument of node.typeArguments) context.types.annotate(argument, scope);
      return node.args.forEach(check);
    case "Unary":
      return check(node.operand);
    case "Update":
      check(node.target);
      return checkStore(node.target, scope, context);
    case "Binary":
    case "Logical":
      check(node.left);
      return check(node.right);
    case "InstanceOf":
      return [node.value, node.class].forEach(check);
    case "Conditional":
      checkCondition(node.test, context.diagnostics);
      return [node.test, node.consequent, node.alternate].forEach(check);
    case "Assignment":
      checkAssigned(node.target, scope, context);
      if (node.operator && node.target.kind === "Identifier") check(node.target);
      return check(node.value);
    case "Await":
      checkAwait(node, scope, context);
      return check(node.argument);
    case "Spread":
      return check(node.argument);
    case "Cast":
      context.types.annotate(node.annotation, scope);
      return check(node.expression);
  }
}

/** Checks a pattern's keys and defaults, and hands each leaf to `visit`, in the order of running. */
export function checkPattern(
  pattern: Pattern,
  scope: LexicalScope,
  context: Context,
  visit: (leaf: Expression) => void,
): void {
  if (pattern.kind !== "ArrayPattern" && pattern.kind !== "ObjectPattern") return visit(pattern);
  if (pattern.kind === "ObjectPattern")
    for (const { key } of pattern.properties) checkExpression(key, scope, context);
  for (const element of pattern.kind === "ArrayPattern" ? pattern.elements : pattern.properties) {
    if (!element) continue;
    checkExpression(element.fallback, scope, context);
    checkPattern(element.target, scope, context, visit);
  }
  if (pattern.rest) checkPattern(pattern.rest, scope, context, visit);
}

/** The left side of an assignment. */
export function checkAssigned(pattern: Pattern, scope: LexicalScope, context: Context): void {
  checkPattern(pattern, scope, context, (leaf) => {
    if (leaf.kind === "Identifier") resolve(leaf, scope, context);
    else checkExpression(leaf, scope, context);
    checkStore(leaf, scope, context);
  });
}

function checkStore(target: Expression, scope: LexicalScope, context: Context): void {
  const { diagnostics, deferred } = context;
  if (target.kind === "Identifier") checkVariableStore(target, scope, diagnostics);
  else if (target.kind === "Member" || target.kind === "Index")
    deferred.push(() => checkMemberStore(target, scope, diagnostics));
}

function resolve(node: Identifier, scope: LexicalScope, context: Context): Variable | undefined {
  const variable = context.names.value(node.name, node.span, scope);
  if (!variable) return undefined;
  const { binding, frame, isReady } = variable;
  if (frame === scope.frame && !isReady) {
    const message = `\`${node.name}\` is used before its declaration.`;
    const notes = [{ message: "It is declared here.", span: binding.span }];
    const help = "Move the declaration above this line.";
    context.diagnostics.error("used-before-declaration", node.span, message, help, notes);
    return undefined;
  }
  if (frame) noteCapture(binding, frame, scope.frame);
  node.binding = binding;
  return variable;
}

/** Each function and class between a variable's use and its declaration captures it. */
function noteCapture(binding: Binding, declaredIn: Frame, usedIn: Frame): void {
  for (let frame = usedIn; frame !== declaredIn && frame.parent; frame = frame.parent) {
    binding.isCaptured = true;
    if (frame.kind === "function") (frame.function!.captures ??= new Set()).add(binding);
    if (frame.member) (frame.member.class.captures ??= new Set()).add(binding);
  }
}

/** A function expression's name is seen only inside it. */
function withOwnName(
  node: Extract<Expression, { kind: "Function" }>,
  outer: LexicalScope,
  { declarer }: Context,
): LexicalScope {
  if (!node.id) return outer;
  const scope = outer.child();
  declarer.value(node.id, "function", scope, { function: node }).isReady = true;
  return scope;
}

function checkThis(node: Node<string>, scope: LexicalScope, context: Context): void {
  const holder = thisFrame(scope.frame);
  if (holder.kind === "top") {
    const help = "Use it in a method of a class or object. An arrow function has no `this`.";
    return misplaced(node, context, "`this` means nothing here.", help);
  }
  if (holder.kind === "function" && holder !== scope.frame) holder.function!.sharesThis = true;
  for (let frame = scope.frame; ; frame = frame.parent!) {
    if (frame.kind === "function") frame.function!.usesThis = true;
    if (frame === holder) return;
  }
}

function checkSuper(
  node: Node<"Super">,
  isCall: boolean,
  scope: LexicalScope,
  context: Context,
): void {
  const { member } = thisFrame(scope.frame);
  if (!member?.class.superclass)
    misplaced(node, context, "`super` can only be used in a class that `extends` another.");
  else if (isCall && !member.isConstructor)
    misplaced(node, context, "`super(...)` belongs in a constructor.", "Write `super.name(...)`.");
  else checkThis(node, scope, context);
}

function checkAwait(node: Await, { frame }: LexicalScope, context: Context): void {
  if (frame.kind === "top" || (frame.kind === "function" && frame.function?.isAsync)) return;
  const canBeAsync = frame.kind === "function" && !frame.member?.isConstructor;
  const form = frame.function?.isArrow ? "async () => { ... }" : "async function name() { ... }";
  const help = canBeAsync
    ? `Put \`async\` before the function, as in \`${form}\`.`
    : "Do the waiting in an `async` method.";
  const span = { ...node.span, end: node.span.start + "await".length };
  const message = "`await` is used in a function that is not `async`.";
  const fixes = canBeAsync && frame.function ? makeAsync(frame.function, frame.member) : [];
  context.diagnostics.add({ severity: "error", code: "misplaced", span, message, help, fixes });
}

function makeAsync(node: FunctionNode, member: LexicalScope["frame"]["member"]): Fix[] {
  const { span, result, isArrow } = node;
  const method = member?.class.members.find(
    (each) => each.kind === "Method" && each.function === node,
  );
  const isPlain = isArrow || span.file.text.startsWith("function", span.start);
  const start = isPlain
    ? span.start
    : method?.kind === "Method" && method.role === "method"
      ? method.key.span.start
      : undefined;
  if (start === undefined) return [];
  const type = result?.syntax.span;
  const promise = type
    ? [insertion(type, type.start, "Promise<"), insertion(type, type.end, ">")]
    : [];
  const edits = [insertion(span, start, "async "), ...promise].flatMap((fix) => fix.edits);
  return [{ title: "Make the function `async`", edits }];
}

export function misplaced(
  { span }: Node<string>,
  { diagnostics }: Context,
  message: string,
  help?: string,
): void {
  diagnostics.error("misplaced", span, message, help);
}
