import type { ClassNode, Field, Identifier, New } from "../../../lang/syntax/ast.ts";
import { Frame } from "../state/frame.ts";
import { freshId, idOf, type Scope } from "../state/scope.ts";
import { copyPerCall } from "../state/setup.ts";
import { nameAfterClass } from "../values/naming.ts";
import {
  type ClassValue,
  describe,
  NOTHING,
  type ObjectValue,
  type Value,
} from "../values/value.ts";
import { callValue, evaluateArguments, type Invocation } from "./calls.ts";
import { initialise, makeClosure, scopeWith } from "./declarations.ts";
import { evaluate } from "./expressions.ts";
import {
  allocateObject,
  constantKey,
  declareField,
  initialiseField,
  settleFields,
} from "./objects.ts";
import { execute } from "./statements.ts";

export function defineClass(
  frame: Frame,
  node: ClassNode,
  id: Identifier | undefined = node.id,
): ClassValue {
  const { scope } = frame;
  const statics = allocateObject(frame, node.members, node.span);
  const of = scope.once(node, (): ClassValue => ({
    kind: "class",
    id: freshId(),
    node,
    scope,
    statics,
    methods: new Map(),
    getters: new Map(),
    setters: new Map(),
    isTransient: frame.isEvaluating,
  }));
  nameAfterClass(statics, node.id?.name ?? "class");
  if (node.superclass) {
    const parent = evaluate(frame, node.superclass);
    if (parent.kind === "class") of.parent = parent;
    else if (parent.kind !== "unknown")
      frame.error(
        "type-mismatch",
        node.superclass.span,
        `a class cannot extend ${describe(parent)}`,
        "Name a class.",
      );
  }
  defineMethods(frame, of);
  // Its static members may use its name.
  if (id?.binding) initialise(frame, id.binding, of, node.span);
  initialiseStatics(frame, of);
  return of;
}

function defineMethods(frame: Frame, of: ClassValue): void {
  for (const member of of.node.members) {
    if (member.kind !== "Method") continue;
    const { role, isStatic, span } = member;
    const name = role === "constructor" ? role : constantKey(frame, member.key);
    if (name === undefined) continue;
    const closure = makeClosure(frame, member.function, {
      name: `${of.node.id?.name ?? "class"}.${name}`,
      home: of,
    });
    if (role === "constructor") of.constructorFunction = closure;
    else if (role !== "method")
      (isStatic ? of.statics : of)[role === "get" ? "getters" : "setters"].set(name, closure);
    else if (isStatic) initialiseField(frame, of.statics, { name, value: closure, span });
    else of.methods.set(name, closure);
  }
}

function initialiseStatics(frame: Frame, of: ClassValue): void {
  frame.inScope(scopeWith(of.scope, of, { value: of, home: of }), () => {
    for (const member of of.node.members) {
      if (member.kind === "StaticBlock") execute(frame, member.body);
      else if (member.kind === "Field" && member.isStatic) defineField(frame, of.statics, member);
    }
    settleFields(frame, of.statics);
  });
}

function defineField(
  frame: Frame,
  object: ObjectValue,
  { key, annotation, init, isReadonly, span }: Field,
): void {
  const name = constantKey(frame, key);
  if (name === undefined) return;
  const type = frame.scope.resolve(annotation?.type);
  declareField(object, name, span, type).isReadonly = isReadonly;
  if (!init) return;
  const value =
    init.kind === "Function"
      ? makeClosure(frame, init, { name, expected: type })
      : evaluate(frame, init, type);
  initialiseField(frame, object, { name, value, span: init.span, type });
}

export function newExpression(frame: Frame, node: New): Value {
  const of = evaluate(frame, node.callee);
  if (of.kind === "unknown") return of;
  if (of.kind === "native" && of.name === "Array")
    return callValue(frame, of, evaluateArguments(frame, node, of, "value"));
  if (of.kind !== "class") {
    const help =
      of.kind === "native" && of.name === "Promise"
        ? "Write an async function, and wait with `await delay(ms)` or `await until(() => ...)`."
        : "Name a class that is known at compile time.";
    return frame.error(
      "unsupported",
      node.callee.span,
      `\`new\` cannot make ${describe(of)} on the NY6`,
      help,
    );
  }
  let owner: ClassValue | undefined = of;
  while (owner && !owner.constructorFunction) owner = owner.parent;
  const invocation = evaluateArguments(
    frame,
    node,
    owner?.constructorFunction ?? NOTHING,
    "discard",
  );
  const unknown = invocation.args.find(
    (arg) => arg.kind === "unknown" && (arg.isPending || of.node.span.file.isLibrary),
  );
  if (unknown) return unknown;
  const object = allocateObject(frame, `new ${idOf(node)} ${of.id}`, node.span, of);
  const { typeParameters } = of.node;
  object.typeArguments = new Map(
    invocation.typeArguments
      ?.slice(0, typeParameters.length)
      .map((type, at) => [typeParameters[at], type]),
  );
  construct(frame, of, object, invocation);
  settleFields(frame, object);
  return object;
}

export function construct(
  frame: Frame,
  of: ClassValue,
  object: ObjectValue,
  invocation: Invocation,
): void {
  const { constructorFunction, parent } = of;
  if (constructorFunction) {
    if (!frame.isEvaluating) copyPerCall(frame.pass, constructorFunction.node);
    callValue(frame, constructorFunction, { ...invocation, self: object });
    return;
  }
  if (parent) construct(frame, parent, object, invocation);
  initialiseFields(frame, of, object, invocation.span);
}

/** In a constructor: at its start, or after `super(...)`. */
export function beginConstruction(frame: Frame, of: ClassValue, object: ObjectValue): void {
  for (const { property, target, annotation, span } of of.constructorFunction?.node.params ?? []) {
    if (!property || target.kind !== "Identifier") continue;
    const entry = {
      name: target.name,
      value: evaluate(frame, target),
      span,
      type: frame.scope.resolve(annotation?.type),
    };
    initialiseField(frame, object, entry).isReadonly = property === "readonly";
  }
  initialiseFields(frame, of, object, frame.origin.span);
}

/** The initialisers run in the class's own scope, as part of the caller's IR function. */
function initialiseFields(
  caller: Frame,
  of: ClassValue,
  object: ObjectValue,
  span: Invocation["span"],
): void {
  const self: Scope["self"] = { value: object, home: of, isConstructing: true };
  const outer = caller.isEvaluating ? of.scope.transient() : of.scope;
  const scope = scopeWith(outer, object, self);
  scope.typeArguments = object.typeArguments;
  const frame = new Frame(caller.pass, {
    builder: caller.builder,
    scope,
    thread: caller.thread,
    origin: { span: of.node.span, caller: { span, caller: caller.origin.caller } },
    parent: caller,
    calledAt: span,
    isEvaluating: caller.isEvaluating,
  });
  for (const member of of.node.members) {
    if (member.kind !== "Field" || member.isStatic) continue;
    frame.at(member.span);
    defineField(frame, object, member);
  }
}
