// Defining classes, and `new`.

import type { Call, ClassNode, Identifier, New } from "../../../lang/syntax/ast.ts";
import { constant } from "../../ir/visit.ts";
import {
  addSlot,
  allocateObject,
  constructing,
  initialiseField,
  newObject,
} from "../data/objects.ts";
import { switchOn } from "../emit/select.ts";
import { checkDefined } from "../emit/traps.ts";
import { demandConstant } from "../state/constants.ts";
import { keepAlive } from "../state/events.ts";
import type { Frame } from "../state/frame.ts";
import type { Invocation } from "../state/instance.ts";
import { freshId, idOf } from "../state/scope.ts";
import { copyPerCall } from "../state/shape.ts";
import type { ClassValue } from "../values/entities.ts";
import { nameAfterClass, privateSlotName, writtenName } from "../values/naming.ts";
import {
  describe,
  INVALID,
  isEntity,
  NOTHING,
  possibilitiesOf,
  type Value,
} from "../values/value.ts";
import { evaluateArguments } from "./arguments.ts";
import {
  beginConstruction,
  bindThis,
  defineField,
  initialiseFields,
  slotNameOf,
} from "./fields.ts";
import { capture, initialise, makeClosure, readThis } from "./variables.ts";

export function defineClass(
  frame: Frame,
  node: ClassNode,
  id: Identifier | undefined = node.id,
): Value {
  const parent = node.superclass && frame.evaluate(node.superclass);
  if (parent?.kind === "unknown") return declared(frame, id, parent);
  if (parent && parent.kind !== "class") {
    const { span } = node.superclass!;
    const failed =
      parent.kind === "choice"
        ? demandConstant(frame, parent, span, "the class to extend")
        : frame.error(
            "type-mismatch",
            span,
            `a class cannot extend ${describe(parent)}`,
            "Name a class of your own.",
          );
    return declared(frame, id, failed);
  }
  const scope = frame.scope.child(node.members);
  const statics = allocateObject(frame, `statics ${idOf(node)}`, node.span);
  const of = frame.scope.once(node, (): ClassValue => ({
    kind: "class",
    id: freshId(),
    node,
    scope,
    statics,
    methods: newObject(frame, node.span),
    isTransient: frame.isEvaluating,
  }));
  [of.parent, statics.prototype, of.methods.prototype] = [parent, parent?.statics, parent?.methods];
  scope.privateNames = privateNamesOf(of);
  capture(frame, of);
  nameAfterClass(statics, node.id?.name ?? "class");
  constructing(frame, statics, () => {
    frame.inScope(scope, () => defineMethods(frame, of));
    // Its static members may use its name.
    declared(frame, id, of);
    frame.inScope(scope.child("static"), () => initialiseStatics(frame, of));
  });
  return of;
}

function declared(frame: Frame, id: Identifier | undefined, value: Value): Value {
  if (id?.binding) initialise(frame, id.binding, value, id.span);
  return value;
}

function privateNamesOf(of: ClassValue): Map<string, string> {
  let depth = 0;
  for (let above = of.parent; above; above = above.parent) depth++;
  const names = of.node.members.flatMap((member) =>
    member.kind !== "StaticBlock" && member.key.kind === "String" ? member.key.value : [],
  );
  return new Map(
    names.filter((name) => name[0] === "#").map((name) => [name, privateSlotName(name, depth)]),
  );
}

function defineMethods(frame: Frame, of: ClassValue): void {
  for (const member of of.node.members) {
    if (member.kind !== "Method") continue;
    const { role, isStatic, span } = member;
    const name = role === "constructor" ? role : slotNameOf(frame, member.key);
    if (name === undefined) continue;
    const title = `${of.node.id?.name ?? "class"}.${writtenName(name)}`;
    const closure = makeClosure(frame, member.function, { name: title, class: of, isStatic });
    const owner = isStatic ? of.statics : of.methods;
    const other = owner.slots.get(name);
    if (role === "constructor") of.constructorFunction = closure;
    else if (role !== "method") {
      const pair = other?.kind === "accessor" ? other : undefined;
      addSlot(frame, owner, name, { ...pair, kind: "accessor", [role]: closure });
    } else if (isStatic) initialiseField(frame, owner, { name, value: closure, span });
    else addSlot(frame, owner, name, { kind: "method", closure });
  }
}

