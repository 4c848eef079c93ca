// Names: giving them cells, reading them, and capturing them in closures.

import type { Binding } from "../../../lang/check/program.ts";
import type { Span } from "../../../lang/source.ts";
import type { FunctionNode, Scope as BlockScope } from "../../../lang/syntax/ast.ts";
import type { Type } from "../../../lang/types.ts";
import { adoptCast } from "../emit/cell-types.ts";
import { readCell, writeCell } from "../emit/cells.ts";
import { Cell, type CellOptions } from "../state/cell.ts";
import { type Making, noteMaking, noteUse } from "../state/events.ts";
import type { Frame } from "../state/frame.ts";
import { obstaclesOf, surroundingsOf } from "../state/obstacles.ts";
import { capturedCells, freshId } from "../state/scope.ts";
import type { ClassValue, Closure } from "../values/entities.ts";
import { nameAfterBinding } from "../values/naming.ts";
import {
  type BoolValue,
  type IntValue,
  INVALID,
  isScalar,
  NOTHING,
  type Value,
} from "../values/value.ts";

export function declare(frame: Frame, binding: Binding, extra?: Partial<CellOptions>): Cell {
  const { scope } = frame;
  let cell = scope.cells.get(binding);
  if (cell) return cell;
  const role = binding.kind === "let" ? "let" : binding.kind === "param" ? "parameter" : "const";
  const isLibraryState =
    frame.isLibrary && role === "let" && (binding.isCaptured || !binding.owner);
  cell = new Cell({
    role,
    name: binding.name,
    span: binding.span ?? frame.origin.span,
    owner: frame.activation?.name,
    scope: binding.isCaptured ? undefined : binding.owner?.span,
    type: scope.resolve(binding.annotation?.type),
    isExact: role === "const" || (role === "parameter" && !binding.isReassigned),
    isMutable: binding.isReassigned,
    // The library's own state stays constant, and so costs nothing, until linked code changes it.
    changesOften: binding.isReassigned && !frame.isLibrary,
    startsAtReset: isLibraryState,
    isCompileTime: scope.isTransient,
    ...extra,
  });
  scope.cells.set(binding, cell);
  return cell;
}

/** In JavaScript these are now new variables, apart from those that earlier closures captured. */
export function renewVariables(frame: Frame, cells: readonly Cell[]): Making[] {
  const obstacles = cells.length > 0 ? obstaclesOf(frame) : undefined;
  return cells.map((cell) => {
    cell.mayBeRedeclared ||= obstacles !== undefined;
    return noteMaking(frame, cell, cell.options.span, obstacles);
  });
}

/** Makes a block's own names, so that closures can find them before their declarations have run. */
export function openVariables(frame: Frame, bindings: readonly Binding[], block?: Span): void {
  const cells = bindings.map((binding) =>
    declare(
      frame,
      binding,
      block && binding.owner && !binding.isCaptured ? { scope: block } : undefined,
    ),
  );
  const captured = cells.filter((_, at) => bindings[at].isCaptured);
  renewVariables(frame, captured).forEach((event, at) => frame.uncaptured.set(captured[at], event));
}

export function enterBlock(frame: Frame, block: BlockScope & { span?: Span }): void {
  openVariables(frame, block.bindings, block.span);
  for (const node of block.functions)
    if (node.id?.binding) initialise(frame, node.id.binding, makeClosure(frame, node), node.span);
}

export function initialise(frame: Frame, binding: Binding, value: Value, span: Span): void {
  nameAfterBinding(value, binding, !binding.owner && frame.controls.length === 1);
  const cell = declare(frame, binding);
  if (value.kind === "array" && cell.type?.kind === "array" && value.span === span)
    value.isReadonly ||= cell.type.isReadonly;
  adoptCast(cell, value);
  writeCell(frame, cell, value, span);
  // No closure has captured it since its block began, so the old value was intact until now.
  const atBlockStart = frame.uncaptured.get(cell);
  if (!atBlockStart) return;
  atBlockStart.isCancelled = frame.uncaptured.delete(cell);
  renewVariables(frame, [cell]);
}

