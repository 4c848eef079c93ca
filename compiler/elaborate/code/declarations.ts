// `const`, `let` and `enum`.

import type {
  Declarator,
  EnumDeclaration,
  Expression,
  VariableDeclaration,
} from "../../../lang/syntax/ast.ts";
import { type EnumType, NUMBER, type Type } from "../../../lang/types.ts";
import { admit } from "../emit/cells.ts";
import { emptyValueOf } from "../emit/conversion.ts";
import { excludesUndefined, isAlwaysPresent } from "../emit/kinds.ts";
import { demandConstant } from "../state/constants.ts";
import type { Frame } from "../state/frame.ts";
import { idOf } from "../state/scope.ts";
import type { Native } from "../values/entities.ts";
import { constantOf, int, isConstant, NOTHING, type Value } from "../values/value.ts";
import { evaluateLookup } from "./access.ts";
import { constantResult } from "./evaluation.ts";
import { destructure, leavesOf } from "./patterns.ts";
import { isNeverUndefined } from "./slips.ts";
import { declare, initialise } from "./variables.ts";

/** Methods that change their array, which the compiler can do only to one that is still its own. */
const MUTATING_METHODS = new Set(["sort", "reverse", "pop", "shift", "splice", "copyWithin"]);

export function variableDeclaration(frame: Frame, node: VariableDeclaration): void {
  for (const declarator of node.declarators) {
    const { target, init, annotation } = declarator;
    const type = frame.scope.resolve(annotation?.type);
    const cells = leavesOf(target).map((binding) => declare(frame, binding));
    if (!init) {
      // A plain number or boolean starts as zero, and so needs no spare value for undefined.
      const value = annotation && isAlwaysPresent(annotation) ? emptyValueOf(frame, type) : NOTHING;
      destructure(frame, target, value, declarator.span, "declare");
    } else if (!declareUninitialised(frame, declarator)) {
      const isConst = node.declares === "const";
      const value =
        isConst && !frame.activation
          ? topLevelConstant(frame, init, type)
          : evaluateLookup(frame, init, type ?? (isConst ? undefined : NUMBER));
      if (isConst && target.kind === "Identifier" && cells[0])
        cells[0].isNeverUndefined = annotation
          ? excludesUndefined(annotation)
          : isNeverUndefined(init);
      destructure(frame, target, value, init.span, "declare");
    }
  }
}

function topLevelConstant(frame: Frame, init: Expression, type: Type | undefined): Value {
  const whole =
    callsMutatingMethod(init) && !frame.isEvaluating
      ? constantResult(frame, init.span, `${idOf(init)}`, (inner) => inner.evaluate(init, type))
      : undefined;
  return whole ?? frame.early(() => evaluateLookup(frame, init, type));
}

function callsMutatingMethod(node: Expression): boolean {
  if (node.kind === "Index") return callsMutatingMethod(node.object);
  if (node.kind !== "Call" || node.callee.kind !== "Member") return false;
  return MUTATING_METHODS.has(node.callee.name) || callsMutatingMethod(node.callee.object);
}

/** The library's `let seed: u16 = uninitialised()`. */
function declareUninitialised(frame: Frame, { target, init }: Declarator): boolean {
  if (init?.kind !== "Call" || init.callee.kind !== "Identifier") return false;
  const { binding } = init.callee;
  if (binding?.kind !== "intrinsic" || binding.name !== "uninitialised") return false;
  if (target.kind !== "Identifier" || !target.binding) return false;
  const [argument] = init.args;
  const address =
    argument && argument.kind !== "Spread" ? constantOf(frame.evaluate(argument)) : undefined;
  const cell = declare(frame, target.binding);
  cell.keptAtReset = { address: address === undefined ? undefined : Number(address) };
  admit(frame, cell, int(0), init.span);
  return true;
}

/** An enum is a namespace of constants. */
export function enumDeclaration(frame: Frame, node: EnumDeclaration): void {
  const memberOf: EnumType = { kind: "enum", name: node.id.name, declaration: node };
  const members = new Map<string, Value>();
  const names = new Map<bigint, string>();
  let next = 0n;
  for (const { id, init, span } of node.members) {
    let value = init ? frame.early(() => frame.evaluate(init)) : int(next);
    if (!isConstant(value)) value = demandConstant(frame, value, span, "an enum member");
    const number = value.kind === "int" ? constantOf(value) : undefined;
    if (number !== undefined) {
      next = number + 1n;
      names.set(number, id.name);
      value = { ...int(number, true), memberOf };
    }
    members.set(id.name, value);
    if (id.binding) initialise(frame, id.binding, value, span);
  }
  frame.walk.world.enumMembers(node).add(frame.walk, names);
  const native = frame.scope.once(node, (): Native => ({ kind: "native", name: node.id.name }));
  Object.assign(native, { members, namesByValue: names });
  if (node.id.binding) initialise(frame, node.id.binding, native, node.span);
}