function initialiseStatics(frame: Frame, of: ClassValue): void {
  bindThis(frame, of, of, true);
  for (const member of of.node.members) {
    if (member.kind === "StaticBlock") frame.execute(member.body);
    else if (member.kind === "Field" && member.isStatic) defineField(frame, of.statics, member);
  }
}

function constructorOf(of: Value | undefined): Value {
  if (of?.kind !== "class") return NOTHING;
  return of.constructorFunction ?? constructorOf(of.parent);
}

export function newExpression(frame: Frame, node: New): Value {
  const callee = frame.evaluate(node.callee);
  if (callee.kind === "unknown") return callee;
  if (callee.kind === "native" && callee.construct) {
    const invocation = evaluateArguments(frame, node, callee, "value");
    return (
      invocation.args.find(({ kind }) => kind === "unknown") ?? callee.construct(frame, invocation)
    );
  }
  const classes =
    callee.kind === "choice" ? checkDefined(frame, callee, "make an object") : [callee];
  if (!classes.every((of) => of.kind === "class")) {
    const help =
      callee.kind === "native" && callee.name === "Promise"
        ? "Write an async function, and wait with `await delay(ms)` or `await until(() => ...)`."
        : "Name a class.";
    return frame.error(
      "unsupported",
      node.callee.span,
      `\`new\` cannot make ${describe(callee)} on the NY6`,
      help,
    );
  }
  const invocation = evaluateArguments(frame, node, constructorOf(classes[0]), "discard", callee);
  const index = callee.kind === "choice" ? callee.index : constant(0);
  return switchOn(frame, index, classes.length, (at) =>
    instantiate(frame, classes[at], node, invocation),
  );
}

function instantiate(frame: Frame, of: ClassValue, node: New, invocation: Invocation): Value {
  const { args, typeArguments = [] } = invocation;
  const { isLibrary } = of.node.span.file;
  const unknown = args.find((arg) => arg.kind === "unknown" && (arg.isPending || isLibrary));
  if (unknown) return unknown;
  const useArguments = keepAlive(frame, args, node.span);
  const object = allocateObject(frame, `new ${idOf(node)} ${of.id}`, node.span, of);
  useArguments();
  const useObject = keepAlive(frame, [object], node.span);
  const { typeParameters } = of.node;
  object.typeArguments = new Map(
    typeArguments.slice(0, typeParameters.length).map((type, at) => [typeParameters[at], type]),
  );
  constructing(frame, object, () => construct(frame, of, object, invocation));
  useObject();
  return object;
}

function construct(frame: Frame, of: ClassValue, object: Value, invocation: Invocation): void {
  const { constructorFunction, parent } = of;
  if (!constructorFunction) {
    if (parent) construct(frame, parent, object, invocation);
    return initialiseFields(frame, of, object, invocation.span);
  }
  if (!frame.isEvaluating) copyPerCall(frame.walk, constructorFunction.node);
  const result = frame.call(constructorFunction, { ...invocation, self: object });
  if (result !== object && possibilitiesOf(result).some(isEntity))
    frame.error(
      "unsupported",
      invocation.span,
      "this constructor returns another object, but the one that `new` makes already has its place",
      "Write a function or a static method that returns the object.",
    );
}

export function callSuper(frame: Frame, node: Call): Value {
  const of = frame.scope.findSelf()?.class;
  const object = readThis(frame, node.span);
  if (!of?.parent) return INVALID;
  construct(
    frame,
    of.parent,
    object,
    evaluateArguments(frame, node, constructorOf(of.parent), "discard"),
  );
  beginConstruction(frame, of, object);
  return NOTHING;
}