/** The running function needs the variable that it captured to be the one that it still means. */
function noteCaptureUse(frame: Frame, cell: Cell, span: Span): void {
  const holder = frame.activation?.captures.get(cell);
  if (holder) noteUse(frame, holder, span);
}

export function cellOf(frame: Frame, binding: Binding, span: Span): Cell | undefined {
  const cell = frame.scope.find(binding);
  if (cell) noteCaptureUse(frame, cell, span);
  else {
    const help = "Declare it above, with `const` or `let`.";
    frame.error("used-before-declaration", span, `\`${binding.name}\` has no value here`, help);
  }
  return cell;
}

export function readBinding(frame: Frame, binding: Binding, span: Span): Value {
  const { interpreter } = frame.walk.build;
  if (binding.kind === "intrinsic") return interpreter.intrinsic(frame, binding.name, span);
  const { members } = binding;
  if (members)
    return frame.walk.world.scope.once(members, (): Value => {
      const readers = [...members].map(
        ([name, member]) => [name, (reader: Frame) => readBinding(reader, member, span)] as const,
      );
      return { kind: "native", name: binding.name, members: new Map(readers) };
    });
  const cell = cellOf(frame, binding, span);
  if (!cell) return INVALID;
  if (!frame.isLibrary && !cell.wasStoredIn(frame.walk)) warnIfNotYetDeclared(frame, cell, span);
  const value = readCell(frame, cell, span);
  const operand = isScalar(value) ? value.operand : undefined;
  if (operand?.kind !== "variable" || !frame.activation?.captures.has(cell)) return value;
  // Its declaration may run again before the value is used.
  const dest = frame.temporary(operand.type);
  frame.emit({ op: "copy", dest, a: operand });
  return { ...(value as IntValue | BoolValue), operand: dest };
}

/** JavaScript throws here. Only code that is sure to run before the declaration is reported. */
function warnIfNotYetDeclared(frame: Frame, cell: Cell, span: Span): void {
  const { isConditional, repeats, isOutsideSetup, isInBackground } = surroundingsOf(frame);
  if (isConditional || repeats || isOutsideSetup || isInBackground || frame.isEvaluating) return;
  frame.warn(
    "used-before-declaration",
    span,
    `\`${cell.options.name}\` is read here before its declaration has run`,
    "Move the declaration above the call that leads here.",
  );
}

export function readThis(frame: Frame, span: Span): Value {
  const cell = frame.scope.findSelf()?.cell;
  if (!cell) return NOTHING;
  noteCaptureUse(frame, cell, span);
  return readCell(frame, cell, span);
}

export interface ClosureOptions {
  readonly expected?: Type;
  readonly name?: string;
  readonly class?: ClassValue;
  readonly isStatic?: boolean;
}

export function makeClosure(
  frame: Frame,
  node: FunctionNode,
  options: ClosureOptions = {},
): Closure {
  const { scope } = frame;
  const closure = scope.once(node, (): Closure => ({
    kind: "closure",
    id: freshId(),
    node,
    scope,
    name: options.name ?? node.id?.name,
    class: options.class,
    isStatic: options.isStatic,
    type: options.expected?.kind === "function" ? options.expected : undefined,
    instances: new Map(),
    isTransient: scope.isTransient,
  }));
  capture(frame, closure);
  return closure;
}

/** For a closure or class that is made here. */
export function capture(frame: Frame, made: Closure | ClassValue): void {
  const { span } = made.node;
  made.obstacles = obstaclesOf(frame);
  noteMaking(frame, made, span, made.obstacles);
  if (frame.uncaptured.size === 0 && !frame.activation?.captures.size) return;
  for (const cell of capturedCells(made)) {
    frame.uncaptured.delete(cell);
    noteCaptureUse(frame, cell, span);
  }
}
